// What all windows share. They all run in the first window's JavaScript, which lets a tab move with its state.
import { signal } from "@preact/signals";
import type { HostCalls, ProjectInfo, SavedLayout } from "../../host/desktop/protocol.ts";
import type { ScreenEntry } from "../../host/project/registry.ts";
import type { Peer } from "../live.ts";
import type { Root } from "./root.ts";
import type { Tab } from "./tab.ts";

export type Theme = "light" | "dark" | "system";

export const desktop = {
  project: signal({ title: "", screens: [] } as unknown as ProjectInfo),
  missingScreens: [] as string[],
  dataFolder: "",
  layout: { version: 1, windows: [], standalone: {} } as SavedLayout,
  windowSize: { width: 0, height: 0 },
  /** In order of creation. */
  roots: signal<Root[]>([]),
  tabs: signal<Tab[]>([]),
  activeRoot: signal<Root | undefined>(undefined),
  draggedTab: undefined as Tab | undefined,
  /** The tabs that are being asked whether they may go, newest last. */
  askingTabs: [] as Tab[],
  /** Whether the app runs from its project, and not from a release. */
  isProject: false,
  hasUpdates: false,
  projectFolder: "",
  denkitFolder: "",
  theme: signal<Theme>("system"),
  fps: signal(0),
  status: signal<string | undefined>(undefined),
  startsAtLogin: signal<boolean | undefined>(undefined),
  /** The CSS that the loaded units import, by unit. */
  styles: signal<Record<string, string>>({}),
  /** While tabs close for the app to end, the saved layout stays as it was. */
  isQuitting: false,
  hasEnded: signal(false),
  link: Promise.withResolvers<Peer>(),
};

export async function callHost<Name extends keyof HostCalls>(
  name: Name,
  ...args: Parameters<HostCalls[Name]>
): Promise<Awaited<ReturnType<HostCalls[Name]>>> {
  const peer = await desktop.link.promise;
  return await peer.call<ReturnType<HostCalls[Name]>>(name, ...args);
}

export function screenEntry(name: string | null | undefined): ScreenEntry | undefined {
  return desktop.project.peek().screens.find((screen) => screen.name === name);
}
