// Lets a stock VS Code complete and check missions, with no extension and no download.
import { join } from "node:path";
import { generatedAsset, isPackaged } from "../../host/base/assets.ts";
import { writeFileAtomic } from "../../host/base/atomic_write.ts";
import { statOrNull } from "../../host/base/files.ts";
import { statePath } from "../config/project_paths.ts";

export const EDITOR_TSCONFIG = `{
  // For your editor only: raccoon itself does not read this file.
  // If "raccoon" cannot be found, run \`raccoon codegen\`, which writes .raccoon/types.
  "compilerOptions": {
    "strict": true,
    "noEmit": true,
    "target": "esnext",
    "module": "esnext",
    "moduleResolution": "bundler",
    "moduleDetection": "force",
    "allowImportingTsExtensions": true,
    "resolveJsonModule": true,
    "skipLibCheck": true,
    "lib": ["esnext"],
    "types": [],
    "paths": { "raccoon": ["./.raccoon/types/robot/mod.d.ts"] }
  },
  "include": ["src", ".raccoon/types/globals.d.ts"]
}
`;

/** Brings `.raccoon/types` up to date, and writes `tsconfig.json` unless the project has its own. */
export async function installEditorTypes(root: string): Promise<void> {
  await updateDeclarations(root);
  const tsconfig = join(root, "tsconfig.json");
  if (!statOrNull(tsconfig)) writeFileAtomic(tsconfig, EDITOR_TSCONFIG);
}

/** Replaces the types of an earlier Denkit. A checkout would first have to build its own, so it does not. */
export async function refreshEditorTypes(root: string): Promise<void> {
  if (isPackaged() && statOrNull(statePath(root, "types"))) await updateDeclarations(root);
}

async function updateDeclarations(root: string): Promise<void> {
  const source = await generatedAsset("raccoon-types");
  const target = statePath(root, "types");
  const id = Deno.readTextFileSync(join(source, "id"));
  const idFile = join(target, "id");
  if (!statOrNull(idFile) || Deno.readTextFileSync(idFile) !== id) {
    copyDeclarations(source, target);
    // Written last, so that an interrupted copy is made again.
    writeFileAtomic(idFile, id, { durable: false });
  }
}

// Files are replaced in place, since an editor may have the folder open. Nothing refers to leftover ones.
function copyDeclarations(source: string, target: string): void {
  Deno.mkdirSync(target, { recursive: true });
  for (const { name, isDirectory } of Deno.readDirSync(source)) {
    const [from, to] = [join(source, name), join(target, name)];
    if (isDirectory) copyDeclarations(from, to);
    else if (name.endsWith(".d.ts")) Deno.writeFileSync(to, Deno.readFileSync(from));
  }
}
