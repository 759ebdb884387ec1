// What the installer and its page say to each other. Types only.
import type { Problem } from "../base/errors.ts";
import type { HostCalls } from "../desktop/protocol.ts";
import type { InstallProgress, InstallRequest, InstallResult } from "./install.ts";
import type { Item } from "./items.ts";
import type { UninstallRequest, UninstallResult } from "./uninstall.ts";

export type { InstallProgress };

export interface InstallerData {
  mode: "install" | "uninstall";
  title: string;
  version: string;
  company: string | null;
  icons: { install: string; uninstall: string };
  license: string | null;
  note: string | null;
  items: Item[];
  groups: { name: string; description: string }[];
  folder: string;
  /** What the command line chose. Without it the items' defaults hold. */
  chosen?: string[];
  dataFolder: string;
}

export interface FolderState {
  /** Absolute. */
  folder: string;
  /** Of the copy that is installed there. */
  version?: string;
  installed: string[];
  /** The items to tick at first, where there is such a copy. */
  suggested?: string[];
  isDowngrade: boolean;
}

export type Outcome<Result> = { result: Result } | { problem: Problem; isRunning: boolean };

export interface InstallerCalls
  extends Pick<HostCalls, "listFolder" | "inspectPath" | "listPlaces" | "makeFolder"> {
  inspectFolder(folder: string): Promise<Outcome<FolderState>>;
  install(request: InstallRequest): Promise<Outcome<InstallResult>>;
  uninstall(request: UninstallRequest): Promise<Outcome<UninstallResult>>;
  verify(folder: string): Promise<Outcome<{ version: string; faults: string[] }>>;
  /** Closes the window, and then starts what was installed if asked to. */
  close(launch: boolean): void;
}
