import { selfCommand } from "../../../host/base/assets.ts";
import { printWarning, UserError } from "../../../host/base/errors.ts";
import { captureProgram } from "../../../host/base/programs.ts";
import { within } from "../../../host/base/time.ts";
import { connectedRobot } from "../../../robot/link/robots.ts";
import type { Session } from "../../../robot/link/session.ts";
import type { Side } from "../../../robot/link/sync/types.ts";
import { openProject } from "../../../robot/project/open.ts";
import { prepareProgram } from "../../../robot/project/prepare.ts";
import { readStoredBundle } from "../../../robot/project/stored_bundle.ts";
import { checkpoint, openSession } from "./open.ts";
import { summaryOf, syncOrRefuse } from "./sync.ts";

interface UploadOptions {
  skipSim?: boolean;
  simTimeout: number;
  startCheck: boolean;
  startTimeout: number;
  keep?: Side;
}

export async function upload(options: UploadOptions): Promise<void> {
  const project = await openProject();
  const { root, config: { name } } = project;
  const robot = connectedRobot(project.connection);
  project.warnings.forEach(printWarning);
  const { program } = await prepareProgram(project, {});
  console.error(`${name} is valid.`);
  if (!options.skipSim) await simulate(options.simTimeout);
  await checkpoint({ ...project, name }, "before-upload");
  using session = await openSession(robot);
  const { plan, folder } = await syncOrRefuse(session, { ...project, name }, {
    direction: "push",
    keep: options.keep,
  });
  await session.call("keepBundle", readStoredBundle(root).key, program.data.bundle);
  console.error(summaryOf(plan));
  if (options.startCheck) await checkOnRobot(session, options.startTimeout);
  console.log(`${name} is on the robot, in ${folder.root}.`);
}

// In a process of its own, so that a mission that blocks can be given up on.
async function simulate(limitS: number): Promise<void> {
  const signal = AbortSignal.timeout(limitS * 1000);
  const command = [...selfCommand(), "raccoon", "run", "--sim", "--json"];
  const { success, stdout: report, stderr: log } = await captureProgram(command, { signal });
  if (success) {
    return console.error(`It runs in the simulator, in ${JSON.parse(report).matchSeconds.toFixed(1)} s.`);
  }
  throw new UserError("The simulated run failed, so nothing was sent", {
    why: signal.aborted ? `It took more than ${limitS} s.` : (report && JSON.parse(report).error) || log,
    fix: "Look into it with `raccoon run --sim`, or add --skip-sim.",
  });
}

/** The robot builds every mission from the files that it has. Nothing moves. */
async function checkOnRobot(session: Session, limitS: number): Promise<void> {
  let output = "";
  session.listeners.output = (_, bytes) => output += new TextDecoder().decode(bytes);
  const status = await within(limitS * 1000, session.call("execute", ["__build"]));
  if (status === 0) return console.error("The robot can build every mission.");
  throw new UserError("The project is on the robot, but does not build there", {
    why: status === undefined ? `It took more than ${limitS} s.` : output.trim(),
    fix:
      "Check that .raccoonignore leaves out nothing that it needs, and that all of it is inside the project.",
  });
}
