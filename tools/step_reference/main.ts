// Brings docs/steps.md and docs/robot.md up to date.
import { PAGE, Reference } from "./page.ts";
import { ROBOT_PAGE, writeRobotPage } from "./robot_page.ts";

const reference = new Reference();
Deno.writeTextFileSync(PAGE, reference.write());
Deno.writeTextFileSync(ROBOT_PAGE, writeRobotPage(reference));
