import { callLabel } from "../../runtime/arguments.ts";
import { defineStep, type Step } from "../../runtime/step.ts";
import { WaitForButtonScreen } from "../../screens/built_in/messages.ts";
import { namedArguments } from "../../screens/named_arguments.ts";
import { ask } from "../ui/ask.ts";

/**
 * Shows a message and waits for a fresh press of the button. A button that is held must be let go first.
 *
 * @example
 * ```ts
 * waitForButton("Is the claw empty?");
 * ```
 */
export function waitForButton(message?: string | { message?: string }): Step {
  const options = namedArguments<{ message: string }>("waitForButton", ["message"], [message]);
  return defineStep(callLabel("waitForButton", options.message), function* (robot) {
    const screen = new WaitForButtonScreen(options);
    robot.log.info(screen.message);
    yield* ask(robot, screen);
  });
}
