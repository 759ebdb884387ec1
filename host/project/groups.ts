import { UserError } from "../base/errors.ts";
import { suggestName } from "../base/suggest.ts";
import { requireTitle } from "./names.ts";
import { type GroupEntry, type Registry, requireScreen } from "./registry.ts";
import { editRegistry } from "./registry_edit.ts";

/** The path of keys to a group in the registry, or to one of its members. */
export function groupPath(group: string, screen?: string): string[] {
  return ["release_info", "groups", group, ...(screen === undefined ? [] : ["screens", screen])];
}

export function groupsOf({ groups }: Registry, screen: string): GroupEntry[] {
  return groups.filter((group) => group.screens.some((member) => member.name === screen));
}

export function addGroup(root: string, name: string, description = ""): void {
  editRegistry(root, (edit) => {
    requireTitle(name, "group");
    const fix = "Choose another name.";
    if (edit.has(groupPath(name))) throw new UserError(`The group ${name} already exists`, { fix });
    if (edit.has(["Screens", name])) throw new UserError(`${name} is the name of a screen`, { fix });
    edit.set(groupPath(name), { description, screens: {} });
  });
}

/** Removes a group. Its screens stay, in no group. */
export function removeGroup(root: string, name: string): void {
  editRegistry(root, (edit) => edit.remove(groupPath(requireGroup(edit.before, name).name)));
}

/** Moves a screen into a group. `isDefault` says whether the installer ticks it at first. */
export function assignToGroup(root: string, screen: string, group: string, isDefault = true): void {
  editRegistry(root, (edit) => {
    requireScreen(edit.before, screen);
    requireGroup(edit.before, group);
    for (const { name } of groupsOf(edit.before, screen)) {
      if (name !== group) edit.remove(groupPath(name, screen));
    }
    edit.set([...groupPath(group, screen), "default"], isDefault);
  });
}

/** Takes a screen out of its group, and returns the group's name. */
export function unassignFromGroup(root: string, screen: string): string {
  return editRegistry(root, (edit) => {
    const groups = requireGroupsOf(edit.before, screen);
    for (const { name } of groups) edit.remove(groupPath(name, screen));
    return groups[0].name;
  });
}

export function setGroupDefault(root: string, screen: string, isDefault: boolean): void {
  editRegistry(root, (edit) => {
    for (const { name } of requireGroupsOf(edit.before, screen)) {
      edit.set([...groupPath(name, screen), "default"], isDefault);
    }
  });
}

function requireGroup({ groups }: Registry, name: string): GroupEntry {
  const group = groups.find((entry) => entry.name === name);
  if (group) return group;
  const fix = groups.length > 0 ? suggestName(name, groups.map((entry) => entry.name)) : undefined;
  throw new UserError(`There is no group named "${name}"`, { fix: fix ?? "Create it with `vis group add`." });
}

function requireGroupsOf(registry: Registry, screen: string): GroupEntry[] {
  const groups = groupsOf(registry, screen);
  if (groups.length > 0) return groups;
  requireScreen(registry, screen);
  throw new UserError(`${screen} is in no group`, {
    fix: `Put it in one with \`vis group assign ${screen} <group>\`.`,
  });
}
