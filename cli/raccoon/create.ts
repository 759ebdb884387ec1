import { type Command, Option } from "commander";
import { messageOf, printWarning, UsageError, UserError } from "../../host/base/errors.ts";
import type { TemplateName } from "../../robot/project/edit/projects.ts";
import { withExamples } from "../commands.ts";
import { hasTerminal, projectRoot, shownPath } from "./terminal.ts";
import { addRobotOptions, settingsOf, type WizardOptions } from "./wizard.ts";

interface ProjectOptions extends WizardOptions {
  path: string;
  template: TemplateName;
  wizard: boolean;
  git: boolean;
}

interface MissionOptions {
  setup?: boolean;
  shutdown?: boolean;
  numbered?: boolean;
  missing?: boolean;
}

export function addCreateCommand(program: Command): void {
  const create = program.command("create").description("Create a project or a mission");
  withExamples(create, "raccoon create project ConeBot", "raccoon create mission M01DriveToZone");

  const project = create.command("project")
    .description("Create a project that simulates at once, and ask about its robot")
    .argument("<name>", "the project's name, and that of its folder")
    .option("--path <folder>", "where to put the project's folder", ".")
    .addOption(
      new Option("--template <name>", "demo has a whole match").choices(["default", "demo"]).default(
        "default",
      ),
    )
    .option("--no-wizard", "ask nothing about the robot")
    .option("--no-git", "start no git history")
    .action(createProject);
  addRobotOptions(project);
  withExamples(
    project,
    "raccoon create project ConeBot",
    "raccoon create project Demo --template demo --path ~/robots",
    "raccoon create project SideBot --yes --drive mecanum",
  );

  const mission = create.command("mission")
    .description("Write an empty mission, and add it to the missions list")
    .argument("[name...]", "in any casing: M01DriveToZone, drive-to-zone")
    .addOption(new Option("--setup", "run it before the start signal").conflicts("shutdown"))
    .option("--shutdown", "run it last, also after the time limit")
    .option("--numbered", "put the next free number in front of the name")
    .option("--missing", "write every listed mission that has no TypeScript file")
    .action(createMission);
  withExamples(mission, "raccoon create mission M01DriveToZone", "raccoon create mission --missing");
}

async function createProject(name: string, options: ProjectOptions): Promise<void> {
  const projects = await import("../../robot/project/edit/projects.ts");
  const root = projects.createProject(options.path, name, options.template, settingsOf(options));
  if (options.wizard && !options.yes && options.template === "default" && hasTerminal()) {
    const { runWizard } = await import("./wizard_questions.ts");
    await asFarAsPossible(
      "The project keeps a typical robot. Describe yours later with `raccoon wizard`",
      () => {
        return runWizard(root, { name, ...settingsOf(options) }, { ask: true });
      },
    );
  }
  await asFarAsPossible("The editor's files are not written yet", () => projects.prepareForEditor(root));
  if (options.git) {
    const { startHistory } = await import("../../robot/project/edit/git.ts");
    await asFarAsPossible("The project has no git history", () => startHistory(root, `Create ${name}`));
  }
  const folder = shownPath(root);
  console.log(`Created ${folder}. Try it in the simulator:\n`);
  console.log(`  cd ${/^[\p{L}\d_./\\:-]+$/u.test(folder) ? folder : `"${folder}"`}\n  raccoon run --sim`);
}

// The project is usable by now, so a failure of an extra is only a warning.
async function asFarAsPossible(message: string, extra: () => unknown): Promise<void> {
  try {
    await extra();
  } catch (error) {
    printWarning({ message, why: (error instanceof UserError && error.why) || messageOf(error) });
  }
}

async function createMission(words: string[], options: MissionOptions): Promise<void> {
  const typed = words.join(" ");
  if (Boolean(options.missing) === words.length > 0) {
    throw new UsageError("Give either a mission's name or --missing", {
      fix: "raccoon create mission M01DriveToZone",
    });
  }
  const creation = await import("../../robot/project/edit/create_mission.ts");
  const root = await projectRoot();
  const role = options.setup ? "setup" : options.shutdown ? "shutdown" : undefined;
  const missions = options.missing
    ? creation.createMissingMissions(root)
    : [creation.createMission(root, typed, { role, numbered: options.numbered })];
  if (/mission\s*$/i.test(typed)) {
    console.error('note: "Mission" is added to every name, so you can leave it out.');
  }
  if (missions.length === 0) console.log("Every listed mission has its file.");
  for (const { name, file, listFile, warnings } of missions) {
    warnings.forEach(printWarning);
    console.log(`Created ${shownPath(file)}`);
    if (listFile) console.log(`Added ${name} to ${shownPath(listFile)}`);
  }
}
