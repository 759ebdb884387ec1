import { textOrNull } from "../../host/base/files.ts";

/** Waits for the end of a command or a child process, and gives its status and what it printed. */
export async function outputOf(program) {
  const { code, stdout, stderr } = await program.output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** Calls `onText(text, stream)` with what a child prints, and resolves with its status when it has ended. */
export async function followOutput(child, onText, streams = ["stdout", "stderr"]) {
  await Promise.all(streams.map(async (stream) => {
    for await (const text of child[stream].pipeThrough(new TextDecoderStream())) onText(text, stream);
  }));
  return await child.status;
}

/** Empty once its process is gone. */
export const procFile = (path) => textOrNull(`/proc/${path}`) ?? "";

/** The ids of the living processes whose command line, or another of their files in /proc, holds `text`. */
export function processesWith(text, file = "cmdline") {
  return Array.from(Deno.readDirSync("/proc"), ({ name }) => Number(name))
    .filter((pid) => pid > 0 && procFile(`${pid}/${file}`).includes(text));
}
