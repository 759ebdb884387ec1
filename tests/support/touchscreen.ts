// A project with screens, run by the executable and watched in Chromium.
import { openPage, waitFor } from "./browser.ts";
import { builtExecutable } from "./executable.ts";
import { tempDir } from "./files.ts";
import { followOutput } from "./processes.ts";
import { TEST_ROBOT_YAML } from "./sim.ts";

export const DISPLAY = { viewport: { width: 800, height: 480 } };

/** The differential test robot with a start sensor, and a setup mission of these steps. `r` is the library. */
export function screenProject(steps, { top = "", yaml = "", files = {} } = {}) {
  const robot = TEST_ROBOT_YAML.differential
    .replace("definitions:\n", "definitions:\n  wait_for_light_sensor: { type: AnalogSensor, port: 2 }\n");
  return tempDir({
    "raccoon.project.yml": `${robot}missions:\n  - Setup: setup\n  - Main\n${yaml}`,
    "src/missions/missions.ts": `import * as r from "raccoon";\n${top}
      export class Setup extends r.SetupMission {
        override setupTime = 120;
        sequence() { return r.seq([${steps}]); }
      }
      export class Main extends r.Mission {
        sequence() { return r.driveForward(10); }
      }`,
    ...files,
  });
}

/** Starts `raccoon …`, which prints its page's address, and opens that. `ended()` gives the rest of its output. */
export async function openInBrowser(browser, args, folder, env = {}) {
  const child = new Deno.Command(await builtExecutable(), {
    args: ["raccoon", ...args],
    cwd: folder.path,
    env: {
      NO_COLOR: "1",
      DENKIT_BROWSER: "none",
      DENKIT_SSH: "false",
      DENKIT_HOME: folder.file(".home"),
      ...env,
    },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const output = { stdout: "", stderr: "" };
  const status = followOutput(child, (text, stream) => output[stream] += text);
  const ended = () => status.then(({ code }) => ({ code, ...output }));
  const stop = async () => {
    await Promise.resolve().then(() => child.kill()).catch(() => {});
    await ended();
  };
  try {
    const [url] = await waitFor(
      () => /http:\S+(?=\n)/.exec(output.stdout + output.stderr),
      "the page's address",
    );
    const page = await openPage(browser, url, DISPLAY);
    const tap = (name) => page.getByRole("button", { name, exact: true }).last().click();
    const sees = (text) => page.getByText(text).first().waitFor();
    return { page, tap, sees, output, ended, [Symbol.asyncDispose]: stop };
  } catch (error) {
    await stop();
    throw new Error(`${error.message}\n${output.stderr}`);
  }
}
