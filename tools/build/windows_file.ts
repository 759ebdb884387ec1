// The offline packager for Windows: launcher.c, then the runtime and the payload as one gzip stream each.
import { Buffer } from "node:buffer";
import { dirname, join } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { gzip, listFiles, makeFolderOnce, REPO, runTool } from "../files.ts";
import { codeFilesOf, DENO_FLAGS, type Payload } from "./payload.ts";
import { DENO_VERSION, denoBinary, type Target } from "./targets.ts";

export const MINGW_PACKAGES = "gcc-mingw-w64-x86-64-win32 libz-mingw-w64-dev";

/** No prompt for an administrator, which Windows would show for any program named like an installer. */
const MANIFEST = `<assembly xmlns="urn:schemas-microsoft-com:asm.v1" manifestVersion="1.0">
<trustInfo xmlns="urn:schemas-microsoft-com:asm.v3"><security><requestedPrivileges>
<requestedExecutionLevel level="asInvoker"/></requestedPrivileges></security></trustInfo>
<compatibility xmlns="urn:schemas-microsoft-com:compatibility.v1"><application>
<supportedOS Id="{8e0f7a12-bfb3-4fe8-b9a5-48fd50a15a9a}"/></application></compatibility></assembly>`;

export async function packForWindows(payload: Payload, target: Target, outFile: string): Promise<void> {
  const runtimeName = `deno-${DENO_VERSION}-${target.name}`;
  const runtimeFolder = dirname(await denoBinary(target));
  const cached = await makeFolderOnce(join(REPO, ".cache", "runtimes", runtimeName), async (staging) => {
    Deno.writeFileSync(join(staging, "part.gz"), await packedFiles(runtimeFolder, ["deno.exe"]));
  });
  const runtime = Deno.readFileSync(join(cached, "part.gz"));
  const archive = await packedFiles(payload.folder, listFiles(payload.folder));

  const scratch = dirname(outFile);
  const values = [
    `#define DENO_FLAGS ${wideText(DENO_FLAGS.join(" "))}`,
    partSource("RUNTIME", runtimeName, 0, runtimeFolder, ["deno.exe"]),
    partSource("PAYLOAD", `payload-${payload.id}`, runtime.length, payload.folder, codeFilesOf(payload)),
  ];
  Deno.writeTextFileSync(join(scratch, "launcher_values.h"), values.join("\n"));
  Deno.writeTextFileSync(join(scratch, "launcher.manifest"), MANIFEST);
  Deno.writeTextFileSync(join(scratch, "launcher.rc"), '1 24 "launcher.manifest"\n');
  await runMingw("windres", ["launcher.rc", "resources.o"], scratch);
  const source = join(import.meta.dirname!, "launcher.c");
  const options = ["-municode", "-static", "-I.", "-Wl,--no-insert-timestamp"];
  await compileForWindows([...options, source, "resources.o", "-lz", "-o", outFile], scratch);
  for (const part of [runtime, archive]) Deno.writeFileSync(outFile, part, { append: true });
}

export function compileForWindows(args: string[], cwd: string): Promise<void> {
  return runMingw("gcc", ["-Os", "-s", "-Wall", "-Werror", ...args], cwd);
}

async function runMingw(tool: string, args: string[], cwd: string): Promise<void> {
  await runTool(`x86_64-w64-mingw32-${tool}`, args, { cwd }).catch((error) => {
    if (!(error instanceof Deno.errors.NotFound) && !/zlib\.h/.test(error.message)) throw error;
    throw new UserError("The Windows file needs the MinGW compiler and its zlib", {
      fix: `On Debian: sudo apt-get install ${MINGW_PACKAGES}`,
    });
  });
}

function packedFiles(folder: string, names: string[]): Promise<Uint8Array> {
  const withLength = (bytes: Uint8Array) => [new Uint8Array(Uint32Array.of(bytes.length).buffer), bytes];
  const pieces = names.flatMap((name) => [
    ...withLength(Buffer.from(name.replaceAll("/", "\\"), "utf16le")),
    ...withLength(Deno.readFileSync(join(folder, name))),
  ]);
  return gzip(new Uint8Array(Buffer.concat(pieces)));
}

function partSource(
  constant: string,
  name: string,
  offset: number,
  folder: string,
  checked: string[],
): string {
  const files = checked.map((file) =>
    `{${wideText(file.replaceAll("/", "\\"))}, ${Deno.statSync(join(folder, file)).size}},`
  );
  return `static const File ${constant}_FILES[] = {${files.join("\n")} {0}};
static const Part ${constant} = {${wideText(name)}, ${offset}, ${constant}_FILES};`;
}

function wideText(text: string): string {
  return `L${JSON.stringify(text)}`;
}
