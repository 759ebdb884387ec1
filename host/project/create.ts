import { join } from "node:path";
import { assetPath, generatedAsset } from "../base/assets.ts";
import { statOrNull } from "../base/files.ts";
import { changeFiles, type FileChanges } from "../base/transaction.ts";
import { requireTitle } from "./names.ts";
import { filesBelow } from "./project_files.ts";
import { projectArea, readRegistry, REGISTRY_FILE } from "./registry.ts";
import { fillPlaceholders } from "./templates.ts";
import { Version } from "./version.ts";

export interface NewProject {
  title: string;
  company?: string | null;
  /** Default: the company. */
  copyright?: string | null;
  /** Default: 0.0.1. */
  version?: string;
  /** An app to start from, in place of an empty project. */
  template?: "demo";
}

const TYPES_FOLDER = ".VIS/types";
/** Under their real names, these would act on the folder of templates itself. */
const REAL_NAMES: Record<string, string> = {
  "gitignore": ".gitignore",
  "tsconfig.json.txt": "tsconfig.json",
};

/** The title that an app template has until the author gives another. */
export function templateTitle(template: "demo"): string {
  return readRegistry(assetPath(`templates/vis/${template}`)).title;
}

/** Starts a project in `root`. Files that are there already are kept, and their paths returned. */
export function createProject(root: string, project: NewProject): { kept: string[] } {
  const registry = registryText(project);
  const kept = changeFiles(projectArea(root), (files) => {
    const kept = copyMissing(files, root, project);
    files.write(join(root, REGISTRY_FILE), registry);
    return kept;
  });
  makeFolders(root);
  return { kept };
}

/** Gives a project the standard files that it lacks, as one from VIStk does. */
export function completeProject(root: string): void {
  changeFiles(projectArea(root), (files) => copyMissing(files, root, { title: readRegistry(root).title }));
  makeFolders(root);
}

/** Replaces the declarations that an editor reads with those of this Denkit. */
export async function writeEditorTypes(root: string): Promise<void> {
  const source = await generatedAsset("vis-types");
  changeFiles(projectArea(root), (files) => {
    files.remove(join(root, TYPES_FOLDER));
    for (const path of filesBelow(source)) {
      files.write(join(root, TYPES_FOLDER, path), Deno.readFileSync(join(source, path)), { durable: false });
    }
  }, { keepsCopies: false });
}

function copyMissing(files: FileChanges, root: string, { title, template }: NewProject): string[] {
  const sources = new Map<string, string>();
  for (const name of template ? ["project", template] : ["project"]) {
    const folder = assetPath(`templates/vis/${name}`);
    for (const path of filesBelow(folder)) sources.set(REAL_NAMES[path] ?? path, join(folder, path));
  }
  sources.delete(REGISTRY_FILE);
  const kept = [...sources.keys()].filter((path) => statOrNull(join(root, path)));
  for (const [path, source] of sources) {
    if (kept.includes(path)) continue;
    const isReadme = path === "README.txt";
    const data = isReadme
      ? fillPlaceholders(Deno.readTextFileSync(source), { title })
      : Deno.readFileSync(source);
    files.write(join(root, path), data);
  }
  return kept;
}

function makeFolders(root: string): void {
  for (const folder of ["modules", "Images"]) Deno.mkdirSync(join(root, folder), { recursive: true });
}

function registryText({ title, company = null, copyright, version = "0.0.1", template }: NewProject): string {
  const metadata = { company, copyright: copyright ?? company, version: new Version(version).toString() };
  const empty = {
    Screens: {},
    defaults: { icon: "VIS", default_screen: null },
    metadata,
    release_info: { location: "./dist/", hidden_imports: [] },
    host: { script: ".VIS/Host.ts" },
  };
  const file = assetPath(`templates/vis/${template}/${REGISTRY_FILE}`);
  const app = template ? Object.values<object>(JSON.parse(Deno.readTextFileSync(file)))[0] : {};
  return `${JSON.stringify({ [requireTitle(title)]: { ...empty, ...app, metadata } }, null, 4)}\n`;
}
