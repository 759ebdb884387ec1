// The offline packager: launcher.sh, then the gzipped runtime, then the gzipped tar of the payload.
// The launcher finds both by offset and length, so bytes appended to the file do not disturb it.
import { dirname, join } from "node:path";
import { gzip, makeFolderOnce, REPO, runTool } from "../files.ts";
import { codeFilesOf, DENO_FLAGS, type Payload } from "./payload.ts";
import { DENO_VERSION, denoBinary, type Target } from "./targets.ts";

// The same folders as cacheFolder() names.
const HOME = "${HOME:-${TMPDIR:-/tmp}}";
const LINUX_CACHE = `\${XDG_CACHE_HOME:-${HOME}/.cache}/denkit`;
const MACOS_CACHE = `${HOME}/Library/Caches/denkit`;
/** Offsets are padded to this, so that writing them does not change the launcher's length. */
const OFFSET_WIDTH = 10;

export async function packSelfExtracting(payload: Payload, target: Target, outFile: string): Promise<void> {
  const runtimeName = `deno-${DENO_VERSION}-${target.name}`;
  const payloadName = `payload-${payload.id}`;
  const codeFiles = codeFilesOf(payload);
  const runtimeBytes = Deno.statSync(await denoBinary(target)).size;
  const [runtime, archive] = await Promise.all([
    gzippedRuntime(runtimeName, target),
    gzippedTar(payload.folder, payloadName),
  ]);
  const template = Deno.readTextFileSync(join(import.meta.dirname!, "launcher.sh")).replaceAll("\r", "");
  const launcherOf = (ownLength: number) => {
    const part = (offset: number, length: number) => `${String(offset).padStart(OFFSET_WIDTH)} ${length}`;
    const values: Record<string, string> = {
      DENO_FLAGS: DENO_FLAGS.join(" "),
      TARGET: target.name,
      SYSTEM: target.os === "darwin" ? "Darwin" : "Linux",
      CACHE: target.os === "darwin" ? MACOS_CACHE : LINUX_CACHE,
      CODE_FILES: String(codeFiles.length),
      RUNTIME_BYTES: String(runtimeBytes),
      RUNTIME_NAME: runtimeName,
      PAYLOAD_NAME: payloadName,
      RUNTIME_PART: part(ownLength, runtime.length),
      PAYLOAD_PART: part(ownLength + runtime.length, archive.length),
    };
    return new TextEncoder().encode(template.replace(/@([A-Z_]+)@/g, (_, name) => values[name]));
  };
  const parts = [launcherOf(launcherOf(0).length), runtime, archive];
  await Deno.writeFile(outFile, ReadableStream.from(parts), { mode: 0o755 });
}

async function gzippedRuntime(name: string, target: Target): Promise<Uint8Array> {
  const folder = await makeFolderOnce(join(REPO, ".cache", "runtimes", name), async (staging) => {
    await Deno.writeFile(join(staging, "deno.gz"), await gzip(await Deno.readFile(await denoBinary(target))));
  });
  return await Deno.readFile(join(folder, "deno.gz"));
}

async function gzippedTar(folder: string, name: string): Promise<Uint8Array> {
  const parent = dirname(folder);
  Deno.renameSync(folder, join(parent, name));
  // COPYFILE_DISABLE keeps macOS from adding a `._` file for each one.
  return await gzip(
    await runTool("tar", ["-cf", "-", name], { cwd: parent, env: { COPYFILE_DISABLE: "1" } }),
  );
}
