// Projects on disk, and their recorded runs, inside the test's own process.
import { join } from "node:path";
import { loadProject } from "../../robot/config/load.ts";
import { joinBytes } from "../../robot/record/recording/chunks.ts";
import { Recording } from "../../robot/record/recording/recording.ts";
import { prepareProgram } from "../../robot/project/prepare.ts";
import { replayProject } from "../../robot/run/replay/replay_project.ts";
import { JudgedRun } from "../../robot/run/sweep/judged_run.ts";
import { REPO, tempCopy, tempDir } from "./files.ts";
import { TEST_ROBOT_YAML } from "./sim.ts";

/** For a test that bundles: esbuild's process ends a moment after it is told to. */
export const BUNDLING_TEST = { sanitizeOps: false, sanitizeResources: false };

export const MISSION_FILE = "src/missions/go.ts";
export const LAP_FILE = "src/missions/lap.ts";
/** The line of a mission's first step. Each further step has a line of its own. */
export const FIRST_STEP_LINE = 6;

/** A project of our differential test robot with one mission, of these steps. The library is `r`. */
export function projectOf(steps, extraYaml = "") {
  const dir = tempDir({
    "raccoon.project.yml": `${TEST_ROBOT_YAML.differential}missions: [GoMission]\n${extraYaml}`,
  });
  const setSteps = (steps) =>
    dir.write(
      MISSION_FILE,
      `import * as r from "raccoon";
import { Defs } from "../hardware/defs.ts";
export class GoMission extends r.Mission {
  sequence() {
    return r.seq([
${steps.map((step) => `      ${step},\n`).join("")}    ]);
  }
}
`,
    );
  setSteps(steps);
  return { ...editable(dir), setSteps };
}

/** The same robot with several missions, by name. Each is its steps as code, or `{ steps, fields }`. */
export function missionsProject(missions, { limitS = 120, yaml = "", files = {} } = {}) {
  const classes = Object.entries(missions).map(([name, { steps = missions[name], fields = "" }]) =>
    `export class ${name} extends r.Mission {\n  ${fields}\n  sequence() { return r.seq([${steps}]); }\n}\n`
  );
  const robot = TEST_ROBOT_YAML.differential.replace(/shutdown_in: \d+/, `shutdown_in: ${limitS}`);
  return editable(tempDir({
    "raccoon.project.yml": `${robot}missions: [${Object.keys(missions)}]\n${yaml}`,
    "src/missions/all.ts": `import * as r from "raccoon";\nimport { Defs } from "../hardware/defs.ts";\n${
      classes.join("")
    }`,
    ...files,
  }));
}

/** The demo robot on its table. After its own missions it drives laps, until the time limit ends the match. */
export function fullMatchProject() {
  const dir = editable(tempCopy(join(REPO, "templates/raccoon/demo")));
  dir.replaceIn("config/robot.yml", /shutdown_in: \d+/, "shutdown_in: 120");
  dir.replaceIn("config/missions.yml", /^- M999/m, "- LapMission\n$&");
  dir.write(
    LAP_FILE,
    `import * as r from "raccoon";
import { Defs } from "../hardware/defs.ts";
export class LapMission extends r.Mission {
  override runsUntilLimit = true;
  sequence() {
    return r.loopForever(r.seq([
      r.turnToHeadingLeft(0),
      r.parallel(r.driveForward(40), Defs.claw_servo.closed({ speed: 90 })),
      r.background(Defs.arm_servo.down({ speed: 60 })),
      r.driveForward().until(r.onBlack(Defs.front.right)),
      r.turnToHeadingLeft(180),
      r.parallel(r.driveForward().until(r.overLine(Defs.front.left)), Defs.claw_servo.open(), Defs.arm_servo.up()),
      r.driveForward(25),
    ]));
  }
}
`,
  );
  return dir;
}

function editable(dir) {
  return { ...dir, replaceIn: (file, old, text) => dir.write(file, dir.read(file).replace(old, text)) };
}

export function prepare(dir, flags = { noWait: true }) {
  return prepareProgram(loadProject(dir.path), flags);
}

/** Simulates and records a project's match. */
export async function record(dir, { flags = { noWait: true }, ...setup } = {}) {
  const chunks = [];
  const prepared = await prepare(dir, flags);
  const run = new JudgedRun({ ...prepared, flags, ...setup, onChunk: (bytes) => chunks.push(bytes) });
  const report = await run.run(setup.pacer?.(run.simulation));
  const bytes = joinBytes(chunks);
  return { report, bytes, recording: new Recording().push(bytes) };
}

export function replayIn(dir, recording, options) {
  return replayProject(loadProject(dir.path), recording, options);
}
