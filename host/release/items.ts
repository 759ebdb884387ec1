// What a person can choose to install. Pure, since the installer's page uses it too.
import type { Registry, ScreenEntry } from "../project/registry.ts";

/** The app with all of its tabs, under the project's title, or one screen that has a launcher. */
export interface Item {
  name: string;
  isHost: boolean;
  version: string;
  description: string;
  icon: string;
  group: string | null;
  /** Whether the installer ticks it at first. */
  isDefault: boolean;
  screens: ScreenEntry[];
}

/** A screen that a chosen one names, and that would not be installed. */
export interface UnmetNeed {
  /** `absent` is required, and not in this release. */
  kind: "requires" | "absent" | "suggests";
  screen: string;
  neededBy: string;
  /** The item that brings the screen. */
  item?: string;
  warning: string | null;
}

type Outline = Pick<Registry, "title" | "version" | "icon" | "screens" | "groups">;

export function itemsOf({ title, version, icon, screens, groups }: Outline): Item[] {
  // The app's own file is the launcher of a screen that is named like it.
  const hasLauncher = (screen: ScreenEntry) =>
    !screen.tabbed && screen.release && screen.name.toLowerCase() !== title.toLowerCase();
  const standalone = screens.filter(hasLauncher).map((screen): Item => {
    const group = groups.find((group) => group.screens.some(({ name }) => name === screen.name));
    return {
      name: screen.name,
      isHost: false,
      version: screen.version,
      description: screen.desc,
      icon: screen.icon ?? icon,
      group: group?.name ?? null,
      isDefault: group?.screens.find(({ name }) => name === screen.name)?.default ?? true,
      screens: [screen],
    };
  });
  const hosted = screens.filter((screen) => !hasLauncher(screen));
  if (hosted.length === 0) return standalone;
  const description = hosted.map((screen) => screen.name).join(", ");
  const host = { name: title, isHost: true, version, description, icon, group: null, isDefault: true };
  return [{ ...host, screens: hosted }, ...standalone];
}

/** The items that a title, group or screen stands for, or undefined where there is no such name. */
export function itemsNamed(name: string, registry: Outline): Item[] | undefined {
  const items = itemsOf(registry);
  if (name === registry.title) return items[0]?.isHost ? [items[0]] : items;
  const members = registry.groups.find((group) => group.name === name)?.screens;
  const screens = members?.filter((member) => member.default).map((member) => member.name) ?? [name];
  const found = items.filter((item) => item.screens.some((screen) => screens.includes(screen.name)));
  return members || found.length > 0 ? found : undefined;
}

export function unmetNeeds(items: Item[], chosen: ReadonlySet<string>): UnmetNeed[] {
  const providers = new Map(items.flatMap(({ name, screens }) => screens.map((each) => [each.name, name])));
  const isUnmet = (screen: string) => !chosen.has(providers.get(screen) ?? "");
  return items.filter((item) => chosen.has(item.name)).flatMap((item) => item.screens).flatMap(
    ({ name: neededBy, requires, suggests, warnMessage }) => [
      ...requires.filter(isUnmet).map((screen): UnmetNeed => {
        const item = providers.get(screen);
        return { kind: item ? "requires" : "absent", screen, neededBy, item, warning: warnMessage };
      }),
      ...suggests.filter((screen) => providers.has(screen) && isUnmet(screen) && !requires.includes(screen))
        .map((screen): UnmetNeed => {
          return { kind: "suggests", screen, neededBy, item: providers.get(screen), warning: null };
        }),
    ],
  );
}

/** The default screen if it is installed, and else the first one that is. */
export function firstScreen(items: Item[], installed: string[], defaultScreen: string | null): string | null {
  const names = items.filter((item) => installed.includes(item.name))
    .flatMap((item) => item.screens.map((screen) => screen.name));
  return defaultScreen !== null && names.includes(defaultScreen) ? defaultScreen : names[0] ?? null;
}
