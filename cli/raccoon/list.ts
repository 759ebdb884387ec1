import type { Command } from "commander";
import { withExamples } from "../commands.ts";
import { printTable, projectRoot, shownPath } from "./terminal.ts";

export function addListCommand(program: Command): void {
  const list = program.command("list").description("List missions, projects or run configurations");
  withExamples(list, "raccoon list missions");

  const missions = list.command("missions").description("List the missions in order, with their files")
    .action(listMissions);
  withExamples(missions, "raccoon list missions");

  const projects = list.command("projects")
    .description("List the projects in a folder and directly below it")
    .option("--path <folder>", "where to look", ".")
    .action(listProjects);
  withExamples(projects, "raccoon list projects --path ~/robots");

  const configurations = list.command("configurations")
    .description("List the names that `raccoon run` takes")
    .action(listConfigurations);
  withExamples(configurations, "raccoon list configurations");
}

async function listMissions(): Promise<void> {
  const { surveyMissions } = await import("../../robot/project/edit/missions.ts");
  const { listed, unlisted } = surveyMissions(await projectRoot());
  if (listed.length + unlisted.length === 0) {
    return console.log("No missions yet. Add one with `raccoon create mission`.");
  }
  printTable([
    ["#", "Mission", "Role", "File"],
    ...listed.map(({ name, role, file, pythonFile }, index) => {
      return [
        index + 1,
        name,
        role,
        file ? shownPath(file) : pythonFile ? "missing (Python only)" : "missing",
      ];
    }),
    ...unlisted.map(({ name, file }) => ["", name, "not listed", shownPath(file)]),
  ]);
}

async function listProjects({ path }: { path: string }): Promise<void> {
  const projects = (await import("../../robot/project/edit/projects.ts")).listProjects(path);
  if (projects.length === 0) return console.log("No projects here.");
  printTable([
    ["Project", "Folder"],
    ...projects.map(({ name, root }) => [name ?? "(unreadable)", shownPath(root)]),
  ]);
}

async function listConfigurations(): Promise<void> {
  const { loadRunConfigurations } = await import("../../robot/config/load.ts");
  const configurations = Object.values(loadRunConfigurations(await projectRoot()));
  printTable([
    ["Name", "Target", "Description"],
    ...configurations.map(({ name, target, description }) => [name, target, description]),
  ]);
}
