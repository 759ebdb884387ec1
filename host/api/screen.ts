import { selfCommand } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { projectInstance } from "../desktop/app_folders.ts";
import { askHost, readHostAddress } from "../desktop/instance.ts";
import { CLOSE_PREFIX, sendToHost } from "../desktop/ipc.ts";
import { notify } from "../desktop/notify.ts";
import { PROJECT_ACTIONS } from "../project/edit_project.ts";
import { ScreenFacts } from "../project/vinfo.ts";
import type { Project } from "./project.ts";

const { addScreen, modulesOf, stitchScreen } = PROJECT_ACTIONS;

/** One screen of a project, from `project.getScreen(name)`. Its attributes follow the project's changes. */
export class Screen extends ScreenFacts {
  constructor(readonly project: Project, name: string) {
    super(project, name);
  }

  override get release(): boolean {
    return this.entry.release && (this.project.isolated ?? this) === this;
  }

  /** Opens the screen with arguments. The host is started if it is not running. */
  async load(...args: string[]): Promise<void> {
    const { title, pProject } = this.project;
    const address = readHostAddress(projectInstance(title));
    if (address && await askHost(address, { action: "open", screen: this.name, args })) return;
    const [program, ...command] = [...selfCommand(), "vis", title, this.name, ...args];
    const options = { args: command, cwd: pProject, stdin: "null", stdout: "inherit" } as const;
    const output = await new Deno.Command(program, options).output();
    if (!output.success) throw new UserError(new TextDecoder().decode(output.stderr).trim());
  }

  /** Asks the host to close the screen. False if no host is running. */
  close(): Promise<boolean> {
    return sendToHost(this.project.title, CLOSE_PREFIX + this.name);
  }

  /** Opens the screen afresh, in place of its first tab. */
  async reload(): Promise<void> {
    const address = readHostAddress(projectInstance(this.project.title));
    if (address) await askHost(address, { action: "close", screen: this.name });
    await this.load();
  }

  /** Creates `f_<name>.tsx` and `m_<name>.ts`, and stitches them in. */
  addElement(name: string): void {
    addScreen(this.project.pProject, this.name, { elements: [name] });
  }

  addMenu(name: string): void {
    addScreen(this.project.pProject, this.name, { menu: name });
  }

  /** Links the screen's `f_*` and `m_*` files into its script, and returns their paths. */
  stitch(): string[] {
    return stitchScreen(this.project.pProject, this.name).linked;
  }

  /** The files in `Screens/` and `modules/` that a script imports, directly or through others. */
  getModules(script: string = this.entry.scriptFile): string[] {
    return modulesOf(this.pProject, script);
  }

  /** Makes every other screen's `release` read false, until the project's `restoreAll`. */
  isolate(): void {
    this.project.isolated = this;
  }

  /** Undoes `isolate`. */
  restoreAll(): void {
    this.project.restoreAll();
  }

  /** Shows a desktop notification. False where the system cannot. */
  sendNotification(message: string): Promise<boolean> {
    return notify(`${this.project.title}: ${this.name}`, message);
  }
}
