import { createHash } from "node:crypto";
import { join } from "node:path";
import { NtExecutable, NtExecutableResource } from "resedit";
import { DENKIT_VERSION } from "../../../host/base/version.ts";
import { openDownload } from "../../../host/release/download.ts";
import { encodeFooter, findRelease } from "../../../host/release/footer.ts";
import { releaseProject } from "../../../host/release/release.ts";
import { listFiles } from "../../../tools/files.ts";
import { tempDir } from "../../support/files.ts";

/** esbuild's process ends a moment after it is told to. */
export const BUNDLING = { sanitizeOps: false, sanitizeResources: false };

/** A few bytes that pass for Denkit, so that releases are small and quick. */
export function tinyRuntime(target = "x86_64-unknown-linux-gnu", version = DENKIT_VERSION) {
  const footer = encodeFooter({ kind: "denkit", format: 1, version, target });
  const head = target.includes("windows") ? emptyWindowsProgram() : [];
  return Uint8Array.from([...head, ...new TextEncoder().encode("#!/bin/false\n".repeat(20)), ...footer]);
}

function emptyWindowsProgram() {
  const program = NtExecutable.createEmpty(false, false);
  const resources = NtExecutableResource.from(program);
  resources.replaceResourceEntryFromString(24, 1, 1033, "<assembly/>");
  resources.outputResource(program);
  return new Uint8Array(program.generate());
}

export const screenSource = (name) =>
  `// A comment of ${name}\nexport function setup() {\n  const longLocalName = "${name} speaks";\n  return <p>{longLocalName}</p>;\n}\n`;

/** Two tabs, two screens with launchers in a group, and one without. */
export function shopProject(files = {}) {
  const screens = {
    Home: { tabbed: true },
    Reports: { tabbed: true, suggests: ["Scale"] },
    Kiosk: { requires: ["Scale"] },
    Scale: {},
    Settings: { release: false },
  };
  const groups = {
    Floor: { description: "On the floor", screens: { Kiosk: {}, Scale: { default: false } } },
    Office: { screens: { Reports: {} } },
  };
  const Shop = {
    Screens: screens,
    defaults: { default_screen: "Home" },
    metadata: { company: "A & B", version: "1.2.3" },
    release_info: { groups, own_key: "/home/author/secret" },
  };
  const dir = tempDir({
    ".VIS/project.json": JSON.stringify({ Shop }, null, 2),
    "Icons/VIS.svg": "<svg/>",
    "runtime": tinyRuntime(),
    ...Object.fromEntries(Object.keys(screens).map((name) => [`${name}.tsx`, screenSource(name)])),
    ...files,
  });
  const release = (options) => releaseProject(dir.path, { runtime: dir.file("runtime"), ...options });
  const download = async (options) => await openDownload(findRelease((await release(options)).installer));
  return { ...dir, release, download };
}

/** The hash of every file below a folder, by its path. */
export function snapshot(folder) {
  const hashOf = (path) => createHash("sha256").update(Deno.readFileSync(join(folder, path))).digest("hex");
  return Object.fromEntries(listFiles(folder).map((path) => [path, hashOf(path)]));
}

/** Until disposed of. Not `Deno.env.set`, which would reach the test files that run beside this one. */
export function pretendVariables(variables) {
  const { get } = Deno.env;
  Deno.env.get = (name) => variables[name] ?? get(name);
  return { [Symbol.dispose]: () => void (Deno.env.get = get) };
}
