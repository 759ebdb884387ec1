import type { Command } from "commander";
import { UsageError } from "../../host/base/errors.ts";
import { nearestName } from "../../host/base/suggest.ts";
import { DENKIT_VERSION } from "../../host/base/version.ts";
import { createProgram, withExamples } from "../commands.ts";
import { addUndoCommand } from "../undo.ts";
import { addAddCommand } from "./add.ts";
import { addDocsCommand } from "./docs.ts";
import { addEditCommand } from "./edit.ts";
import { addGroupCommand } from "./group.ts";
import { addNewCommand } from "./new.ts";
import { addReleaseCommand } from "./release.ts";
import { addRenameCommand } from "./rename.ts";
import { addRunCommand } from "./run.ts";
import { projectRoot } from "./shared.ts";
import { canonicalSpelling } from "./spelling.ts";
import { addStitchCommand } from "./stitch.ts";
import { addTestCommand } from "./test.ts";
import { addTraceCommand } from "./trace.ts";

const LAUNCH_USAGE = "<Title> [Screen] [arguments...]";

export function visProgram(): Command {
  const program = createProgram("vis", "Build, run and release multi-screen desktop apps.")
    .usage(`<command> | ${LAUNCH_USAGE}`)
    .version(`VIS Version ${DENKIT_VERSION}`, "-v, --version", "print the version")
    // Otherwise the --version of `new` would be taken for the one above.
    .enablePositionalOptions()
    .addHelpText("after", "\nCommands may be typed in any letter case. Titles and names may not.");
  addNewCommand(program);
  addAddCommand(program);
  addStitchCommand(program);
  addReleaseCommand(program);
  addRenameCommand(program);
  addEditCommand(program);
  addGroupCommand(program);
  addUndoCommand(program, async () => {
    return (await import("../../host/project/registry.ts")).projectArea(await projectRoot());
  });
  addDocsCommand(program);
  const stop = program.command("stop").description("Quit the project's running host")
    .option("--force", "quit without asking the screens, and lose what is unsaved")
    .action(async (options: { force?: boolean }) => {
      await (await import("./stop.ts")).stopProject(await projectRoot(), options);
    });
  withExamples(stop, "vis stop");
  addRunCommand(program);
  addTestCommand(program);
  addTraceCommand(program);
  return withExamples(
    program,
    "vis new --name Shop --screen Home    start a project in this folder",
    "vis Shop                             run it",
    "vis Shop Orders --load 1042          open one screen, with arguments",
    "vis release -t Minor                 build its installer",
  );
}

export async function runCommand(args: string[]): Promise<void> {
  const program = visProgram();
  await program.parseAsync(canonicalSpelling(program, args), { from: "user" });
}

export function unknownWord(word: string, title: string | undefined): UsageError {
  const nearest = nearestName(word, [
    ...title ? [title] : [],
    ...visProgram().commands.map((each) => each.name()),
  ]);
  return new UsageError(`"${word}" is neither a command nor the title of a project here`, {
    why: title ? `This project's title is ${title}.` : "This folder is not in a VIS project.",
    fix: nearest ? `Did you mean "vis ${nearest}"?` : "See `vis --help`.",
  });
}
