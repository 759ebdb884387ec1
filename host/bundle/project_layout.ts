import { join, relative, sep } from "node:path";
import { UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { findHooksModule } from "../project/project_files.ts";

export interface ScreenFiles {
  name: string;
  /** Relative to the project's folder. */
  scriptFile: string;
}

/** Which of a project's files belong to which screen. */
export class ProjectLayout {
  /** A real path, since esbuild reports files by theirs. */
  readonly root: string;
  #scripts: Map<string, string>;
  #screenByScript: Map<string, string>;

  constructor(root: string, screens: readonly ScreenFiles[]) {
    this.root = Deno.realPathSync(root);
    this.#scripts = new Map(screens.map(({ name, scriptFile }) => [name, scriptFile]));
    this.#screenByScript = new Map(screens.map(({ name, scriptFile }) => [scriptFile, name]));
  }

  /** Changes whenever the answers of `ownerOf` may. */
  get fingerprint(): string {
    return JSON.stringify([...this.#scripts]);
  }

  get screenNames(): string[] {
    return [...this.#scripts.keys()];
  }

  idOf(path: string): string {
    const below = path.startsWith(this.root + sep)
      ? path.slice(this.root.length + 1)
      : relative(this.root, path);
    return below.replaceAll(sep, "/");
  }

  ownerOf(id: string): string | undefined {
    const folder = /^(?:Screens|modules)\/([^/]+)\//.exec(id)?.[1];
    return folder !== undefined && this.#scripts.has(folder) ? folder : this.#screenByScript.get(id);
  }

  /** The source of a screen's unit: it exports the script and the hooks module. */
  screenEntry(name: string): string {
    const script = this.#scripts.get(name);
    if (script === undefined) throw new UserError(`The project has no screen named "${name}" any more`);
    if (!statOrNull(join(this.root, script))) {
      throw new UserError(`The script of ${name} does not exist`, {
        at: { file: join(this.root, script) },
        fix:
          `\`vis add screen ${name}\` writes a new one. Or name another with \`vis edit ${name} script <file>\`.`,
      });
    }
    const hooks = findHooksModule(this.root, name);
    const exportAs = (alias: string, file: string) =>
      `export * as ${alias} from ${JSON.stringify(`./${file}`)};`;
    return exportAs("script", script) + (hooks ? exportAs("hooks", hooks) : "");
  }
}
