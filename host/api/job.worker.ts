// The thread of one call of a job.
import { relayBroadcasts } from "../desktop/running_app.ts";
import { argumentsAndOptions, isAbortSignal, watchingErrors } from "../server/live_values.ts";
import { exposeStack, jobsByModule, threadPeer } from "./job.ts";

const port = self as unknown as Worker;

port.onmessage = ({ data: abortFlags }: MessageEvent<Uint8Array>) => {
  const run = (module: string, index: number, args: unknown[]) =>
    watchingErrors(async () => {
      argumentsAndOptions(args).filter(isAbortSignal).forEach((signal, at) =>
        followFlag(signal, abortFlags, at)
      );
      await import(module);
      const work = jobsByModule.get(module)?.[index];
      if (!work) throw new Error("job() must be called at the top of a server file, and not in a function");
      return work(...args as never[]);
    }, exposeStack);
  const peer = threadPeer(port, { run });
  relayBroadcasts((topic, value) => peer.send("broadcast", topic, value));
};

function followFlag(signal: AbortSignal, flags: Uint8Array, at: number): void {
  const isAborted = () => Atomics.load(flags, at) === 1;
  function throwIfAborted(): void {
    if (isAborted()) throw new DOMException("The job was cancelled", "AbortError");
  }
  Object.defineProperties(signal, { aborted: { get: isAborted }, throwIfAborted: { value: throwIfAborted } });
}
