// `undo`, which both toolchains have.
import type { Command } from "commander";
import type { ChangeArea } from "../host/base/transaction.ts";
import { numberOption, withExamples } from "./commands.ts";

const MOST_EFFECTS_SHOWN = 6;

export function addUndoCommand(program: Command, openArea: () => Promise<ChangeArea>): void {
  const undo = program.command("undo")
    .description("Take back what a command did to the project's files")
    .argument(
      "[change]",
      "its number in the list; by default the newest that is not undone",
      numberOption({ min: 1, whole: true }),
    )
    .option("--list", "list the changes that are kept, the newest first")
    .option("--force", "go back even where a file has been edited since")
    .action(async (wanted: number | undefined, options: { list?: boolean; force?: boolean }) => {
      const { listChanges, undoChange } = await import("../host/base/changes/undo.ts");
      const area = await openArea();
      if (options.list) {
        const lines = listChanges(area).map(({ number, effects }) => `${number}  ${summary(effects)}`);
        return console.log(lines.join("\n") || "No command has changed a file yet.");
      }
      const { number, effects } = undoChange(area, wanted, options);
      console.log(`Took back change ${number}, which ${summary(effects)}`);
      await printUndoHint(program.name());
    });
  withExamples(undo, `${program.name()} undo`, `${program.name()} undo --list`, `${program.name()} undo 12`);
}

/** Says how to get the old files back, if this command has changed any. */
export async function printUndoHint(toolchain: string): Promise<void> {
  const number = (await import("../host/base/changes/history.ts")).newestOwnChange();
  if (number) console.log(`To undo: ${toolchain} undo ${number}`);
}

function summary(effects: string[]): string {
  const hidden = effects.length - MOST_EFFECTS_SHOWN;
  return effects.slice(0, MOST_EFFECTS_SHOWN).join(", ") + (hidden > 0 ? `, and ${hidden} more` : "");
}
