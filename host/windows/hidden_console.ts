import { spawn } from "node:child_process";
import { sleep } from "../base/time.ts";

const START_LIMIT_MS = 1000;
const STANDARD_STREAMS = [-10, -11, -12];

/**
 * A program that has no console opens one for each tool that it starts. This joins a hidden one instead, which
 * the tools then share. The self-extracting file's launcher does the same, so only the compiled file needs it.
 */
export async function joinHiddenConsole(): Promise<void> {
  const { symbols: kernel } = Deno.dlopen("kernel32.dll", {
    GetConsoleCP: { parameters: [], result: "u32" },
    AttachConsole: { parameters: ["u32"], result: "i32" },
    GetStdHandle: { parameters: ["i32"], result: "pointer" },
    SetStdHandle: { parameters: ["i32", "pointer"], result: "i32" },
  });
  if (kernel.GetConsoleCP() !== 0) return;
  const streams = STANDARD_STREAMS.map((id) => [id, kernel.GetStdHandle(id)] as const);
  // Only a new process can be given a console with no window. It ends when its input does.
  const owner = spawn("cmd.exe", ["/d"], { windowsHide: true, stdio: ["pipe", "ignore", "ignore"] });
  owner.on("error", () => {});
  const deadline = performance.now() + START_LIMIT_MS;
  while (owner.pid && !kernel.AttachConsole(owner.pid) && performance.now() < deadline) await sleep(2);
  owner.stdin.end();
  // Output that goes to a file or a pipe must not move to that console.
  for (const [id, handle] of streams) kernel.SetStdHandle(id, handle);
}
