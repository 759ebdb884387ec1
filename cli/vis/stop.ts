import { sep } from "node:path";
import { UserError } from "../../host/base/errors.ts";
import { projectInstance } from "../../host/desktop/app_folders.ts";
import { isHostRunning, readHostAddress } from "../../host/desktop/instance.ts";
import { stopApp } from "../../host/desktop/launch.ts";
import { readRegistry } from "../../host/project/registry.ts";

/** Stops the project's host, or else a release that runs from the project's folder. Never an installed app. */
export async function stopProject(root: string, { force = false } = {}): Promise<void> {
  const { title } = readRegistry(root);
  const isOwnRelease = `${readHostAddress(title)?.folder}${sep}`.startsWith(Deno.realPathSync(root) + sep);
  const instance = isOwnRelease && !isHostRunning(projectInstance(title)) ? title : projectInstance(title);
  await stopTitle(title, { force, instance });
}

/** `vis stop [--force]`, and its counterpart in a released app. */
export async function stopTitle(
  title: string,
  { force = false, command = "vis stop", instance = title } = {},
): Promise<void> {
  const outcome = await stopApp(instance, { force });
  if (outcome === "refused") {
    throw new UserError(`${title} is still running`, {
      why: "A screen refused to close, or is waiting for an answer.",
      fix: `Look at its window, or run \`${command} --force\` and lose what is unsaved.`,
    });
  }
  console.log(outcome === "stopped" ? `Stopped ${title}.` : `No host is running for ${title}.`);
}
