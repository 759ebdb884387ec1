import { basename } from "node:path";
import { type Command, Option } from "commander";
import { printWarning, UserError } from "../../host/base/errors.ts";
import type { NewProject } from "../../host/project/create.ts";
import { withExamples } from "../commands.ts";
import { Questions } from "./questions.ts";

interface NewOptions {
  name?: string;
  company?: string;
  copyright?: string;
  version?: string;
  screen?: string;
  template?: "demo";
  yes?: boolean;
}

export function addNewCommand(program: Command): void {
  const command = program.command("new").alias("n")
    .description("Start a project in this folder, or give an existing one the files it lacks")
    .option("--name <title>", "the project's title (default: the folder's name)")
    .option("--company <name>", "who publishes it")
    .option("--copyright <text>", "shown in the status bar (default: the company)")
    .option("--version <x.y.z>", "the first version (default: 0.0.1)")
    .option("--screen <name>", "a first screen, which the app opens")
    .addOption(new Option("--template <app>", "start from a finished app").choices(["demo"]))
    .option("-y, --yes", "take the default for every question")
    .action(runNew);
  withExamples(
    command,
    "vis new",
    "vis new --name Shop --screen Home --yes",
    "vis new --template demo --yes",
  );
}

async function runNew(options: NewOptions): Promise<void> {
  const { findProjectRoot, readRegistry } = await import("../../host/project/registry.ts");
  const { completeProject, createProject, writeEditorTypes } = await import("../../host/project/create.ts");
  const { addScreen } = await import("../../host/project/add_screen.ts");
  const { requireName } = await import("../../host/project/names.ts");
  const ask = new Questions(options);
  const existing = findProjectRoot();
  const root = existing ?? Deno.cwd();
  if (existing) refuseNewDetails(options, readRegistry(root).title, root);
  const project = existing ? undefined : await askDetails(ask, options);
  const checkScreen = (name: string) => requireName(name, "screen");
  const screen = options.screen ??
    (options.template ? "" : await ask.text("First screen (leave empty for none)", "", checkScreen));
  if (screen) checkScreen(screen);

  if (!project) completeProject(root);
  else {
    const { kept } = createProject(root, project);
    if (kept.length > 0) printWarning({ message: `Kept the existing ${kept.join(", ")}` });
  }
  const isListed = readRegistry(root).screens.some(({ name }) => name === screen);
  if (screen && !isListed) addScreen(root, screen).warnings.forEach(printWarning);
  await writeEditorTypes(root);

  const { title, screens } = readRegistry(root);
  const { typedTitle } = await import("../../host/project/names.ts");
  console.log(
    project ? `Created ${title} in ${root}` : `${title} exists in ${root}. Its files are complete.`,
  );
  console.log(
    screens.length > 0 ? `Run it with: vis ${typedTitle(title)}` : "Add a screen with: vis add screen Home",
  );
}

async function askDetails(ask: Questions, options: NewOptions): Promise<NewProject> {
  const { requireTitle, titleFromFolder, unlessNone } = await import("../../host/project/names.ts");
  const { templateTitle } = await import("../../host/project/create.ts");
  const { Version } = await import("../../host/project/version.ts");
  const { template } = options;
  const suggested = template ? templateTitle(template) : titleFromFolder(basename(Deno.cwd()));
  const title = requireTitle(options.name ?? await ask.text("Project name", suggested, requireTitle));
  const company = unlessNone(options.company ?? await ask.text("Company"));
  const copyright = unlessNone(options.copyright ?? await ask.text("Copyright", company ?? ""));
  const version = options.version ?? await ask.text("Version", "0.0.1", (typed) => new Version(typed));
  return { title, company, copyright, version, template };
}

function refuseNewDetails(
  { name, company, copyright, version, template }: NewOptions,
  title: string,
  root: string,
) {
  if ((name ?? title) === title && (company ?? copyright ?? version ?? template) === undefined) return;
  throw new UserError(`This folder belongs to the project ${title} already`, {
    why: `Its registry is .VIS/project.json in ${root}.`,
    fix: "Edit the details there, or start the new project in a folder outside it.",
  });
}
