// What the host and its page say to each other. Types only.
import type { Problem, SourceLocation } from "../base/errors.ts";
import type { Registry } from "../project/registry.ts";
import type { WindowState } from "../window/window_control.ts";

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

/** The part of the registry that screens see. */
export type ProjectInfo =
  & Pick<Registry, "title" | "screens" | "defaultScreen" | "icon" | "docs" | "tabBarPosition" | "maxTabs">
  & Pick<Registry, "company" | "copyright" | "version">;

export interface BrowserUnit {
  hash: string;
  /** Changes with the unit and with all that it imports. */
  version: string;
  /** Left out where the page has it already. */
  code?: string;
  css: string;
  serverImports: string[];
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
  windowSize: { width: number; height: number };
  hostScript?: string;
  layout: SavedLayout;
  /** What the launch asked for. A reloaded page has none. */
  request?: OpenRequest;
  /** The code of what opens first, so that it need not wait for the live channel. */
  bundles: Record<string, Bundle>;
}

export interface FolderListing {
  path: string;
  /** Null at the top. */
  parent: string | null;
  entries: { name: string; isFolder: boolean }[];
  isCut: boolean;
}

export interface PathInfo {
  path: string;
  kind: "file" | "folder" | "new" | "unreachable";
}

/** What the page may call. */
export interface HostCalls {
  ready(): void;
  bundle(id: string, knownHashes: string[]): Promise<Bundle>;
  callServer(file: string, name: string, args: unknown[]): Promise<unknown>;
  locate(stack: string): Promise<SourceLocation | undefined>;
  saveLayout(layout: SavedLayout): void;
  exit(): void;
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
}

/** What the host may call. */
export interface PageCalls {
  /** False where a screen refused to close. */
  request(request: HostRequest): Promise<boolean>;
  changed(project: ProjectInfo, changedServerFiles: string[]): void;
  broadcast(topic: string, value: unknown): void;
  problem(text: string): void;
}
