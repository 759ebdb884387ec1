// What a project and its screens tell about themselves, the same in a script and in the browser.
import { UserError } from "../base/user_error.ts";
import { suggestName } from "../base/suggest.ts";
import type { GroupEntry, Registry, ScreenEntry } from "./registry.ts";
import { Version } from "./version.ts";

/** The part of the registry that screens see. */
export type ProjectInfo =
  & Pick<Registry, "title" | "screens" | "defaultScreen" | "icon" | "docs" | "tabBarPosition" | "maxTabs">
  & Pick<Registry, "company" | "copyright" | "version">
  & Pick<Registry, "distLocation" | "hiddenImports" | "hostScript" | "groups">;

export interface ProjectSource {
  folder: string;
  denkitFolder: string;
  read(): ProjectInfo;
}

/** The fields that a `Project` and a `Screen` share. */
export class VInfo {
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
  readonly pVis: string;
  readonly #source: ProjectSource;

  constructor(source: ProjectSource | VInfo) {
    const { folder, denkitFolder } = this.#source = source instanceof VInfo ? source.#source : source;
    this.pProject = folder;
    this.pVinfo = this.pathOf(".VIS");
    this.pSinfo = this.pathOf(".VIS", "project.json");
    this.pScreens = this.pathOf("Screens");
    this.pModules = this.pathOf("modules");
    this.pTemplates = this.pathOf(".VIS", "Templates");
    this.pIcons = this.pathOf("Icons");
    this.pImages = this.pathOf("Images");
    this.pVis = denkitFolder;
  }

  get title(): string {
    return this.info.title;
  }

  get Version(): Version {
    return new Version(this.info.version);
  }

  get company(): string | null {
    return this.info.company;
  }

  get copyright(): string | null {
    return this.info.copyright;
  }

  get defaultScreen(): string | null {
    return this.info.defaultScreen;
  }

  protected get info(): ProjectInfo {
    return this.#source.read();
  }

  protected entryOf(name: string): ScreenEntry {
    return requireScreen(this.info, name);
  }

  protected pathOf(...names: string[]): string {
    return [this.pProject.replace(/[\\/]$/, ""), ...names].join(this.pProject.startsWith("/") ? "/" : "\\");
  }
}

/** All of a `Project` that only reads. */
export abstract class ProjectFacts<Screen extends ScreenFacts> extends VInfo {
  /** The screen that `setScreen` chose. */
  abstract Screen: Screen | null;

  get defaultDocs(): string | null {
    return this.info.docs;
  }

  /** The default icon's name. */
  get dIcon(): string {
    return this.info.icon;
  }

  get distLocation(): string {
    return this.info.distLocation;
  }

  get hiddenImports(): string[] {
    return this.info.hiddenImports;
  }

  get hostScript(): string {
    return this.info.hostScript;
  }

  get groups(): GroupEntry[] {
    return this.info.groups;
  }

  get screenlist(): Screen[] {
    return this.info.screens.map(({ name }) => this.screenNamed(name));
  }

  hasScreen(name: string): boolean {
    return this.info.screens.some((screen) => screen.name === name);
  }

  getScreen(name: string): Screen | null {
    return this.hasScreen(name) ? this.screenNamed(name) : null;
  }

  setScreen(name: string): void {
    this.Screen = this.screenNamed(name);
  }

  /** The title, the chosen screen, and the project's version. */
  getInfo(): string {
    return [this.title, this.Screen?.name, this.info.version].filter(Boolean).join(" ");
  }

  /** A screen's documentation address, or else the project's. */
  resolveDocsUrl(screenName: string | undefined = this.Screen?.name): string | null {
    return resolveDocsUrl(this.info, screenName);
  }

  /** Throws where there is none. */
  protected abstract screenNamed(name: string): Screen;
}

/** All of a `Screen` that only reads. Its attributes follow the project's changes. */
export class ScreenFacts extends VInfo {
  constructor(project: VInfo, readonly name: string) {
    super(project);
  }

  /** All of the screen's attributes as plain data. */
  get entry(): ScreenEntry {
    return this.entryOf(this.name);
  }

  get script(): string {
    return this.entry.script;
  }

  get release(): boolean {
    return this.entry.release;
  }

  get icon(): string | null {
    return this.entry.icon;
  }

  get desc(): string {
    return this.entry.desc;
  }

  get docs(): string | null {
    return this.entry.docs;
  }

  get sVersion(): Version {
    return new Version(this.entry.version);
  }

  get tabbed(): boolean {
    return this.entry.tabbed;
  }

  get singleInstance(): boolean {
    return this.entry.singleInstance;
  }

  /** The folder of its elements. */
  get path(): string {
    return this.pathOf("Screens", this.name);
  }

  /** The folder of its modules. */
  get mPath(): string {
    return this.pathOf("modules", this.name);
  }
}

/** The screen of that name, or an error that suggests the nearest. */
export function requireScreen({ screens, title }: ProjectInfo, name: string): ScreenEntry {
  const screen = screens.find((entry) => entry.name === name);
  if (screen) return screen;
  throw new UserError(`${title} has no screen named "${name}"`, {
    fix: suggestName(name, screens.map((entry) => entry.name)),
  });
}

/** A screen's documentation address, or else the project's. */
export function resolveDocsUrl({ screens, docs }: ProjectInfo, screenName?: string | null): string | null {
  return screens.find((entry) => entry.name === screenName)?.docs ?? docs;
}
