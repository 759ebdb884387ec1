// `vis release`. All is built aside, and then takes its place together with the new version, or not at all.
import { basename, dirname, join, resolve, sep } from "node:path";
import { type Problem, UserError } from "../base/errors.ts";
import { discard, discardOld, statOrNull } from "../base/files.ts";
import { requireFileName } from "../base/names.ts";
import { loadEsbuild } from "../bundle/esbuild.ts";
import { readRegistry, REGISTRY_FILE } from "../project/registry.ts";
import { editRegistry } from "../project/registry_edit.ts";
import { packArchive } from "./archive.ts";
import { gatherContents } from "./contents.ts";
import { SIDECAR_SUFFIX } from "./footer.ts";
import { itemsOf } from "./items.ts";
import { launcherName, programName, UNINSTALLER } from "./launchers.ts";
import { findRuntimeFile } from "./platforms.ts";
import { type PlannedFile, plannedFile, ProgramMaker, writePlanned } from "./program_files.ts";
import { executableOf, FILES_PREFIX } from "./released.ts";
import { readRuntime } from "./runtime.ts";
import { saveSourceMaps } from "./source_maps.ts";
import { type Subset, subsetOf } from "./subset.ts";
import { planUpdate, publishUpdate } from "./update/publish.ts";
import { carryUsersFiles } from "./users_files.ts";

const STAGING_PREFIX = ".releasing-";
/** No release takes this long, so older staging folders were left by one that was killed. */
const ABANDONED_AFTER_MS = 600_000;

export interface ReleaseOptions extends Subset {
  /** Follows the title in the names of the folder and the installer. */
  suffix?: string;
  /** The version to release, which is then saved. The default is the project's. */
  version?: string;
  note?: string;
  /** The platform to build for, such as `windows` or `macos`. The default is this one. */
  target?: string;
  /** That platform's Denkit file, where it is not beside this one or in the cache. */
  runtime?: string;
  /** A folder into which a signed update is written too. */
  publish?: string;
  onProgress?(text: string): void;
}

export interface ReleaseResult {
  version: string;
  screens: string[];
  /** Paths. */
  app: string;
  installer: string;
  /** The `.app` folder of a release for macOS. */
  bundle?: string;
  checksums: string;
  /** The notice of the published update. */
  update?: string;
  warnings: Problem[];
}

export async function releaseProject(root: string, options: ReleaseOptions = {}): Promise<ReleaseResult> {
  const { suffix, note = null, onProgress = () => {} } = options;
  const project = readRegistry(root);
  const { title } = project;
  const name = suffix === undefined ? title : `${title}-${requireFileName(suffix, "release")}`;
  const dist = resolve(root, project.distLocation.replaceAll("\\", "/"));
  refuseForeignFolder(root, join(dist, name), title);
  const warnings: Problem[] = [];
  const version = options.version ?? project.version;
  const registry = { ...subsetOf(project, options, warnings), version };
  const runtime = readRuntime(options.runtime ?? await findRuntimeFile(options.target));
  const { system, target } = runtime;
  const folder = options.publish === undefined ? undefined : resolve(options.publish);
  if (folder && (folder + sep).startsWith(join(dist, name) + sep)) {
    throw new UserError(`Each release replaces ${join(dist, name)}`, { fix: "Publish into another folder." });
  }
  const plan = await planUpdate(root, project, { name, target, denkit: runtime.bytes, folder }, warnings);
  if (system === "windows") {
    const { stampWindowsProgram, windowsIcons } = await import("./windows_program.ts");
    runtime.bytes = stampWindowsProgram(
      runtime.bytes,
      registry,
      await windowsIcons(root, registry.icon, warnings),
    );
  }

  const { contents, codeId, maps } = await gatherContents(root, {
    ...{
      project,
      registry,
      system,
      target,
      note,
      warnings,
      update: plan?.source.url ? plan.source : undefined,
    },
    onProgress: (done, total, screen) => onProgress(`Screens ${done}/${total} - ${screen}`),
  }).finally(async () => await (await loadEsbuild()).stop());
  onProgress("Packing");
  const archive = await packArchive(contents);
  const maker = new ProgramMaker(runtime, archive);
  const [app, installer] = [
    `${name}/${programName(title, system)}`,
    programName(`${name}_Installer`, system),
  ];
  const launchers = itemsOf(registry).map((item) => executableOf(item, system));
  const beside = [...contents].filter(([entry]) => entry.startsWith(FILES_PREFIX))
    .map(([entry, bytes]) => [entry.slice(FILES_PREFIX.length), bytes] as const)
    // It works from the log, which only an installed copy has.
    .filter(([path]) => path !== launcherName(UNINSTALLER, system))
    .map(([path, bytes]) => plannedFile(`${name}/${path}`, [bytes], launchers.includes(path)));
  const appFiles = [...maker.files(app, "app"), ...beside];
  const files = [...maker.files(installer, "installer"), ...appFiles];
  if (system === "darwin") {
    files.push(
      ...await (await import("./mac_bundle.ts")).macBundle(root, registry, { name, appFiles, warnings }),
    );
  }
  const checksums = `${name}.sha256`;
  files.push(plannedFile(checksums, [new TextEncoder().encode(checksumList(files))]));

  onProgress("Writing");
  await putInPlace(root, dist, files, {
    ...{ name, app, warnings, replacing: [installer + SIDECAR_SUFFIX] },
    ...{
      version: options.version,
      updateKey: project.updateKey === null ? plan?.source.publicKey : undefined,
    },
  });
  saveSourceMaps(root, version, codeId, maps);
  const update = plan &&
    await publishUpdate(root, plan, { version, note, archive, runtime: runtime.bytes }, warnings);
  return {
    version,
    screens: registry.screens.map((screen) => screen.name),
    app: join(dist, app),
    installer: join(dist, installer),
    bundle: system === "darwin" ? join(dist, `${name}.app`) : undefined,
    checksums: join(dist, checksums),
    update,
    warnings,
  };
}

interface Placing {
  /** The folder and the program in it, from dist/. */
  name: string;
  app: string;
  /** What an earlier release may have left, and this one lacks. */
  replacing: string[];
  /** These two are saved in the project. */
  version?: string;
  updateKey?: string;
  warnings: Problem[];
}

async function putInPlace(
  root: string,
  dist: string,
  files: PlannedFile[],
  { name, app, replacing, version, updateKey, warnings }: Placing,
): Promise<void> {
  const isNew = !statOrNull(dist);
  Deno.mkdirSync(dist, { recursive: true });
  discardOld(dist, STAGING_PREFIX, ABANDONED_AFTER_MS);
  const staging = Deno.makeTempDirSync({ dir: dist, prefix: STAGING_PREFIX });
  try {
    for (const file of files) await writePlanned(join(staging, file.path), file);
    warnings.push(...carryUsersFiles(dist, staging, name, app));
    const names = new Set(files.map(({ path }) => path.split("/")[0]));
    editRegistry(root, (edit, changes) => {
      for (const name of new Set([...replacing, ...names])) changes.remove(join(dist, name));
      for (const name of names) changes.rename(join(staging, name), join(dist, name));
      if (version !== undefined) edit.set(["metadata", "version"], version);
      if (updateKey !== undefined) edit.set(["release_info", "update_key"], updateKey);
    }, { keepsCopies: false });
  } finally {
    discard(staging);
    if (isNew) await Deno.remove(dist).catch(() => {});
  }
}

/** In the form that `sha256sum -c` reads. */
function checksumList(files: PlannedFile[]): string {
  return files.toSorted((a, b) => a.path < b.path ? -1 : 1).map(({ sha256, path }) => `${sha256}  ${path}\n`)
    .join("");
}

// A release replaces its folder whole, and `release_info.location` may point anywhere.
function refuseForeignFolder(root: string, folder: string, title: string): void {
  if (!statOrNull(folder)) return;
  const holdsProject = (Deno.realPathSync(root) + sep).startsWith(Deno.realPathSync(folder) + sep);
  const isRelease = [title, `${title}.exe`].some((name) => statOrNull(join(folder, name))?.isFile) &&
    !statOrNull(join(folder, ".VIS", "install_log.json"));
  if (!holdsProject && (isRelease || basename(dirname(folder)) === "dist")) return;
  throw new UserError(`The release would replace ${folder}, which is not an earlier release`, {
    at: { file: join(root, REGISTRY_FILE) },
    fix: 'Move that folder away, or set release_info.location to a folder of its own, such as "./dist/".',
  });
}
