import { callLabel } from "../../runtime/arguments.ts";
import { defineStep, type Step } from "../../runtime/step.ts";

/**
 * Shows a message and waits for a fresh press of the button. A button that is held must be let go first.
 *
 * @example
 * ```ts
 * waitForButton("Is the claw empty?");
 * ```
 */
export function waitForButton(message?: string): Step {
  return defineStep(callLabel("waitForButton", message), function* ({ outputs, defs, log }) {
    try {
      outputs.screen = {
        id: 1,
        title: String(message ?? "Press the button to go on"),
        body: { widget: "Center", children: [] },
        listensTo: ["button_press"],
      };
      log.info(outputs.screen.title);
      while (defs.button.read()) yield;
      while (!defs.button.read()) yield;
    } finally {
      outputs.screen = null;
    }
  });
}
