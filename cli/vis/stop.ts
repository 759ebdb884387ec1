import { UserError } from "../../host/base/errors.ts";
import { stopApp } from "../../host/desktop/launch.ts";
import { readRegistry, requireProjectRoot } from "../../host/project/registry.ts";

/** `vis stop [--force]`. */
export async function stop({ force = false } = {}): Promise<void> {
  const { title } = readRegistry(requireProjectRoot());
  const outcome = await stopApp(title, { force });
  if (outcome === "refused") {
    throw new UserError(`${title} is still running`, {
      why: "A screen refused to close, or is waiting for an answer.",
      fix: "Look at its window, or run `vis stop --force` and lose what is unsaved.",
    });
  }
  console.log(outcome === "stopped" ? `Stopped ${title}.` : `No host is running for ${title}.`);
}
