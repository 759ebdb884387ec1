import type { Command } from "commander";
import { UsageError } from "../../host/base/errors.ts";
import { nearestName } from "../../host/base/suggest.ts";
import { DENKIT_VERSION } from "../../host/base/version.ts";
import { createProgram, withExamples } from "../commands.ts";
import { addAddCommand } from "./add.ts";
import { addDocsCommand } from "./docs.ts";
import { addEditCommand } from "./edit.ts";
import { addGroupCommand } from "./group.ts";
import { addNewCommand } from "./new.ts";
import { addReleaseCommand } from "./release.ts";
import { addRenameCommand } from "./rename.ts";
import { addRunCommand } from "./run.ts";
import { projectRegistry } from "./shared.ts";
import { canonicalSpelling, subcommandFor } from "./spelling.ts";
import { addStitchCommand } from "./stitch.ts";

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
  addDocsCommand(program);
  const stop = program.command("stop").description("Quit the project's running host")
    .option("--force", "quit without asking the screens, and lose what is unsaved")
    .action(async (options: { force?: boolean }) => {
      await (await import("./stop.ts")).stopTitle((await projectRegistry()).title, options);
    });
  withExamples(stop, "vis stop");
  addRunCommand(program);
  return withExamples(
    program,
    "vis new --name Shop --screen Home    start a project in this folder",
    "vis Shop                             run it",
    "vis Shop Orders --load 1042          open one screen, with arguments",
    "vis release -t Minor                 build its installer",
  );
}

export async function runVis(args: string[]): Promise<void> {
  const program = visProgram();
  const [first = "help"] = args;
  const isCommand = /^-|^help$/i.test(first) || subcommandFor(program, first);
  if (isCommand) await program.parseAsync(canonicalSpelling(program, args), { from: "user" });
  else await launchByTitle(program, args);
}

async function launchByTitle(program: Command, [word, ...rest]: string[]): Promise<void> {
  const { findProjectRoot, readRegistry } = await import("../../host/project/registry.ts");
  const root = findProjectRoot();
  const title = root === undefined ? undefined : readRegistry(root).title;
  if (word !== title) throw unknownWord(program, word, title);
  const screen = rest[0]?.startsWith("-") ? undefined : rest.shift();
  if (rest.some((argument) => argument === "--help" || argument === "-h")) {
    return console.log(
      `Usage: vis ${title} ${screen ?? "[Screen]"} [arguments...]\n\n` +
        `Starts the host unless it is running, and opens ${screen ?? "the screen, or the default one,"} ` +
        `with the arguments.\n\nExample:\n  vis ${title} ${screen ?? "Orders"} --load 1042`,
    );
  }
  const { projectApp } = await import("../../host/desktop/project_app.ts");
  const background = !Deno.env.get("DENKIT_VIS_FOREGROUND");
  await (await import("./launch.ts")).launchScreen(projectApp(root!), screen, rest, { background });
}

function unknownWord(program: Command, word: string, title: string | undefined): UsageError {
  const nearest = nearestName(word, [
    ...title ? [title] : [],
    ...program.commands.map((each) => each.name()),
  ]);
  return new UsageError(`"${word}" is neither a command nor the title of a project here`, {
    why: title ? `This project's title is ${title}.` : "This folder is not in a VIS project.",
    fix: nearest ? `Did you mean "vis ${nearest}"?` : "See `vis --help`.",
  });
}
