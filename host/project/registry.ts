import { dirname, join, resolve } from "node:path";
import { UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { readTextFile, type TextFile } from "../base/text_file.ts";
import { type ChangeArea, finishInterruptedChange } from "../base/transaction.ts";
import { JsonFields } from "./json_fields.ts";
import { parseJsonTree } from "../base/json_tree.ts";
import { Version } from "./version.ts";

export const REGISTRY_FILE = ".VIS/project.json";
const TAB_BAR_POSITIONS = ["top", "bottom", "left", "right"] as const;

/** One screen of `.VIS/project.json`, with the defaults filled in. */
export interface ScreenEntry {
  name: string;
  /** As registered, relative to the project's folder. */
  script: string;
  /** The file to load: `script`, or `Home.tsx` where a project from VIStk still names `Home.py`. */
  scriptFile: string;
  release: boolean;
  /** A name in `Icons/`, without its extension. */
  icon: string | null;
  desc: string;
  version: string;
  current: string | null;
  tabbed: boolean;
  singleInstance: boolean;
  docs: string | null;
  warnMessage: string | null;
  hostMenubar: boolean;
  requires: string[];
  suggests: string[];
}

export interface GroupEntry {
  name: string;
  description: string;
  /** `default` says whether the installer ticks the screen at first. */
  screens: { name: string; default: boolean }[];
}

/** All of `.VIS/project.json` that Denkit reads, as plain data. Lists keep the file's order. */
export interface Registry {
  title: string;
  screens: ScreenEntry[];
  defaultScreen: string | null;
  icon: string;
  installerIcon: string;
  uninstallerIcon: string;
  docs: string | null;
  tabBarPosition: typeof TAB_BAR_POSITIONS[number];
  maxTabs: number | null;
  company: string | null;
  copyright: string | null;
  version: string;
  distLocation: string;
  hiddenImports: string[];
  /** Packages that a release carries even though no code names them. */
  collectPackages: string[];
  /** The folder or web address in which installed copies look for updates. */
  updateUrl: string | null;
  /** The public key that updates are checked with. */
  updateKey: string | null;
  groups: GroupEntry[];
  /** The file to load, as with a screen's `scriptFile`. It need not exist. */
  hostScript: string;
}

/** The nearest folder that holds a project, from `start` upwards. */
export function findProjectRoot(start: string = Deno.cwd()): string | undefined {
  for (let folder = resolve(start);; folder = dirname(folder)) {
    finishInterruptedChange(projectArea(folder));
    if (statOrNull(join(folder, REGISTRY_FILE))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

/** The project, as `changeFiles` and `lockProject` take it. */
export function projectArea(root: string): ChangeArea {
  return { root, folder: join(root, ".VIS", "changes") };
}

export function requireProjectRoot(start: string = Deno.cwd()): string {
  const root = findProjectRoot(start);
  if (root !== undefined) return root;
  throw new UserError("This folder is not in a VIS project", {
    why: `There is no ${REGISTRY_FILE} in ${resolve(start)} or above it.`,
    fix: "Go to the project's folder, or start one here with `vis new`.",
  });
}

export function readRegistryFile(root: string): TextFile {
  return readTextFile(join(root, REGISTRY_FILE));
}

export function readRegistry(root: string): Registry {
  return parseRegistry(readRegistryFile(root).text, join(root, REGISTRY_FILE));
}

/** Reads a registry's text. `file` is only for error messages. */
export function parseRegistry(text: string, file: string = REGISTRY_FILE): Registry {
  const top = new JsonFields(parseJsonTree(text, file), { text, file });
  // Editors add "$schema" as the first key.
  const title = top.keys().find((key) => !key.startsWith("$"));
  if (title === undefined || !top.object(title).keys().includes("Screens")) {
    throw top.error(title ?? "", "This file holds no project", 'Start it with { "<Title>": { "Screens": {');
  }
  checkFileName(top, title);
  const project = top.object(title);
  const [screens, defaults, metadata, release] = ["Screens", "defaults", "metadata", "release_info"]
    .map((key) => project.object(key));
  const icon = defaults.text("icon") ?? "VIS";
  const company = metadata.text("company") ?? null;
  return {
    title,
    screens: screens.keys().map((name) => readScreen(screens, name)),
    defaultScreen: defaults.text("default_screen") ?? project.text("default_screen") ?? null,
    icon,
    installerIcon: metadata.text("installer_icon") ?? icon,
    uninstallerIcon: defaults.text("uninstaller_icon") ?? icon,
    docs: defaults.text("docs") || null,
    tabBarPosition: defaults.choice("tab_bar_position", TAB_BAR_POSITIONS) ?? "top",
    maxTabs: defaults.count("max_tabs") ?? null,
    company,
    copyright: metadata.text("copyright") ?? company,
    version: readVersion(metadata),
    distLocation: release.text("location") ?? "./dist/",
    hiddenImports: release.texts("hidden_imports"),
    collectPackages: release.texts("collect_packages"),
    updateUrl: release.text("update_url")?.trim() || null,
    updateKey: release.text("update_key") || null,
    groups: readGroups(release.object("groups")),
    hostScript: (readScriptPath(project.object("host")) ?? ".VIS/Host.ts").replace(/\.py$/i, ".ts"),
  };
}

export { requireScreen, resolveDocsUrl } from "./vinfo.ts";

function readScreen(screens: JsonFields, name: string): ScreenEntry {
  checkFileName(screens, name);
  const fields = screens.object(name);
  const script = readScriptPath(fields) ?? `${name}.tsx`;
  return {
    name,
    script,
    scriptFile: script.replace(/\.py$/i, ".tsx"),
    release: fields.flag("release") ?? true,
    icon: fields.text("icon") || null,
    desc: fields.text("desc") ?? "",
    version: readVersion(fields),
    current: fields.text("current") ?? null,
    tabbed: fields.flag("tabbed") ?? false,
    singleInstance: fields.flag("single_instance") ?? false,
    docs: fields.text("docs") || null,
    warnMessage: fields.text("warn_message") || null,
    hostMenubar: fields.flag("host_menubar") ?? true,
    requires: fields.texts("requires"),
    suggests: fields.texts("suggests"),
  };
}

function readGroups(groups: JsonFields): GroupEntry[] {
  return groups.keys().map((name) => {
    const group = groups.object(name);
    const members = group.object("screens");
    return {
      name,
      description: group.text("description") ?? "",
      screens: members.keys().map((key) => ({
        name: key,
        default: members.object(key).flag("default") ?? true,
      })),
    };
  });
}

function readVersion(fields: JsonFields): string {
  const version = fields.text("version") ?? "0.0.0";
  if (!Version.isValid(version)) throw fields.mismatch("version", 'three whole numbers, such as "1.0.0"');
  return version.trim();
}

function readScriptPath(fields: JsonFields): string | undefined {
  const path = fields.text("script")?.trim().replaceAll("\\", "/").replace(/^(\.\/)+/, "");
  if (path !== undefined && /^$|^\/|^[a-z]:|(^|\/)\.\.(\/|$)/i.test(path)) {
    throw fields.mismatch("script", "a path inside the project's folder");
  }
  return path;
}

// Titles and screen names become file names. Names that only VIStk would create, such as "a-b", still open.
function checkFileName(parent: JsonFields, name: string): void {
  if (!/^\.*$|^\s|\s$|[\\/<>:"|?*\p{Cc}]/u.test(name)) return;
  throw parent.error(
    name,
    `${JSON.stringify(name)} cannot be the name of a project or screen`,
    "Use letters, digits and underscores.",
  );
}
