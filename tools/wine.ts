// Wine 10 from Debian 13's packages, unpacked into .cache. It runs on any Debian from 12 on, without root.
// Debian 12's own Wine 8 cannot give V8 its memory.
import { join } from "node:path";
import { discard, exists } from "../host/base/files.ts";
import { REPO, runTool } from "./files.ts";

const FOLDER = join(REPO, ".cache", "wine-10");
const ROOT = join(FOLDER, "root");
const LIBRARIES = join(ROOT, "usr/lib/x86_64-linux-gnu");
const SUITE = "trixie";

export const WINE = join(ROOT, "usr/lib/wine/wine64");
export const WINE_SERVER = join(ROOT, "usr/lib/wine/wineserver");
export const WINE_ENV = {
  WINEPREFIX: join(FOLDER, "prefix"),
  // Wine would otherwise use the real desktop and documents as its own.
  HOME: FOLDER,
  WINEDEBUG: "-all",
  // No offer to download .NET or a browser engine, and no entries in the Linux desktop's menu.
  WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe,winewayland.drv=",
  LANG: "C.UTF-8",
};

/** The programs know their own place, so they cannot be made aside and renamed. `ready` is written last. */
export async function setUpWine(): Promise<void> {
  if (exists(join(FOLDER, "ready"))) return;
  discard(FOLDER);
  const downloads = join(FOLDER, "apt");
  for (const file of await downloadPackages(downloads)) await runTool("dpkg-deb", ["-x", file, ROOT]);
  discard(downloads);
  for (const program of [WINE, `${WINE_SERVER}64`]) {
    const interpreter = join(LIBRARIES, "ld-linux-x86-64.so.2");
    await runTool("patchelf", [
      "--set-interpreter",
      interpreter,
      "--force-rpath",
      "--set-rpath",
      LIBRARIES,
      program,
    ]);
  }
  // What the packages expect at fixed places, or would do as they are installed.
  Deno.renameSync(`${WINE_SERVER}64`, WINE_SERVER);
  Deno.symlinkSync(".", join(ROOT, "usr/share/wine/wine"));
  const zlib = Deno.readFileSync(join(ROOT, "usr/x86_64-w64-mingw32/lib/zlib1.dll"));
  zlib.set(new TextEncoder().encode("Wine builtin DLL".padEnd(32, "\0")), 64);
  Deno.writeFileSync(join(LIBRARIES, "wine/x86_64-windows/zlib1.dll"), zlib);
  await runTool(WINE, ["wineboot", "--init"], { env: { ...WINE_ENV, DISPLAY: "" } });
  await runTool(WINE_SERVER, ["--wait"], { env: WINE_ENV });
  Deno.writeTextFileSync(join(FOLDER, "ready"), "");
}

/** With a list of sources and a state of its own, apt leaves this machine's alone. */
async function downloadPackages(folder: string): Promise<string[]> {
  const format = "$(REPO_URI) $(LABEL)";
  const known = new TextDecoder().decode(await runTool("apt-get", ["indextargets", "--format", format]));
  const mirror = /^(\S+) Debian$/m.exec(known)?.[1];
  if (!mirror) throw new Error("apt knows no mirror of Debian. On Debian, run `sudo apt-get update` first.");
  for (const name of ["lists", "archives"]) {
    Deno.mkdirSync(join(folder, name, "partial"), { recursive: true });
  }
  Deno.writeTextFileSync(join(folder, "status"), "");
  const keyring = "/usr/share/keyrings/debian-archive-keyring.gpg";
  Deno.writeTextFileSync(
    join(folder, "sources.list"),
    `deb [signed-by=${keyring}] ${mirror} ${SUITE} main\n`,
  );
  const options = [
    `Dir::Etc::SourceList=${folder}/sources.list`,
    "Dir::Etc::SourceParts=/dev/null",
    `Dir::State::Lists=${folder}/lists`,
    `Dir::State::Status=${folder}/status`,
    `Dir::Cache=${folder}`,
    "Debug::NoLocking=1",
  ].flatMap((option) => ["-o", option]);
  await runTool("apt-get", [...options, "update"]);
  await runTool("apt-get", [
    ...options,
    "install",
    "--yes",
    "--download-only",
    "--no-install-recommends",
    "wine64",
  ]);
  return Array.from(Deno.readDirSync(join(folder, "archives")), ({ name }) => join(folder, "archives", name))
    .filter((file) => file.endsWith(".deb"));
}
