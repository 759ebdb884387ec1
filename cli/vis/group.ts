import type { Command } from "commander";
import { withExamples } from "../commands.ts";
import { projectRegistry, projectRoot, withScreenExamples } from "./shared.ts";

const loadGroups = () => import("../../host/project/groups.ts");
const parseBoolean = async (text: string) => (await import("../../host/project/names.ts")).parseBoolean(text);
const offNote = (isDefault: boolean) => isDefault ? "" : " [off by default]";

export function addGroupCommand(program: Command): void {
  const group = program.command("group").alias("g").description(
    "Bundle screens under one box in the installer",
  );
  withExamples(group, 'vis group add Core "Everyday screens"', "vis group assign Orders Core");

  const add = group.command("add").alias("a").description("Create an empty group")
    .argument("<group>").argument("[description...]")
    .action(async (name: string, words: string[]) => {
      (await loadGroups()).addGroup(await projectRoot(), name, words.join(" "));
      console.log(`Added the group ${name}`);
    });
  withExamples(add, 'vis group add Core "Everyday screens"');

  const remove = group.command("remove").alias("r").description("Remove a group, and keep its screens")
    .argument("<group>")
    .action(async (name: string) => {
      (await loadGroups()).removeGroup(await projectRoot(), name);
      console.log(`Removed the group ${name}`);
    });
  withExamples(remove, "vis group remove Core");

  const assign = group.command("assign").description("Move a screen into a group")
    .argument("<screen>").argument("<group>").argument("[ticked]", "whether the installer ticks it", "true")
    .action(async (screen: string, name: string, ticked: string) => {
      const isDefault = await parseBoolean(ticked);
      (await loadGroups()).assignToGroup(await projectRoot(), screen, name, isDefault);
      console.log(`${screen} is in ${name}${offNote(isDefault)}`);
    });
  withScreenExamples(assign, "vis group assign <screen> Core", "vis group assign <screen> Core false");

  const unassign = group.command("unassign").alias("u").description("Take a screen out of its group")
    .argument("<screen>")
    .action(async (screen: string) => {
      console.log(`${screen} left ${(await loadGroups()).unassignFromGroup(await projectRoot(), screen)}`);
    });
  withScreenExamples(unassign, "vis group unassign <screen>");

  const setDefault = group.command("default").alias("d").description(
    "Say whether the installer ticks a member",
  )
    .argument("<screen>").argument("<ticked>", "true or false")
    .action(async (screen: string, ticked: string) => {
      const isDefault = await parseBoolean(ticked);
      (await loadGroups()).setGroupDefault(await projectRoot(), screen, isDefault);
      console.log(`${screen} is ${isDefault ? "on" : "off"} by default`);
    });
  withScreenExamples(setDefault, "vis group default <screen> false");

  const list = group.command("list").alias("l").description("Print each group and its members").action(
    listGroups,
  );
  withExamples(list, "vis group list");
}

async function listGroups(): Promise<void> {
  const { groups } = await projectRegistry();
  if (groups.length === 0) console.log("There are no groups.");
  for (const { name, description, screens } of groups) {
    console.log(description ? `${name}: ${description}` : name);
    for (const member of screens) console.log(`  ${member.name}${offNote(member.default)}`);
  }
}
