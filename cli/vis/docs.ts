import type { Command } from "commander";
import { UsageError } from "../../host/base/errors.ts";
import { withExamples } from "../commands.ts";
import { projectRegistry, projectRoot, withScreenExamples } from "./shared.ts";

export function addDocsCommand(program: Command): void {
  const docs = program.command("docs").alias("d").description("Set the addresses that the Help menu opens");
  withExamples(docs, "vis docs set --default https://example.com/help", "vis docs list");

  const set = docs.command("set").alias("s").description("Set a screen's address, or the project's")
    .usage("<screen> <url> | --default <url>").argument("[screen]").argument("[url]")
    .option("-d, --default", "the project's address, for screens without their own")
    .action(async (_screen, _url, options: { default?: boolean }, command: Command) => {
      await setUrl(screenOf(command, options, 1), command.args.at(-1)!);
    });
  withExamples(set, "vis docs set Orders https://example.com/orders", "vis docs set -d https://example.com");

  const clear = docs.command("clear").alias("c").description("Clear a screen's address, or the project's")
    .usage("<screen> | --default").argument("[screen]")
    .option("-d, --default", "the project's address")
    .action(async (_screen, options: { default?: boolean }, command: Command) => {
      await setUrl(screenOf(command, options, 0), null);
    });
  withScreenExamples(clear, "vis docs clear <screen>", "vis docs clear --default");

  const list = docs.command("list").alias("l").description("Print the project's address and each screen's")
    .action(async () => {
      const { docs, screens } = await projectRegistry();
      console.log(`default: ${docs ?? "(none)"}`);
      for (const screen of screens) {
        console.log(`${screen.name}: ${screen.docs ?? (docs ? "(default)" : "(none)")}`);
      }
    });
  withExamples(list, "vis docs list");
}

/** The screen that was named, or null for `--default`. `valueCount` words must follow either. */
function screenOf(command: Command, options: { default?: boolean }, valueCount: number): string | null {
  if (command.args.length === valueCount + (options.default ? 0 : 1)) {
    return options.default ? null : command.args[0];
  }
  throw new UsageError(`Usage: vis docs ${command.name()} ${command.usage()}`);
}

async function setUrl(screen: string | null, url: string | null): Promise<void> {
  const { setDocsUrl } = await import("../../host/project/edit_screen.ts");
  setDocsUrl(await projectRoot(), screen, url);
  console.log(`${screen ?? "default"}: ${url ?? "(none)"}`);
}
