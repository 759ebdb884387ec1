import { outputOf } from "./processes.ts";

/** Runs a program to its end. Its peak memory and processor time come from /proc, so those need Linux. */
export async function measured(command, args, options) {
  const startMs = performance.now();
  const child = new Deno.Command(command, {
    args,
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
    ...options,
  }).spawn();
  let [peakMb, processorS] = [0, 0];
  const sampler = setInterval(async () => {
    const status = await Deno.readTextFile(`/proc/${child.pid}/status`).catch(() => "");
    peakMb = Math.max(peakMb, Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024);
    const [user, system] = (await Deno.readTextFile(`/proc/${child.pid}/stat`).catch(() => "")).split(") ")
      .at(-1).split(" ").slice(11, 13);
    processorS = Math.max(processorS, (Number(user) + Number(system)) / 100 || 0);
  }, 20);
  const output = await outputOf(child);
  clearInterval(sampler);
  return { ...output, peakMb, processorS, seconds: (performance.now() - startMs) / 1000 };
}
