import { join } from "node:path";
import { UsageError } from "../../host/base/errors.ts";
import { suggestName } from "../../host/base/suggest.ts";
import { makeFolderOnce, REPO, runTool } from "../files.ts";

/** The runtime that the self-extracting file carries. */
export const DENO_VERSION = "2.9.6";

export interface Target {
  /** As `deno compile --target` takes it. */
  name: string;
  /** As npm names them. */
  os: "linux" | "darwin" | "win32";
  cpu: "x64" | "arm64";
}

export const TARGETS: Target[] = [
  { name: "x86_64-unknown-linux-gnu", os: "linux", cpu: "x64" },
  { name: "aarch64-unknown-linux-gnu", os: "linux", cpu: "arm64" },
  { name: "x86_64-apple-darwin", os: "darwin", cpu: "x64" },
  { name: "aarch64-apple-darwin", os: "darwin", cpu: "arm64" },
  { name: "x86_64-pc-windows-msvc", os: "win32", cpu: "x64" },
];

export function findTarget(name: string): Target {
  const target = TARGETS.find((candidate) => candidate.name === name);
  if (target) return target;
  throw new UsageError(`There is no target "${name}"`, {
    fix: suggestName(name, TARGETS.map((candidate) => candidate.name)),
  });
}

export function programName(name: string, target: Target): string {
  return target.os === "win32" ? `${name}.exe` : name;
}

/** The path of esbuild's native binary for a target. */
export async function esbuildBinary(target: Target): Promise<string> {
  const name = `@esbuild/${target.os}-${target.cpu}`;
  const api = Deno.realPathSync(join(REPO, "node_modules", "esbuild"));
  const { version } = JSON.parse(Deno.readTextFileSync(join(api, "package.json")));
  const isOwn = target.name === Deno.build.target;
  const folder = isOwn ? join(api, "..", name) : await installedPackage(name, version, target);
  return join(folder, target.os === "win32" ? "esbuild.exe" : "bin/esbuild");
}

/** The path of the Deno runtime from npm for a target. */
export async function denoBinary(target: Target): Promise<string> {
  // A Deno from elsewhere, such as a system's package, may need libraries that users do not have.
  const isFromNpm = Deno.execPath().includes("node_modules");
  if (isFromNpm && target.name === Deno.build.target && Deno.version.deno === DENO_VERSION) {
    return Deno.execPath();
  }
  const name = `@deno/${target.os}-${target.cpu}${target.os === "linux" ? "-glibc" : ""}`;
  return join(await installedPackage(name, DENO_VERSION, target), programName("deno", target));
}

async function installedPackage(name: string, version: string, target: Target): Promise<string> {
  const folder = join(REPO, ".cache", "packages", `${name.replace("/", "+")}@${version}`);
  await makeFolderOnce(folder, async (staging) => {
    const project = join(staging, "project");
    Deno.mkdirSync(project);
    const config = { nodeModulesDir: "auto", imports: { [name]: `npm:${name}@${version}` } };
    Deno.writeTextFileSync(join(project, "deno.json"), JSON.stringify(config));
    await runTool(Deno.execPath(), ["install", "--os", target.os, "--arch", target.cpu], { cwd: project });
    // The links in node_modules would not survive the renaming of the staging folder on Windows.
    Deno.renameSync(Deno.realPathSync(join(project, "node_modules", name)), join(staging, "package"));
    Deno.removeSync(project, { recursive: true });
  });
  return join(folder, "package");
}
