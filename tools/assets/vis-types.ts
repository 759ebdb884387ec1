// What an editor needs to complete and check a VIS project, which gets a copy in .VIS/types/.
import { join } from "node:path";
import { buildDeclarations, copyPackageTypes, packageFolder } from "../declarations.ts";
import { copyFile, listFiles, runTool } from "../files.ts";

export const inputs = ["ui/mod.ts", "ui/desktop", "ui/widgets", "host", "tools/declarations.ts"];

// One file serves screens and server files: an editor checks a server file as part of the screens that import it.
const VIS = `export * from "./ui/mod.ts";
export * from "./host/api/mod.ts";
`;

const PICTURES = ["svg", "png", "jpg", "jpeg", "gif", "webp", "ico"];
const MODULES = [
  "// Node's built-in modules work in server files. Their types come with the npm package @types/node.",
  'declare module "node:*";',
  'declare module "*.css";',
  ...PICTURES.map((ending) =>
    `declare module "*.${ending}" {\n  const url: string;\n  export default url;\n}`
  ),
].join("\n");

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "esnext",
    module: "preserve",
    moduleDetection: "force",
    allowImportingTsExtensions: true,
    lib: ["esnext", "dom", "dom.iterable"],
    jsx: "react-jsx",
    jsxImportSource: "preact",
    paths: {
      "vis": ["./vis.d.ts"],
      "preact": ["./preact/src/index.d.ts"],
      "preact/hooks": ["./preact/hooks/src/index.d.ts"],
      "preact/jsx-runtime": ["./preact/jsx-runtime/src/index.d.ts"],
      "@preact/signals": ["./signals/dist/signals.d.ts"],
      "@preact/signals-core": ["./signals-core/dist/signals-core.d.ts"],
    },
  },
  // A pattern never enters a folder whose name starts with a dot, so .VIS is named too.
  include: ["../../**/*", "../*.ts", "./*.d.ts"],
  exclude: ["../../dist", "../../node_modules"],
};

export async function build(outFolder: string): Promise<void> {
  await buildDeclarations("ui/mod.ts", outFolder);
  await buildDeclarations("host/api/mod.ts", outFolder);
  copyPackageTypes("preact", join(outFolder, "preact"));
  copyPackageTypes("@preact/signals", join(outFolder, "signals"));
  copyPackageTypes("@preact/signals-core", join(outFolder, "signals-core"), {
    dependencyOf: "@preact/signals",
  });
  for (const file of listFiles(outFolder)) {
    const isUnused = /package\.json$|^preact\/(compat|debug|devtools|test-utils)\/|internal\.d\.ts$/.test(
      file,
    );
    if (isUnused) Deno.removeSync(join(outFolder, file));
  }
  copyFile(join(packageFolder("preact"), "LICENSE"), join(outFolder, "preact/LICENSE"));
  copyFile(join(packageFolder("@preact/signals"), "LICENSE"), join(outFolder, "signals/LICENSE"));
  const write = (name: string, text: string) => Deno.writeTextFileSync(join(outFolder, name), text);
  write("vis.d.ts", VIS);
  write("modules.d.ts", `${MODULES}\n`);
  write("deno.d.ts", await denoNamespace());
  write("tsconfig.base.json", `${JSON.stringify(TSCONFIG, null, 2)}\n`);
}

/** Deno's own declarations without its web APIs, which would clash with TypeScript's DOM library. */
async function denoNamespace(): Promise<string> {
  const all = new TextDecoder().decode(await runTool(Deno.execPath(), ["types"], { env: { NO_COLOR: "1" } }));
  const blocks = all.match(/^declare namespace Deno \{$[^]*?^\}$/gm);
  if (!blocks) throw new Error("`deno types` printed no Deno namespace");
  return `// Copyright the Deno authors. MIT license.\n${blocks.join("\n")}\n`;
}
