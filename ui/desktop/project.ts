// `root.Project`: the project as a screen sees it. What changes its files goes through the host.
import type { ProjectActions } from "../../host/desktop/protocol.ts";
import type { ScreenOptions } from "../../host/project/add_screen.ts";
import type { Version } from "../../host/project/version.ts";
import { ProjectFacts, ScreenFacts } from "../../host/project/vinfo.ts";
import { host } from "./host.ts";
import type { OpenOptions } from "./navigation.ts";
import { tabAtWork } from "./owner.ts";
import { sendNotification } from "./services.ts";
import { callHost, desktop } from "./state.ts";
import type { Tab } from "./tab.ts";

/** The running app's project. Its methods that edit files give promises, and throw in a release. */
export class RunningProject extends ProjectFacts<RunningScreen> {
  readonly #ownTab: () => Tab | undefined;
  readonly #screens = new Map<string, RunningScreen>();
  #chosen?: { name: string | undefined; inTab: Tab | undefined };

  constructor(ownTab: () => Tab | undefined = () => tabAtWork() ?? host.activeTab) {
    super({ folder: desktop.projectFolder, denkitFolder: desktop.denkitFolder, read: () => host.project });
    this.#ownTab = ownTab;
  }

  /** The calling screen, or the one that it chose with `setScreen`. */
  get Screen(): RunningScreen | null {
    const tab = this.#ownTab();
    return this.getScreen(
      (this.#chosen && this.#chosen.inTab === tab ? this.#chosen.name : tab?.screen) ?? "",
    );
  }

  set Screen(screen: RunningScreen | null) {
    this.#chosen = { name: screen?.name, inTab: this.#ownTab() };
  }

  get activeScreenName(): string | null {
    return host.activeTab?.screen ?? null;
  }

  /** Opens a screen, as `host.open` does. The caller stays open, whatever `stayOpen` says. */
  open(name: string, options: OpenOptions & { stayOpen?: boolean } = {}): Promise<Tab | undefined> {
    return host.open(this.entryOf(name).name, options);
  }

  /** Opens a screen with arguments. */
  load(name: string, ...args: string[]): Promise<Tab | undefined> {
    return this.open(name, { args });
  }

  /** Starts `Screen` again, unless it or its user objects. */
  async reload(): Promise<void> {
    const [tab, screen] = [this.#ownTab(), this.Screen];
    await (tab?.screen === screen?.name ? tab?.refresh() : screen?.reload());
  }

  /** The screen of that name, which is created if it is missing. */
  async verScreen(name: string, options?: ScreenOptions): Promise<RunningScreen> {
    return this.getScreen(name) ?? await this.newScreen(name, options);
  }

  async newScreen(name: string, options?: ScreenOptions): Promise<RunningScreen> {
    await act("addScreen", name, options);
    return this.screenNamed(name);
  }

  setDefaultScreen(name: string): Promise<true> {
    return act("setDefaultScreen", name).then(saved);
  }

  renameScreen(from: string, to: string): Promise<true> {
    return act("renameScreen", from, to).then(saved);
  }

  /** Sets an attribute as `vis edit` does. */
  editScreen(
    name: string,
    attribute: string,
    value: string | boolean | Version | string[] | null,
  ): Promise<true> {
    return act("editScreen", name, attribute, String(value ?? "")).then(saved);
  }

  setVersion(version: Version | string): Promise<true> {
    return act("setVersion", String(version)).then(saved);
  }

  protected screenNamed(name: string): RunningScreen {
    this.entryOf(name);
    if (!this.#screens.has(name)) this.#screens.set(name, new RunningScreen(this, name));
    return this.#screens.get(name)!;
  }
}

/** One screen of the running app, from `root.Project.getScreen(name)`. */
export class RunningScreen extends ScreenFacts {
  constructor(readonly project: RunningProject, name: string) {
    super(project, name);
  }

  /** Opens the screen with arguments. */
  load(...args: string[]): Promise<Tab | undefined> {
    return this.project.load(this.name, ...args);
  }

  /** Closes its first tab. False where there is none, or it objects. */
  close(): Promise<boolean> {
    return host.close(this.name);
  }

  /** Starts its first tab again, or opens one. */
  async reload(): Promise<void> {
    await (host.tabs.find((tab) => tab.screen === this.name)?.refresh() ?? this.load());
  }

  sendNotification(message: string): Promise<void> {
    return sendNotification(message, { title: `${this.title}: ${this.name}` });
  }

  /** Creates `f_<name>.tsx` and `m_<name>.ts`, and stitches them in. */
  async addElement(name: string): Promise<void> {
    await act("addScreen", this.name, { elements: [name] });
  }

  async addMenu(name: string): Promise<void> {
    await act("addScreen", this.name, { menu: name });
  }

  /** Links the screen's `f_*` and `m_*` files into its script, and gives their paths. */
  async stitch(): Promise<string[]> {
    return (await act("stitchScreen", this.name)).linked;
  }

  /** The files in `Screens/` and `modules/` that its script imports. */
  getModules(script: string = this.entry.scriptFile): Promise<string[]> {
    return act("modulesOf", script);
  }
}

const saved = () => true as const;

async function act<Name extends keyof ProjectActions>(
  name: Name,
  ...args: ProjectActions[Name] extends (root: string, ...rest: infer Rest) => unknown ? Rest : never
): Promise<ReturnType<ProjectActions[Name]>> {
  const { result, project } = await callHost("actOnProject", name, args);
  desktop.project.value = project;
  return result as ReturnType<ProjectActions[Name]>;
}
