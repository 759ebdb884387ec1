// A project on a stand-in Wombat, driven through the executable as a user would.
import assert from "node:assert/strict";
import { join } from "node:path";
import { sleep } from "../../../host/base/time.ts";
import { loadProject } from "../../../robot/config/load.ts";
import { builtExecutable } from "../executable.ts";
import { REPO, tempCopy } from "../files.ts";
import { followOutput, procFile } from "../processes.ts";
import { standinBoard, turningOf } from "./standin.ts";

export const DEMO = join(REPO, "templates/raccoon/demo");
export const MISSION_FILE = "src/missions/m01_test_mission.ts";
/** A mission's first steps, after which motor 0 runs and servo 0 holds. */
export const POWER_UP =
  "r.setMotorPower(Defs.left_motor, 60), r.servo(Defs.arm_servo, 90), r.waitForSeconds(0.05)";

/**
 * The demo robot with one mission of the given steps, on a board of its own.
 * `top` is code at the top level of the mission's file, which has the library as `r`.
 */
export async function standinRobot(
  {
    steps = "r.waitForSeconds(0.1)",
    top = "",
    folder = DEMO,
    shutdownInS = 120,
    command = undefined,
    env = {},
    ...inputs
  } = {},
) {
  command ??= await builtExecutable();
  const project = tempCopy(folder);
  if (project.has("src")) Deno.removeSync(project.file("src"), { recursive: true });
  const writeMission = (steps, top = "") =>
    project.write(
      MISSION_FILE,
      `import * as r from "raccoon";\nimport { Defs } from "../hardware/defs.ts";\n${top}\n` +
        `export class M01TestMission extends r.Mission {\n  sequence() {\n    return r.seq([${steps}]);\n  }\n}\n`,
    );
  writeMission(steps, top);
  project.write("config/missions.yml", "- M01TestMission\n");
  const limited = project.read("config/robot.yml").replace(/shutdown_in: \d+/, `shutdown_in: ${shutdownInS}`);
  project.write("config/robot.yml", limited);
  const board = standinBoard({ clockwiseDpsPerUnit: turningOf(loadProject(project.path).config), ...inputs });
  env = {
    NO_COLOR: "1",
    DENKIT_HOME: join(REPO, ".cache", "test-home"),
    DENKIT_BROWSER: "none",
    DENKIT_SSH: "false",
    ...board.env,
    ...env,
  };
  const children = [];

  /** Starts `raccoon …` as the leader of a process group. */
  function start(args, options = {}) {
    const streams = { stdin: "null", stdout: "piped", stderr: "piped" };
    const child = new Deno.Command(command, {
      args: ["raccoon", ...args],
      cwd: project.path,
      detached: true,
      ...streams,
      ...options,
      env: { ...env, ...options.env },
    }).spawn();
    children.push(child);
    const running = { child, pid: child.pid, stdout: "", stderr: "" };
    const status = followOutput(child, (text, stream) => running[stream] += text, options.read);
    return Object.assign(running, {
      /** With `report`, where standard output is one. */
      ended: status.then(({ code, signal }) => {
        const { stdout, stderr } = running;
        return {
          code,
          signal,
          stdout,
          stderr,
          report: stdout.startsWith("{") ? JSON.parse(stdout) : undefined,
        };
      }),
      says: (pattern) =>
        until(
          () => pattern.test(running.stdout + running.stderr),
          () => `${pattern} in ${running.stdout}${running.stderr}`,
        ),
    });
  }

  return {
    board,
    project,
    env,
    command,
    writeMission,
    start,
    raccoon: (...args) => start(args).ended,
    startMatch: (...flags) => start(["run", "--local", "--no-wait", "--json", ...flags]),
    untilMoving: () => board.until((state) => state.isPowered && state.isHolding),
    /** Again and again, since a press only counts after a release that the run has seen. */
    pressButtonUntilMoving(polls = 0) {
      return until(() => (board.set({ button: ++polls >> 3 & 1 }), board.read().poweredAtMs > 0));
    },
    untilOff: () => board.until((state) => !state.isPowered && !state.isHolding),
    async [Symbol.asyncDispose]() {
      for (const child of children) {
        await Promise.resolve().then(() => child.kill("SIGKILL")).catch(() => {});
        await child.status;
      }
      // What a killed supervisor leaves behind holds the lock until it has ended.
      using library = Deno.openSync(board.library);
      await until(() => library.tryLockSync(true), () => "the hardware lock to be free");
      board[Symbol.dispose]();
      project[Symbol.dispose]();
    },
  };
}

/** The processes that a supervisor has started. */
export function processesOf(supervisorPid) {
  const pids = procFile(`${supervisorPid}/task/${supervisorPid}/children`).split(" ").filter(Boolean).map(
    Number,
  );
  const find = (word) => pids.find((pid) => procFile(`${pid}/cmdline`).includes(word));
  return { supervisor: supervisorPid, mission: find("__mission"), lastResort: find("read -r") };
}

export function isAlive(pid) {
  return /\) [^Z] /.test(procFile(`${pid}/stat`));
}

export async function until(condition, describe = () => String(condition)) {
  for (const endMs = Date.now() + 90_000; !await condition(); await sleep(10)) {
    assert.ok(Date.now() < endMs, `Waited in vain for ${describe()}`);
  }
}

/** Runs the cases as steps of a test, a few at a time, since each mostly waits for real time to pass. */
export async function concurrently(test, cases, width = 6) {
  const waiting = Object.entries(cases).filter(([, run]) => run);
  const unchecked = { sanitizeOps: false, sanitizeResources: false, sanitizeExit: false };
  await Promise.all(Array.from({ length: width }, async () => {
    for (let next; (next = waiting.shift());) await test.step({ name: next[0], fn: next[1], ...unchecked });
  }));
}
