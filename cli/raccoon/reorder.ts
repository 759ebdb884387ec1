import type { Command } from "commander";
import { printWarning, UsageError } from "../../host/base/errors.ts";
import { withExamples } from "../commands.ts";
import { printUndoHint } from "../undo.ts";
import { answerOf, hasTerminal, printTable, projectRoot } from "./terminal.ts";

export function addReorderCommand(program: Command): void {
  const reorder = program.command("reorder").description("Change the order of the missions");
  withExamples(reorder, "raccoon reorder missions");
  const missions = reorder.command("missions")
    .description("Put the main missions in a new order, and renumber their classes and files")
    .argument("[order...]", "each by its # in `raccoon list missions`, or by the start of its name")
    .option("--no-renumber", "change only the list")
    .action(async (order: string[], options: { renumber: boolean }) => {
      const { reorderMissions } = await import("../../robot/project/edit/reorder_missions.ts");
      const root = await projectRoot();
      const wanted = order.length > 0
        ? order.flatMap((word) => word.split(",")).filter(Boolean)
        : await askOrder(root);
      const { missions, warnings } = reorderMissions(root, wanted, options);
      warnings.forEach(printWarning);
      if (missions.length === 0) return console.log("There are no main missions to order.");
      printTable(missions.map(({ name, oldName }) => [name, name === oldName ? "" : `was ${oldName}`]));
      await printUndoHint("raccoon");
    });
  withExamples(
    missions,
    "raccoon reorder missions 3 2 4",
    "raccoon reorder missions fetch leave --no-renumber",
  );
}

async function askOrder(root: string): Promise<string[]> {
  if (!hasTerminal()) {
    throw new UsageError("Give the new order", {
      fix: "Use the numbers of `raccoon list missions`, such as 3 2 4.",
    });
  }
  const { select } = await import("@clack/prompts");
  const { surveyMissions } = await import("../../robot/project/edit/missions.ts");
  let options = surveyMissions(root).listed.flatMap(({ name, role }, index) => {
    return role === "main" ? [{ value: String(index + 1), label: name }] : [];
  });
  const order: string[] = [];
  while (options.length > 1) {
    const message = `Which mission runs ${order.length === 0 ? "first" : "next"}?`;
    order.push(await answerOf(select({ message, options, output: process.stderr })));
    options = options.filter(({ value }) => !order.includes(value));
  }
  return [...order, ...options.map(({ value }) => value)];
}
