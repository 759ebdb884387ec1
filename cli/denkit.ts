import { runProgram } from "./program.ts";

/** Runs the toolchain that the executable's name or its first argument asks for. */
export async function runDenkit(calledAs: string, args: string[]): Promise<void> {
  const ownName = /(?:^|[\\/])(raccoon|vis)(?:\.exe)?$/i.exec(calledAs)?.[1];
  const [toolchain = "", ...rest] = ownName ? [ownName, ...args] : args;
  await runProgram(async () => {
    switch (toolchain.toLowerCase()) {
      case "raccoon":
        return await (await import("./raccoon/mod.ts")).runRaccoon(rest);
      case "vis":
        return await (await import("./vis/mod.ts")).runVis(rest);
      default:
        return await (await import("./denkit/mod.ts")).runOwnCommand(args);
    }
  });
}
