import type { Readable, Writable } from "node:stream";

/** What `Deno.ChildProcess` has of the same names. */
export interface PipedChild {
  pid: number;
  stdin: WritableStream<Uint8Array<ArrayBufferLike>>;
  stdout: ReadableStream<Uint8Array>;
  stderr: ReadableStream<Uint8Array>;
  status: Promise<{ success: boolean; code: number; signal: string | null }>;
}

/** Edge and Chrome would otherwise hand over to a second process of their own in some cases, without the pipes. */
const FLAGS = ["--remote-debugging-pipe", "--edge-skip-compat-layer-relaunch", "--do-not-de-elevate"];

/** Starts a browser with its DevTools pipes as files 3 and 4, which only Node's module can pass on Windows. */
export function startPipedBrowser(program: string, args: string[]): PipedChild {
  const { spawn } = process.getBuiltinModule("node:child_process");
  const child = spawn(program, [...args, ...FLAGS], { stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"] });
  const toBrowser = child.stdio[3] as Writable;
  // A browser that has gone shows in its status.
  toBrowser?.on("error", () => {});
  const readable = (stream: Readable | null) => ReadableStream.from<Uint8Array>(stream ?? []);
  return {
    pid: child.pid!,
    stdin: new WritableStream({
      write: (bytes) => void toBrowser.write(bytes),
      close: () => void toBrowser.destroy(),
    }),
    stdout: readable(child.stdio[4] as Readable),
    stderr: readable(child.stderr),
    status: new Promise((resolve) => {
      child.on("exit", (code, signal) => resolve({ success: code === 0, code: code ?? 1, signal }));
      child.on("error", (error) => resolve({ success: false, code: 1, signal: error.message }));
    }),
  };
}
