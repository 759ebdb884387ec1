// Which screens a release holds, and the registry that describes only those.
import { type Problem, UserError } from "../base/errors.ts";
import { suggestName } from "../base/suggest.ts";
import { type Registry, requireScreen } from "../project/registry.ts";

export interface Subset {
  groups?: string[];
  screens?: string[];
  /** The one screen of `vis release screen`. It gets a launcher even if its `release` is false. */
  only?: string;
}

export function subsetOf(registry: Registry, subset: Subset, warnings: Problem[]): Registry {
  const names = chosenNames(registry, subset, warnings);
  const isKept = (name: string) => names.has(name);
  const screens = registry.screens.filter(({ name }) => isKept(name)).map((screen) => {
    return { ...screen, release: screen.release || !!subset.only, suggests: screen.suggests.filter(isKept) };
  });
  if (screens.length === 0) {
    throw new UserError("There is no screen to release", {
      why: warnings.map(({ message }) => `${message}.`).join(" ") || undefined,
      fix: registry.screens.length > 0
        ? "Name a screen, or a group that has members. `vis group list` shows them."
        : "Add one with `vis add screen Home`.",
    });
  }
  for (const { name, requires } of screens) {
    for (const missing of requires.filter((required) => !isKept(required))) {
      warnings.push({ message: `${name} requires ${missing}, which is not in this release` });
    }
  }
  const groups = registry.groups
    .map((group) => ({ ...group, screens: group.screens.filter(({ name }) => isKept(name)) }))
    .filter((group) => group.screens.length > 0);
  const defaultScreen = isKept(registry.defaultScreen ?? "") ? registry.defaultScreen : screens[0].name;
  return { ...registry, screens, groups, defaultScreen };
}

function chosenNames(
  registry: Registry,
  { groups, screens, only }: Subset,
  warnings: Problem[],
): Set<string> {
  const all = registry.screens.map(({ name }) => name);
  if (only !== undefined) return new Set([requireScreen(registry, only).name]);
  if (!groups && !screens) return new Set(all);
  const known = (kind: string, typed: string[] = [], names: string[]) =>
    typed.filter((name) => {
      if (names.includes(name)) return true;
      warnings.push({ message: `There is no ${kind} named "${name}"`, fix: suggestName(name, names) });
    });
  const groupNames = known("group", groups, registry.groups.map(({ name }) => name));
  const members = registry.groups.filter(({ name }) => groupNames.includes(name))
    .flatMap((group) => group.screens.map(({ name }) => name));
  return new Set([...members, ...known("screen", screens, all)].filter((name) => all.includes(name)));
}

/** `project.json` for a release. It is written afresh, since the author's other keys may hold anything. */
export function releasedRegistryText(registry: Registry): string {
  const byName = <Entry extends { name: string }>(entries: Entry[], fields: (entry: Entry) => object) =>
    Object.fromEntries(entries.map((entry) => [entry.name, fields(entry)]));
  const { title, icon, docs, company, copyright, version } = registry;
  const project = {
    Screens: byName(registry.screens, (screen) => {
      const { release, icon, desc, version, current, tabbed, docs, requires, suggests } = screen;
      return {
        ...{ release, icon, desc, version, current, tabbed, docs, requires, suggests },
        single_instance: screen.singleInstance,
        warn_message: screen.warnMessage,
        host_menubar: screen.hostMenubar,
      };
    }),
    defaults: {
      icon,
      docs,
      default_screen: registry.defaultScreen,
      uninstaller_icon: registry.uninstallerIcon,
      tab_bar_position: registry.tabBarPosition,
      max_tabs: registry.maxTabs,
    },
    metadata: { company, copyright, version, installer_icon: registry.installerIcon },
    release_info: {
      groups: byName(registry.groups, ({ description, screens }) => {
        return { description, screens: byName(screens, (member) => ({ default: member.default })) };
      }),
    },
    host: { script: registry.hostScript },
  };
  return `${JSON.stringify({ [title]: project }, null, 4)}\n`;
}
