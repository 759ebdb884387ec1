import { callLabel } from "../../runtime/arguments.ts";
import { defineStep } from "../../runtime/step.ts";
import { WaitForButtonScreen } from "../../runtime/screens/built_in/messages.ts";
import { ask } from "../ui/ask.ts";
import { type Builder, builder } from "../builder.ts";

/**
 * Shows a message and waits for a fresh press of the button. A button that is held must be let go first.
 *
 * @example
 * ```ts
 * waitForButton("Is the claw empty?");
 * ```
 */
export function waitForButton(message?: string | { message?: string }): Builder<{ message?: string }> {
  return builder<{ message?: string }>(
    "waitForButton",
    ["message"],
    [message],
    (options, name) =>
      defineStep(callLabel(name, options.message), function* (robot) {
        const screen = new WaitForButtonScreen(options);
        robot.log.info(screen.message);
        yield* ask(robot, screen);
      }),
  );
}
