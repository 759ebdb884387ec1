import { printWarning } from "../../../host/base/errors.ts";
import type { Project } from "../../../robot/config/types.ts";
import { openProject } from "../../../robot/project/open.ts";
import { polarityWarning } from "../../../robot/project/polarity_change.ts";
import { answerOf, hasTerminal } from "../terminal.ts";

/** Before a real run: where the motors would turn the other way than last time, asks which way is right. */
export async function settlePolarity(project: Project): Promise<Project> {
  const warning = polarityWarning(project.root, project.config);
  if (!warning) return project;
  printWarning(hasTerminal() ? { message: warning.message, why: warning.why } : warning);
  if (!hasTerminal()) return project;
  const { select } = await import("@clack/prompts");
  const polarity = await answerOf(select({
    message: "Did the robot drive the right way in that run?",
    options: [
      { value: "kipr", label: "Yes, keep it so", hint: "writes motor_polarity: kipr" },
      { value: "raccoon", label: "No, it drove backwards", hint: "writes motor_polarity: raccoon" },
    ],
    output: process.stderr,
  }));
  const { editProject } = await import("../../../robot/config/edit.ts");
  editProject(
    project.root,
    (edit) => edit.set(["robot", "motor_polarity"], polarity, { beside: "shutdown_in" }),
  );
  if (polarity === "kipr") console.error("Calibrate the distance again too: it has changed by 3.5 %.");
  return await openProject(project.root);
}
