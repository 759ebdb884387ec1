import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { formatLocation, printWarning, UsageError, UserError } from "../../host/base/errors.ts";
import { withExamples } from "../commands.ts";
import { Questions } from "./questions.ts";
import { nameList, projectRegistry, projectRoot } from "./shared.ts";

interface ReleaseFlags {
  flag?: string;
  type?: string;
  note?: string;
  groups?: string[];
  screens?: string[];
  target?: string;
  runtime?: string;
  publish?: string;
  yes?: boolean;
}

export function addReleaseCommand(program: Command): void {
  const command = program.command("release").alias("r")
    .description("Build the app and its installer in dist/")
    .usage("[screen <name>] [options]")
    .argument("[words...]", "screen <name>: release only that screen")
    .option("-f, --flag <suffix>", "follows the title in the names of the folder and the installer")
    .option("-t, --type <type>", "raise the version: Major, Minor or Patch")
    .option("-n, --note <text>", "what is new; the installer shows it")
    .option("-g, --groups <A,B>", "only the members of these groups", nameList)
    .option("--screens <A,B>", "only these screens, and those of --groups", nameList)
    .option("--target <platform>", "build for windows, macos, macos-intel, linux or linux-arm64")
    .addOption(
      new Option("--runtime <file>", "build for another platform, from its Denkit file").conflicts("target"),
    )
    .option("--publish <folder>", "also write a signed update into this folder")
    .option("-y, --yes", "ask nothing")
    .action(runRelease);
  withExamples(
    command,
    'vis release -t Minor -n "Orders can be printed"',
    "vis release -Groups Core -Screens Reports -f office",
    "vis release -t Patch --publish /mnt/office/Shop",
    "vis release screen Kiosk -f kiosk",
    "vis release --target windows -f windows",
  );
}

async function runRelease(words: string[], flags: ReleaseFlags): Promise<void> {
  const only = singleScreen(words, flags);
  const { raisedVersion } = await import("../../host/api/release.ts");
  const { releaseProject } = await import("../../host/release/release.ts");
  const { title, version: oldVersion, defaultScreen, screens: all } = await projectRegistry();
  const ask = new Questions(flags);
  const confirm = async (question: string) => {
    if (!await ask.confirm(question, true)) throw new UserError("Cancelled. Nothing was changed.");
  };
  const version = flags.type === undefined ? undefined : raisedVersion(oldVersion, flags.type);
  if (only === undefined && all.length > 0 && !all.some(({ name }) => name === defaultScreen)) {
    printWarning({
      message: `${title} has no default screen, so the release opens its first one`,
      fix: "Set defaults.default_screen in .VIS/project.json.",
    });
    await confirm("Release it all the same?");
  }
  if (version) await confirm(`Raise the version from ${oldVersion} to ${version}?`);

  const { flag: suffix, note, groups, screens, target, runtime } = flags;
  const result = await releaseProject(await projectRoot(), {
    ...{ suffix, version, note, groups, screens, only, target, runtime: runtime && resolve(runtime) },
    publish: flags.publish,
    onProgress: (text) => showProgress(`${title} Release - ${text}`),
  }).finally(() => showProgress(""));
  result.warnings.forEach(printWarning);
  const count = result.screens.length;
  const raised = version ? ` (was ${oldVersion})` : "";
  console.log(`Released ${title} ${result.version}${raised} with ${count} screen${count === 1 ? "" : "s"}`);
  const { installer, app, bundle, checksums, update } = result;
  const outputs = { Installer: installer, App: bundle ?? app, Checksums: checksums, Update: update };
  for (const [label, path] of Object.entries(outputs)) {
    if (path) console.log(`  ${label.padEnd(10)} ${formatLocation({ file: path })}`);
  }
}

function singleScreen(words: string[], { groups, screens }: ReleaseFlags): string | undefined {
  if (words.length === 0) return undefined;
  if (words.length !== 2 || !/^s(creen)?$/i.test(words[0])) {
    throw new UsageError(`vis release does not understand "${words.join(" ")}"`, {
      fix: "Release one screen with `vis release screen <name>`. Put a note with spaces in quotes.",
    });
  }
  if (!groups && !screens) return words[1];
  throw new UsageError("`release screen` takes neither -Groups nor -Screens", {
    fix: "Use one or the other.",
  });
}

/** Overwrites one line of a terminal. A log file gets none of it. */
function showProgress(text: string): void {
  if (!Deno.stderr.isTerminal()) return;
  const columns = Deno.consoleSize().columns || 80;
  Deno.stderr.writeSync(new TextEncoder().encode(`\r\x1b[K${text.slice(0, columns - 1)}`));
}
