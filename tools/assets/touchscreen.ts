// The touchscreen's page, and the Material icons that screens can name.
import { join } from "node:path";
import { loadEsbuild } from "../../host/bundle/esbuild.ts";
import { packageFolder } from "../declarations.ts";
import { REPO } from "../files.ts";

export const inputs = [
  "ui/touchscreen",
  "ui/live.ts",
  "robot/io/screen_protocol.ts",
  "robot/io/widget_data.ts",
  "robot/runtime/screens/typing.ts",
  "host/server/peer.ts",
  "host/server/wire.ts",
  "host/server/live_values.ts",
];

const FILLED = "-fill.svg";

export async function build(outFolder: string): Promise<void> {
  const esbuild = await loadEsbuild();
  await esbuild.build({
    absWorkingDir: REPO,
    entryPoints: ["page.tsx", "page.css", "touchscreen.css"].map((file) =>
      join(REPO, "ui/touchscreen", file)
    ),
    outdir: outFolder,
    bundle: true,
    minify: true,
    format: "esm",
    // A Wombat is rarely updated, and its browser may be years old.
    target: "chrome102",
    jsx: "automatic",
    jsxImportSource: "preact",
    logLevel: "error",
  });
  Deno.writeTextFileSync(join(outFolder, "icons.json"), JSON.stringify(readIcons()));
}

/** Each icon's name and outline. One file is quicker to pack and unpack than four thousand. */
function readIcons(): [name: string, path: string][] {
  const folder = join(packageFolder("@material-symbols/svg-400"), "rounded");
  const files = Array.from(Deno.readDirSync(folder), ({ name }) => name).filter((name) =>
    name.endsWith(FILLED)
  );
  return files.sort().map((file) => {
    const paths = Deno.readTextFileSync(join(folder, file)).matchAll(/ d="([^"]*)"/g);
    return [file.slice(0, -FILLED.length), Array.from(paths, ([, path]) => path).join("")];
  });
}
