import { join } from "node:path";
import { assetPath } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { addScreen, type ScreenOptions } from "../project/add_screen.ts";
import { editScreen } from "../project/edit_screen.ts";
import {
  type GroupEntry,
  readRegistry,
  type Registry,
  REGISTRY_FILE,
  requireProjectRoot,
  requireScreen,
  resolveDocsUrl,
} from "../project/registry.ts";
import { editRegistry } from "../project/registry_edit.ts";
import { renameScreen } from "../project/rename_screen.ts";
import { Screen } from "./screen.ts";
import { Version } from "../project/version.ts";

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
export class Project {
  /** The project's folder. The other `p…` fields are the paths of its parts. */
  readonly pProject: string;
  readonly pVinfo: string;
  readonly pSinfo: string;
  readonly pScreens: string;
  readonly pModules: string;
  readonly pTemplates: string;
  readonly pIcons: string;
  readonly pImages: string;
  /** The folder of the files that ship with Denkit. */
  readonly pVis: string = assetPath(".");
  /** The screen that `setScreen` chose. */
  Screen: Screen | null = null;
  /** The only screen that counts as released, until `restoreAll`. It is never saved. */
  isolated: Screen | null = null;
  #registry: Registry;
  readonly #screens = new Map<string, Screen>();

  /** Opens the project that holds `folder`, by default the working directory. */
  constructor(folder?: string) {
    const root = this.pProject = requireProjectRoot(folder);
    this.pVinfo = join(root, ".VIS");
    this.pSinfo = join(root, REGISTRY_FILE);
    this.pScreens = join(root, "Screens");
    this.pModules = join(root, "modules");
    this.pTemplates = join(root, ".VIS", "Templates");
    this.pIcons = join(root, "Icons");
    this.pImages = join(root, "Images");
    this.#registry = readRegistry(root);
  }

  /** All of `project.json` as plain data, as of this object's last change or `refresh`. */
  get registry(): Registry {
    return this.#registry;
  }

  get title(): string {
    return this.#registry.title;
  }

  get Version(): Version {
    return new Version(this.#registry.version);
  }

  get company(): string | null {
    return this.#registry.company;
  }

  get copyright(): string | null {
    return this.#registry.copyright;
  }

  get defaultScreen(): string | null {
    return this.#registry.defaultScreen;
  }

  get defaultDocs(): string | null {
    return this.#registry.docs;
  }

  /** The default icon's name. */
  get dIcon(): string {
    return this.#registry.icon;
  }

  get distLocation(): string {
    return this.#registry.distLocation;
  }

  get hiddenImports(): string[] {
    return this.#registry.hiddenImports;
  }

  get hostScript(): string {
    return this.#registry.hostScript;
  }

  get groups(): GroupEntry[] {
    return this.#registry.groups;
  }

  get screenlist(): Screen[] {
    return this.#registry.screens.map(({ name }) => this.#screen(name));
  }

  /** Reads `project.json` again, after another program has changed it. */
  refresh(): void {
    this.#registry = readRegistry(this.pProject);
  }

  hasScreen(name: string): boolean {
    return this.#registry.screens.some((screen) => screen.name === name);
  }

  getScreen(name: string): Screen | null {
    return this.hasScreen(name) ? this.#screen(name) : null;
  }

  /** The screen of that name, which is created if it is missing. */
  verScreen(name: string, options?: ScreenOptions): Screen {
    return this.getScreen(name) ?? this.newScreen(name, options);
  }

  newScreen(name: string, options?: ScreenOptions): Screen {
    addScreen(this.pProject, name, options);
    this.refresh();
    return this.#screen(name);
  }

  setScreen(name: string): void {
    this.Screen = this.#screen(name);
  }

  setDefaultScreen(name: string): true {
    editRegistry(this.pProject, (edit) => edit.setDefaultScreen(requireScreen(edit.before, name).name));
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
    const text = new Version(String(version)).toString();
    editRegistry(this.pProject, (edit) => edit.set(["metadata", "version"], text));
    return this.#saved();
  }

  /** Opens a screen with arguments. The host is started if it is not running. */
  async load(name: string, ...args: string[]): Promise<void> {
    await this.#screen(name).load(...args);
  }

  async open(name: string, { args = [] }: { args?: string[] } = {}): Promise<void> {
    await this.load(name, ...args);
  }

  /** Closes the screen that `setScreen` chose, and opens it again. */
  async reload(): Promise<void> {
    if (!this.Screen) throw new UserError("No screen is chosen", { fix: "Call setScreen(name) first." });
    await this.Screen.reload();
  }

  /** The title, the screen that `setScreen` chose, and the project's version. */
  getInfo(): string {
    return [this.title, this.Screen?.name, this.#registry.version].filter(Boolean).join(" ");
  }

  resolveDocsUrl(screenName: string | undefined = this.Screen?.name): string | null {
    return resolveDocsUrl(this.#registry, screenName);
  }

  /** Undoes a screen's `isolate`. */
  restoreAll(): void {
    this.isolated = null;
  }

  #screen(name: string): Screen {
    requireScreen(this.#registry, name);
    if (!this.#screens.has(name)) this.#screens.set(name, new Screen(this, name));
    return this.#screens.get(name)!;
  }

  #saved(): true {
    this.refresh();
    return true;
  }
}
