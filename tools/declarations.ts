// Type declarations for users' editors, made from our source with its doc comments.
import { dirname, join, posix } from "node:path";
import { writeFileAtomic } from "../host/base/atomic_write.ts";
import { statOrNull } from "../host/base/files.ts";
import { copyFile, listFiles, REPO, runTool } from "./files.ts";

/** The native compiler that comes with the `typescript` package. */
export function tscPath(): string {
  const scope = join(Deno.realPathSync(join(REPO, "node_modules", "typescript")), "..", "@typescript");
  const system = Deno.build.os === "windows" ? "win32" : Deno.build.os;
  const platform = `typescript-${system}-${Deno.build.arch === "x86_64" ? "x64" : "arm64"}`;
  return join(scope, platform, "lib", system === "win32" ? "tsc.exe" : "tsc");
}

/**
 * Writes the declarations of a module and of all that they refer to, laid out as in the repository:
 * `robot/mod.ts` gives `<outFolder>/robot/mod.d.ts`.
 */
export async function buildDeclarations(entry: string, outFolder: string): Promise<void> {
  const scratch = Deno.makeTempDirSync({ prefix: "denkit-declarations-" });
  try {
    const emitted = join(scratch, "emitted");
    const compilerOptions = {
      declaration: true,
      emitDeclarationOnly: true,
      // `deno task check` checks the types. Here they are only written down.
      noCheck: true,
      allowImportingTsExtensions: true,
      strict: true,
      target: "esnext",
      module: "preserve",
      jsx: "react-jsx",
      jsxImportSource: "preact",
      types: [],
      rootDir: REPO,
      outDir: emitted,
    };
    const config = join(scratch, "tsconfig.json");
    Deno.writeTextFileSync(config, JSON.stringify({ compilerOptions, files: [join(REPO, entry)] }));
    await runTool(tscPath(), ["--project", config]);
    for (const file of reachableFrom(declarationOf(entry), emitted)) {
      // Earlier versions declared these, so they still compile. An editor strikes them through.
      const text = Deno.readTextFileSync(join(emitted, file))
        .replaceAll(
          /(?<=\s)@internal\b/g,
          "@internal @deprecated It is a part of Denkit itself, and may change.",
        );
      writeFileAtomic(join(outFolder, file), text, { durable: false });
    }
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
}

/** Copies the declarations of an npm package, and the manifests that point to them, into a folder. */
export function copyPackageTypes(name: string, outFolder: string, { dependencyOf = "" } = {}): void {
  const source = packageFolder(name, dependencyOf ? packageFolder(dependencyOf) : undefined);
  for (const file of listFiles(source)) {
    if (/(\.d\.[cm]?ts|(^|\/)package\.json)$/.test(file)) copyFile(join(source, file), join(outFolder, file));
  }
}

/** Where an npm package is installed: one of ours, or a dependency of the package in `from`. */
export function packageFolder(name: string, from = REPO): string {
  for (let folder = from; folder !== dirname(folder); folder = dirname(folder)) {
    const candidate = join(folder, "node_modules", name);
    if (statOrNull(candidate)) return Deno.realPathSync(candidate);
  }
  throw new Error(`The package ${name} is not installed. Run "deno install".`);
}

function declarationOf(source: string): string {
  return source.replace(/\.tsx?$/, ".d.ts");
}

function reachableFrom(entry: string, folder: string): Set<string> {
  const files = new Set([entry]);
  for (const file of files) {
    const code = Deno.readTextFileSync(join(folder, file)).replace(/\/\*[^]*?\*\//g, "");
    for (const [, specifier] of code.matchAll(/(?:from |import ?\(?)["'](\.\.?\/[^"']+\.tsx?)["']/g)) {
      files.add(declarationOf(posix.join(posix.dirname(file), specifier)));
    }
  }
  return files;
}
