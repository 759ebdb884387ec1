import { basename, join, resolve } from "node:path";
import { printWarning } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { suggestName } from "../../host/base/suggest.ts";
import { typedTitle } from "../../host/project/names.ts";
import { type Download, openDownload } from "../../host/release/download.ts";
import { isDowngrade, itemsToKeep } from "../../host/release/earlier_choices.ts";
import { findRelease, type ReleaseFile } from "../../host/release/footer.ts";
import { earlierInstall, install } from "../../host/release/install.ts";
import { itemsNamed, unmetNeeds } from "../../host/release/items.ts";
import { programName } from "../../host/release/launchers.ts";
import { defaultInstallFolder, rememberInstallFolder } from "../../host/release/locations.ts";
import { openReleased } from "../../host/release/released.ts";
import { rootCommand, withExamples } from "../commands.ts";
import { namesAfter, parseSetupFlags, printVerdict } from "./shared.ts";

type Names = string[] | true;

interface InstallerFlags {
  quiet?: Names;
  screens?: string[];
  path?: string;
  desktop?: Names;
  menu?: Names;
  force?: boolean;
  verify?: boolean;
}

export async function runInstaller(file: ReleaseFile, args: string[]): Promise<void> {
  const download = await openDownload(file);
  const { title } = download.registry;
  const flags = parseSetupFlags<InstallerFlags>(installerCommand(download), args);
  const folder = resolve(flags.path ?? defaultInstallFolder(download.registry));
  if (flags.verify) return await printVerdict(folder, title);
  const chosen = chosenItems(download, flags);
  if (flags.quiet) return await installQuietly(download, folder, chosen, flags);

  if (flags.desktop || flags.menu) printWarning({ message: "--desktop and --menu count only with --quiet" });
  const { runInstallerWindow } = await import("../../host/release/installer_window.ts");
  const { hasFailed, launchFrom } = await runInstallerWindow(download, { folder, chosen });
  if (launchFrom !== undefined) await launchInstalled(join(launchFrom, programName(title, download.system)));
  Deno.exit(hasFailed ? 1 : 0);
}

function installerCommand({ program, items, registry: { title, version } }: Download) {
  const name = typedTitle(basename(program));
  const command = rootCommand(
    name,
    `Install or upgrade ${title} ${version}. It opens a window unless told otherwise.`,
  )
    .option(
      "--quiet [items...]",
      "no window: install these items or groups; else everything, or what was chosen last time",
    )
    .option("--screens <A,B...>", `install ${title} with only these of its separate screens`)
    .option("--path <folder>", "install into exactly this folder")
    .option("--desktop [items...]", "add desktop shortcuts, for these items or else for all")
    .option("--menu [items...]", "add entries to the applications menu, likewise")
    .option("--force", `end ${title} if it is running, and lose what is unsaved`)
    .option("--verify", "check the installed files, and change nothing")
    .version(`${title} ${version}`, "--version", "print the version")
    .addHelpText("after", `\nItems: ${items.map((item) => item.name).join(", ")}`);
  return withExamples(
    command,
    `${name} --quiet --path ~/Apps/${typedTitle(title)} --menu`,
    `${name} --verify`,
  );
}

/** Undefined where the command line names none. */
function chosenItems(download: Download, { quiet, screens }: InstallerFlags): string[] | undefined {
  const names = [...namesAfter(quiet), ...namesAfter(screens)];
  if (names.length === 0) return undefined;
  const named = resolveItems(download, names);
  const host = download.items.filter((item) => item.isHost && screens && named.length > 0);
  return [...named, ...host.map((item) => item.name)];
}

function resolveItems({ registry }: Download, names: string[]): string[] {
  return names.flatMap((name) => {
    const items = itemsNamed(name, registry);
    if (items) return items.map((item) => item.name);
    const known = [registry.title, ...[...registry.groups, ...registry.screens].map((each) => each.name)];
    printWarning({ message: `This installer has nothing named "${name}"`, fix: suggestName(name, known) });
    return [];
  });
}

async function installQuietly(
  download: Download,
  folder: string,
  chosen: string[] | undefined,
  flags: InstallerFlags,
) {
  const { title, version } = download.registry;
  const all = download.items.map((item) => item.name);
  const [desktop, menu] = [flags.desktop, flags.menu]
    .map((names) => names === true ? all : resolveItems(download, namesAfter(names)));
  const whenRunning = flags.force ? "force" : "refuse";
  const old = statOrNull(folder)?.isDirectory ? earlierInstall(folder, title) : undefined;
  if (old && isDowngrade(version, old)) {
    printWarning({
      message: `${title} ${version} is older than the installed ${old.app_version}, and takes its place`,
      why: "Data that the newer version has saved may not open in it.",
    });
  }
  const items = chosen ?? (old ? itemsToKeep(download.items, folder, old) : all);
  const result = await install(download, { folder, items, desktop, menu, whenRunning });
  rememberInstallFolder(title, folder);
  result.warnings.forEach(printWarning);
  for (const { kind, screen, neededBy, warning } of unmetNeeds(download.items, new Set(result.items))) {
    if (kind === "suggests") continue;
    printWarning({
      message: `${neededBy} requires ${screen}, which is not installed`,
      why: warning ?? undefined,
    });
  }
  const { isChanged, previousVersion } = result;
  const replaced = previousVersion !== null && previousVersion !== version
    ? `, in place of ${previousVersion}`
    : "";
  console.log(
    isChanged
      ? `Installed ${title} ${version} in ${folder}${replaced}`
      : `${title} ${version} in ${folder} is already up to date`,
  );
}

async function launchInstalled(program: string): Promise<void> {
  const { launchApp } = await import("../../host/desktop/launch.ts");
  const { releasedApp } = await import("../../host/release/released_app.ts");
  using released = await openReleased(findRelease(Deno.realPathSync(program))!);
  await launchApp(releasedApp(released), { background: true });
}
