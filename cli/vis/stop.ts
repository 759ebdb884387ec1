import { UserError } from "../../host/base/errors.ts";
import { stopApp } from "../../host/desktop/launch.ts";

/** `vis stop [--force]`, and its counterpart in a released app. */
export async function stopTitle(title: string, { force = false, command = "vis stop" } = {}): Promise<void> {
  const outcome = await stopApp(title, { force });
  if (outcome === "refused") {
    throw new UserError(`${title} is still running`, {
      why: "A screen refused to close, or is waiting for an answer.",
      fix: `Look at its window, or run \`${command} --force\` and lose what is unsaved.`,
    });
  }
  console.log(outcome === "stopped" ? `Stopped ${title}.` : `No host is running for ${title}.`);
}
