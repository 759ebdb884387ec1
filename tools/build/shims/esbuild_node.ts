// The parts of Node that esbuild's asynchronous API uses, on Deno's own API and with the embedded binary.
import { join } from "node:path";
import { assetPath } from "../../../host/base/assets.ts";
import { tempFolder } from "../../../host/base/user_folders.ts";

type Listener = (value?: unknown) => void;
type Callback = (error: unknown, result?: string) => void;

export const process = {
  env: {
    ESBUILD_BINARY_PATH: assetPath(Deno.build.os === "windows" ? "bin/esbuild.exe" : "bin/esbuild"),
    ESBUILD_WORKER_THREADS: "0",
  },
  cwd: () => Deno.cwd(),
};

function spawn(binary: string, args: string[], { cwd }: { cwd: string }) {
  const emulator = Deno.env.get("DENKIT_EMULATOR");
  const child = new Deno.Command(emulator || binary, {
    args: emulator ? [binary, ...args] : args,
    cwd,
    // Its heap starts small, and collecting at every doubling took a fifth of a large build.
    env: { GOGC: "800" },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const input = child.stdin.getWriter();
  const output = child.stdout.getReader();
  const listeners: Record<string, Listener> = {};
  const on = (event: string, listener: Listener) => listeners[event] = listener;
  const ignore = () => {};

  // A plugin answers thousands of small questions. Those that wait for one write go together in the next.
  const waiting: Uint8Array[] = [];
  let lastWrite = Promise.resolve();
  function write(bytes: Uint8Array, done: Listener): void {
    if (waiting.push(bytes) > 1) return;
    lastWrite = lastWrite.then(() => input.write(joined(waiting.splice(0)))).catch(done);
  }

  async function forwardOutput(): Promise<void> {
    for (let read = await output.read(); !read.done; read = await output.read()) listeners.data(read.value);
    listeners.end();
  }
  forwardOutput().catch((error) => listeners.error(error));

  return {
    on,
    stdin: {
      on,
      write,
      destroy: () => void input.close().catch(ignore),
    },
    stdout: { on, destroy: () => void output.cancel().catch(ignore) },
    ref: () => child.ref(),
    unref: () => child.unref(),
    // esbuild ends by itself when its input closes.
    kill: () => child.unref(),
  };
}

function joined(pieces: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

function withCallback(work: Promise<string | void>, callback: Callback): void {
  work.then((result) => callback(null, result ?? undefined), callback);
}

const MODULES: Record<string, object> = {
  child_process: { spawn },
  crypto: { randomBytes: () => crypto.randomUUID() },
  fs: {
    existsSync: () => true,
    readFileSync: (path: string) => Deno.readTextFileSync(path),
    readFile: (path: string, _: string, done: Callback) => withCallback(Deno.readTextFile(path), done),
    writeFile: (path: string, data: Uint8Array, done: Callback) =>
      withCallback(Deno.writeFile(path, data), done),
    unlink: (path: string, done: Callback) => withCallback(Deno.remove(path), done),
  },
  os: { tmpdir: tempFolder },
  path: { join },
  tty: { isatty: () => Deno.stderr.isTerminal() },
};

export function require(name: string): object {
  return MODULES[name];
}
