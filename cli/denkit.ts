import { AS_DENKIT_FLAG, calledAs, executablePath, SERVER_FLAG, workerUrl } from "../host/base/assets.ts";
import { DENKIT_VERSION } from "../host/base/version.ts";
import { findRelease } from "../host/release/footer.ts";
import { runProgram } from "./program.ts";
import { OWN_PROCESSES } from "./raccoon/own_processes.ts";

/** Runs this file as what it is: a released app, its installer, or Denkit. */
export async function runExecutable(args: string[]): Promise<void> {
  if (Deno.build.standalone && args[0] === SERVER_FLAG) {
    return await import(workerUrl("host/api/server.worker.ts"));
  }
  await runProgram(async () => {
    const file = executablePath();
    const release = file === undefined ? undefined : findRelease(file);
    if (release) await (await import("./released/mod.ts")).runReleased(release, args);
    else await runDenkit(calledAs(), args);
  });
}

/** Runs the toolchain that the executable's name or its first argument asks for. */
export async function runDenkit(name: string, args: string[]): Promise<void> {
  const words = withToolchain(name, args);
  const toolchain = /^(raccoon|vis)$/i.test(words[0]) ? words[0].toLowerCase() : "denkit";
  const rest = toolchain === "denkit" ? words : words.slice(1);
  await runProgram(async () => {
    // Not an option of the programs, where it would swallow the `--version` of `vis new`.
    if (rest[0] === "--version") return console.log(`denkit ${DENKIT_VERSION}`);
    if (rest[0] === "__complete") {
      return await (await import("./denkit/complete.ts")).printCompletions(toolchain, rest.slice(1));
    }
    const ownProcess = toolchain === "raccoon" ? OWN_PROCESSES.get(rest[0]) : undefined;
    if (ownProcess) return await ownProcess.run(rest.slice(1));
    if (toolchain === "raccoon") return await (await import("./raccoon/mod.ts")).runRaccoon(rest);
    if (toolchain === "vis") return await (await import("./vis/start.ts")).runVis(rest);
    return await (await import("./denkit/mod.ts")).runOwnCommand(rest);
  });
}

/** The arguments as they would be after `denkit`. */
function withToolchain(name: string, args: string[]): string[] {
  if (args[0] === AS_DENKIT_FLAG) return args.slice(1);
  const ownName = /(?:^|[\\/])(raccoon|vis)(?:\.exe)?$/i.exec(name)?.[1];
  return ownName ? [ownName, ...args] : args;
}
