import { assetPath } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import type { ScreenOptions } from "../project/add_screen.ts";
import { PROJECT_ACTIONS } from "../project/edit_project.ts";
import { readRegistry, type Registry, requireProjectRoot } from "../project/registry.ts";
import type { Version } from "../project/version.ts";
import { ProjectFacts } from "../project/vinfo.ts";
import { Screen } from "./screen.ts";

const { addScreen, editScreen, renameScreen, setDefaultScreen, setVersion } = PROJECT_ACTIONS;

/**
 * A VIS project, for scripts and server files. Its changes are saved at once. One that cannot be made throws.
 *
 * @example
 * ```ts
 * const project = new Project();
 * project.editScreen("Orders", "single_instance", true);
 * await project.open("Orders", { args: ["--load", "1042"] });
 * ```
 */
export class Project extends ProjectFacts<Screen> {
  Screen: Screen | null = null;
  /** The only screen that counts as released, until `restoreAll`. It is never saved. */
  isolated: Screen | null = null;
  #registry: Registry;
  readonly #screens = new Map<string, Screen>();

  /** Opens the project that holds `folder`, by default the working directory. */
  constructor(folder?: string) {
    const root = requireProjectRoot(folder);
    super({ folder: root, denkitFolder: assetPath("."), read: () => this.#registry });
    this.#registry = readRegistry(root);
  }

  /** All of `project.json` as plain data, as of this object's last change or `refresh`. */
  get registry(): Registry {
    return this.#registry;
  }

  /** Reads `project.json` again, after another program has changed it. */
  refresh(): void {
    this.#registry = readRegistry(this.pProject);
  }

  /** The screen of that name, which is created if it is missing. */
  verScreen(name: string, options?: ScreenOptions): Screen {
    return this.getScreen(name) ?? this.newScreen(name, options);
  }

  newScreen(name: string, options?: ScreenOptions): Screen {
    addScreen(this.pProject, name, options);
    this.refresh();
    return this.screenNamed(name);
  }

  setDefaultScreen(name: string): true {
    setDefaultScreen(this.pProject, name);
    return this.#saved();
  }

  renameScreen(from: string, to: string): true {
    renameScreen(this.pProject, from, to);
    const screen = this.#screens.get(from);
    if (screen) this.#screens.set(to, Object.assign(screen, { name: to }));
    this.#screens.delete(from);
    return this.#saved();
  }

  /** Sets an attribute as `vis edit` does. */
  editScreen(name: string, attribute: string, value: string | boolean | Version | string[] | null): true {
    editScreen(this.pProject, name, attribute, String(value ?? ""));
    return this.#saved();
  }

  /** Saves the project's version: `project.setVersion(project.Version.minor())`. */
  setVersion(version: Version | string): true {
    setVersion(this.pProject, String(version));
    return this.#saved();
  }

  /** Opens a screen with arguments. The host is started if it is not running. */
  async load(name: string, ...args: string[]): Promise<void> {
    await this.screenNamed(name).load(...args);
  }

  async open(name: string, { args = [] }: { args?: string[] } = {}): Promise<void> {
    await this.load(name, ...args);
  }

  /** Closes the screen that `setScreen` chose, and opens it again. */
  async reload(): Promise<void> {
    if (!this.Screen) throw new UserError("No screen is chosen", { fix: "Call setScreen(name) first." });
    await this.Screen.reload();
  }

  /** Undoes a screen's `isolate`. */
  restoreAll(): void {
    this.isolated = null;
  }

  protected screenNamed(name: string): Screen {
    this.entryOf(name);
    if (!this.#screens.has(name)) this.#screens.set(name, new Screen(this, name));
    return this.#screens.get(name)!;
  }

  #saved(): true {
    this.refresh();
    return true;
  }
}
