import { join, posix } from "node:path";
import { selfCommand } from "../base/assets.ts";
import { UserError } from "../base/errors.ts";
import { statOrNull } from "../base/files.ts";
import { readTextFile } from "../base/text_file.ts";
import { projectInstance } from "../desktop/app_folders.ts";
import { askHost, readHostAddress } from "../desktop/instance.ts";
import { CLOSE_PREFIX, sendToHost } from "../desktop/ipc.ts";
import { notify } from "../desktop/notify.ts";
import { addScreen } from "../project/add_screen.ts";
import type { Project } from "./project.ts";
import { requireScreen, type ScreenEntry } from "../project/registry.ts";
import { stitchScreen } from "../project/stitch.ts";
import { Version } from "../project/version.ts";

const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?\s*["'](\.\.?\/[^"'\r\n]+)["']/g;
const IMPLIED_ENDINGS = ["", ".ts", ".tsx", ".js", ".jsx", "/index.ts", "/index.tsx"];

/** One screen of a project, from `project.getScreen(name)`. Its attributes follow the project's changes. */
export class Screen {
  constructor(readonly project: Project, readonly name: string) {}

  /** All of the screen's attributes as plain data. */
  get entry(): ScreenEntry {
    return requireScreen(this.project.registry, this.name);
  }

  get script(): string {
    return this.entry.script;
  }

  get release(): boolean {
    return this.entry.release && (this.project.isolated ?? this) === this;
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
    return join(this.project.pScreens, this.name);
  }

  /** The folder of its modules. */
  get mPath(): string {
    return join(this.project.pModules, this.name);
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
    const root = this.project.pProject;
    const found = new Set([script]);
    for (const file of found) {
      if (!/\.[jt]sx?$/.test(file)) continue;
      for (const [, specifier] of readTextFile(join(root, file)).text.matchAll(RELATIVE_IMPORT)) {
        const path = IMPLIED_ENDINGS.map((ending) => posix.join(posix.dirname(file), specifier + ending))
          .find((candidate) => statOrNull(join(root, candidate))?.isFile);
        if (path) found.add(path);
      }
    }
    return [...found].filter((file) => file !== script && /^(Screens|modules)\//.test(file)).sort();
  }

  /** Makes every other screen's `release` read false, until the project's `restoreAll`. */
  isolate(): void {
    this.project.isolated = this;
  }

  /** Shows a desktop notification. False where the system cannot. */
  sendNotification(message: string): Promise<boolean> {
    return notify(`${this.project.title}: ${this.name}`, message);
  }
}
