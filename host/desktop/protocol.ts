// What the host and its page say to each other. Types only.
import type { Problem, SourceLocation } from "../base/errors.ts";
import type { PROJECT_ACTIONS } from "../project/edit_project.ts";
import type { ProjectInfo } from "../project/vinfo.ts";
import type { Paper, WindowState } from "../window/window_control.ts";

/** What a second launch or a script asks of the host. Without a screen, `open` means the default one. */
export type HostRequest =
  | OpenRequest
  | { action: "close"; screen: string }
  | { action: "quit"; force?: boolean };

export interface OpenRequest {
  action: "open";
  screen?: string;
  args: string[];
}

export type { ProjectInfo };
export type ProjectActions = typeof PROJECT_ACTIONS;

export interface BrowserUnit {
  hash: string;
  /** Changes with the unit and with all that it imports. */
  version: string;
  /** Left out where the page has it already. */
  code?: string;
  css: string;
  serverImports: string[];
  /** How often the server code behind it has started afresh. It may hold what the old code gave, such as an error. */
  serverReloads: number;
}

/** A unit with all that it imports, by id, or the reasons why it cannot be built. */
export type Bundle = { units: Record<string, BrowserUnit> } | { problems: Problem[] };

export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface SavedWindow {
  rect: Rect;
  /** The screen of each panel of `dock`, by the panel's id. */
  screens: Record<string, string>;
  dock: unknown;
}

/** `layout.json`, which the page writes and reads. */
export interface SavedLayout {
  version: 1;
  theme?: "light" | "dark";
  windows: SavedWindow[];
  /** Where each standalone screen's window was. */
  standalone: Record<string, Rect>;
}

export interface PageData {
  project: ProjectInfo;
  missingScreens: string[];
  dataFolder: string;
  /** Whether the app runs from its project, and not from a release. */
  isProject: boolean;
  hasUpdates: boolean;
  projectFolder: string;
  denkitFolder: string;
  /** How the system writes dates and numbers, such as "de-AT". */
  locale?: string;
  windowSize: { width: number; height: number };
  hostScript?: string;
  layout: SavedLayout;
  /** What the launch asked for. A reloaded page has none. */
  request?: OpenRequest;
  /** The code of what opens first, so that it need not wait for the live channel. */
  bundles: Record<string, Bundle>;
}

export interface FolderEntry {
  name: string;
  isFolder: boolean;
  bytes?: number;
  changedMs?: number;
}

export interface Place {
  name: string;
  path: string;
}

export interface FolderListing {
  path: string;
  /** Null at the top. */
  parent: string | null;
  entries: FolderEntry[];
  isCut: boolean;
}

export interface PathInfo {
  path: string;
  kind: "file" | "folder" | "new" | "unreachable";
  whyNotWritable?: string;
}

/** A newer version that has been fetched. */
export interface UpdateOffer {
  version: string;
  note: string | null;
  /** Tells it from any other of that version. */
  id: string;
}

/** What the page may call. */
export interface HostCalls {
  ready(): void;
  bundle(id: string, knownHashes: string[]): Promise<Bundle>;
  callServer(file: string, name: string, args: unknown[]): Promise<unknown>;
  locate(stack: string): Promise<SourceLocation | undefined>;
  saveLayout(layout: SavedLayout): void;
  exit(reason: "quit" | "lastWindow"): void;
  takeOverClosing(windowName: string): Promise<boolean>;
  raiseWindow(windowName: string): Promise<boolean>;
  setWindowState(windowName: string, state: WindowState): Promise<boolean>;
  openUrl(url: string): boolean;
  notify(title: string, message: string): Promise<boolean>;
  /** Undefined where the app cannot. */
  startsAtLogin(): Promise<boolean | undefined>;
  setStartAtLogin(enabled: boolean): Promise<void>;
  listFolder(path?: string): Promise<FolderListing>;
  inspectPath(folder: string, name: string): PathInfo;
  listPlaces(): Place[];
  makeFolder(parent: string, name: string): string;
  checkForUpdate(): Promise<UpdateOffer | undefined>;
  restartOnExit(restarts: boolean): void;
  /** These three give the whole path of the file. */
  saveLog(path: string): string;
  writeDocument(path: string, text: string): string;
  savePdf(windowName: string, path: string, paper: Paper): Promise<string>;
  actOnProject(
    name: keyof ProjectActions,
    args: unknown[],
  ): Promise<{ result: unknown; project: ProjectInfo }>;
}

/** What the host may call. */
export interface PageCalls {
  /** False where a screen refused to close. */
  request(request: HostRequest): Promise<boolean>;
  changed(project: ProjectInfo, changedServerFiles: string[]): void;
  broadcast(topic: string, value: unknown): void;
  problem(text: string): void;
  updateReady(update: UpdateOffer): void;
  /** Whether there are tabs, and none of them can show its screen. */
  hasFailed(): boolean;
  /** Asks every tab about its unsaved work, and closes none. */
  mayCloseAll(): Promise<boolean>;
}
