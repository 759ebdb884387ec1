import type { Command } from "commander";
import { printWarning } from "../../host/base/errors.ts";
import { projectRoot, withScreenExamples } from "./shared.ts";

const ATTRIBUTES = `
Attributes:
  tabbed, release, single_instance, host_menubar   true, yes, 1, false, no or 0
  icon, docs, current, warn_message                text, or none
  requires, suggests                               screens joined by commas, or none
  desc                                             text
  version                                          three numbers, such as 2.0.0
  script                                           a file in the project's top folder`;

export function addEditCommand(program: Command): void {
  const command = program.command("edit").alias("e")
    .description("Set one attribute of a screen")
    .argument("<screen>", "the screen's name")
    .argument("<attribute>", "one of those below")
    .argument("<value...>", "its new value")
    .addHelpText("after", ATTRIBUTES)
    .action(async (screen: string, typedAttribute: string, words: string[]) => {
      const { editScreen } = await import("../../host/project/edit_screen.ts");
      const change = editScreen(await projectRoot(), screen, typedAttribute, words.join(" "));
      const [before, after] = [change.before, change.after].map((value) => {
        return typeof value === "string" && value !== "" ? value : JSON.stringify(value);
      });
      console.log(`${screen}.${change.attribute}: ${before} → ${after}`);
      change.warnings.forEach(printWarning);
    });
  withScreenExamples(
    command,
    "vis edit <screen> single_instance true",
    "vis edit <screen> requires Clock,Parts",
  );
}
