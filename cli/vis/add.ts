import { Argument, type Command } from "commander";
import { printWarning, UsageError } from "../../host/base/errors.ts";
import type { ScreenOptions } from "../../host/project/add_screen.ts";
import type { Registry } from "../../host/project/registry.ts";
import { withExamples } from "../commands.ts";
import { Questions } from "./questions.ts";
import { projectRegistry, projectRoot, withScreenExamples } from "./shared.ts";

type Part = "elements" | "menu";
type AddOptions = ScreenOptions & { yes?: boolean };

const PARTS: Record<string, Part> = { e: "elements", element: "elements", m: "menu" };

export function addAddCommand(program: Command): void {
  const add = program.command("add").alias("a").description("Add a screen, or elements or a menu to one");
  withExamples(add, "vis add screen Orders", "vis add screen Orders elements list-form");

  const part = new Argument("[part]", "what to add to the screen").choices(["elements", "menu"]);
  const checkChoice = part.parseArg!;
  part.argParser((word) => checkChoice(PARTS[word.toLowerCase()] ?? word.toLowerCase(), undefined));
  const screen = add.command("screen").alias("s")
    .description("Create a screen from the project's template, and its elements or menu")
    .argument("<screen>", "the screen's name")
    .addArgument(part)
    .argument("[names...]", 'the elements, joined by "-", or the menu')
    .option("--script <file>", "the script's file name (default: <screen>.tsx)")
    .option("--tabbed", "open it as a tab (the default)")
    .option("--no-tabbed", "open it in a window of its own")
    .option("--release", "give it a launcher of its own (the default if it is not tabbed)")
    .option("--no-release", "give it no launcher")
    .option("--icon <name>", "a picture in Icons/")
    .option("--desc <text>", "its description")
    .option("--default", "open it when the app starts (the default if no screen does yet)")
    .option("--no-default", "do not open it when the app starts")
    .option("-y, --yes", "take the default for every question")
    .action(runAdd);
  withScreenExamples(
    screen,
    'vis add screen <screen> --icon orders --desc "Open work orders" --yes',
    "vis add screen <screen> elements list-form",
    "vis add screen <screen> menu Reports",
  );
}

async function runAdd(name: string, part: Part | undefined, names: string[], options: AddOptions) {
  const elements = part === "elements" ? names.flatMap((word) => word.split(/[-,]/)).filter(Boolean) : [];
  if (part === "elements" ? elements.length === 0 : part === "menu" && names.length !== 1) {
    throw new UsageError(part === "menu" ? "Name one menu" : "Name the elements", {
      fix: `For example: vis add screen ${name} ${part === "menu" ? "menu Reports" : "elements list-form"}`,
    });
  }
  const { addScreen } = await import("../../host/project/add_screen.ts");
  const registry = await projectRegistry();
  const isListed = registry.screens.some((screen) => screen.name === name);
  const details = isListed ? {} : await askDetails(registry, name, options);
  const menu = part === "menu" ? names[0] : undefined;
  const result = addScreen(await projectRoot(), name, { ...details, elements, menu });

  if (result.isNewScreen) console.log(`Added the screen ${name}`);
  else if (Object.keys(options).some((key) => key !== "yes")) {
    printWarning({
      message: `${name} exists, so it keeps its settings`,
      fix: "Change them with `vis edit`.",
    });
  }
  for (const path of result.created) console.log(`Created ${path}`);
  for (const path of result.linked) console.log(`Linked ${path}`);
  result.warnings.forEach(printWarning);
}

async function askDetails(registry: Registry, name: string, options: AddOptions): Promise<ScreenOptions> {
  const { iconName, requireFreeScreenName, unlessNone } = await import("../../host/project/names.ts");
  const { scriptFileName } = await import("../../host/project/add_screen.ts");
  requireFreeScreenName(registry, name);
  const ask = new Questions(options);
  const script = options.script ?? await ask.text("Script file", `${name}.tsx`, scriptFileName);
  const tabbed = options.tabbed ?? await ask.confirm("Open it as a tab in the host?", true);
  const release = options.release ?? await ask.confirm("Give it a launcher of its own?", !tabbed);
  const icon = options.icon ?? await ask.text("Icon in Icons/ (leave empty for none)", "", iconName);
  const desc = options.desc ?? await ask.text("Description");
  const isDefault = options.default ??
    (registry.defaultScreen === null && await ask.confirm("Open it when the app starts?", true));
  return { script, tabbed, release, icon: unlessNone(icon) ?? undefined, desc, default: isDefault };
}
