// Every way for a run to end, each on a robot whose motor runs and whose servo holds.
import assert from "node:assert/strict";
import {
  concurrently,
  isAlive,
  MISSION_FILE,
  POWER_UP,
  processesOf,
  standinRobot,
  until,
} from "../../support/standin/robot.ts";

const ignore = Deno.build.os !== "linux";
const FOREVER = "r.waitForSeconds(1000)";
const HANG = "r.run(() => { console.log('hanging'); for (;;); })";
/** Blocks without using a core. */
const block = (ms) => `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ms})`;
const SLEEP = `r.run(() => { console.log('hanging'); ${block(Infinity)}; })`;

function assertOff(state) {
  assert.ok(state.poweredAtMs > 0, "a motor has run");
  assert.deepEqual([state.isPowered, state.isHolding], [false, false]);
  assert.ok(!state.motors.some(({ isForcedOff }) => isForcedOff), "other programs can use the motors");
}

/** A mission that ends by itself. By the time that the command has ended, all must be off. */
const ending = (step, outcome, error, options = {}) => async () => {
  await using robot = await standinRobot({ steps: `${POWER_UP}, ${step}`, ...options });
  const { code, report, stderr } = await robot.startMatch().ended;
  assertOff(robot.board.read());
  assert.equal(report?.outcome, outcome, stderr);
  assert.match(report.error ?? "", error);
  assert.equal(code, outcome === "error" ? 1 : 0);
  assert.deepEqual(JSON.parse(robot.project.read(`${report.runFolder}/report.json`)), report);
};

/** A run that something is done to from outside. Without an `outcome`, no supervisor is left to report. */
const attacked =
  (attack, { outcome = undefined, error = /^$/, step = FOREVER, ...options } = {}) => async () => {
    await using robot = await standinRobot({ steps: `${POWER_UP}, ${step}`, ...options });
    const run = robot.startMatch();
    await (step === FOREVER ? robot.untilMoving() : run.says(/hanging/));
    const processes = processesOf(run.pid);
    await attack(processes, robot);
    await robot.untilOff();
    const { code, report, stderr } = await run.ended;
    assert.equal(report?.outcome, outcome, stderr);
    assert.match(report?.error ?? "", error);
    assert.notEqual(code, 0);
    await until(() => !Object.values(processes).some(isAlive));
    assertOff(robot.board.read());
  };

const signal = (name, ...targets) => (processes) => {
  for (const target of targets) {
    Deno.kill(target === "group" ? -processes.supervisor : processes[target], name);
  }
};

/** Stopped first, so that neither can act on the other's death. */
function killBoth(processes) {
  signal("SIGSTOP", "supervisor", "mission")(processes);
  signal("SIGKILL", "mission", "supervisor")(processes);
}

Deno.test("motors stop and servos relax", { ignore }, (test) =>
  concurrently(test, {
    async "or never start, where the missions do not finish building"() {
      await using robot = await standinRobot({ steps: `${POWER_UP}, ${block(Infinity)}` });
      const { code, stderr } = await robot.startMatch().ended;
      assert.deepEqual([code, robot.board.read().poweredAtMs], [1, 0]);
      assert.match(stderr, /did not finish building/);
    },
    "in an endless loop": ending(HANG, "error", /code blocked[^]*run\(\) in M01TestMission/),
    "in an endless chain of promises": ending(
      "r.run(async () => { for (;;) await null; })",
      "error",
      /code blocked/,
      { registers: false },
    ),
    "when the mission process is put to sleep": attacked(signal("SIGSTOP", "mission"), {
      outcome: "error",
      error: /code blocked/,
    }),
    "when both are put to sleep": attacked(signal("SIGSTOP", "supervisor", "mission")),
    "at a normal end": ending("r.waitForSeconds(0)", "completed", /^$/, { registers: false }),
    "after an error": ending(
      "r.run(() => { throw new Error('oops'); })",
      "error",
      /m01_test_mission.ts:6: oops/,
    ),
    "after an unhandled rejection": ending(
      `r.run(() => void Promise.reject(new Error('stray'))), ${FOREVER}`,
      "error",
      /stray/,
    ),
    "after Deno.exit": ending(
      "r.run(() => Deno.exit(0))",
      "error",
      /m01_test_mission.ts:6: .*ended the program/,
    ),
    "on SIGINT to the group": attacked(signal("SIGINT", "group"), { outcome: "stopped" }),
    "on SIGTERM to all": attacked(signal("SIGTERM", "supervisor", "lastResort", "mission"), {
      outcome: "stopped",
    }),
    "on SIGHUP": attacked(signal("SIGHUP", "supervisor"), { outcome: "stopped", registers: false }),
    "on Ctrl+Z in a hang": attacked(signal("SIGTSTP", "group"), { outcome: "stopped", step: SLEEP }),
    "on SIGKILL of the mission process": attacked(signal("SIGKILL", "mission"), {
      outcome: "error",
      error: /killed by SIGKILL/,
    }),
    "on SIGKILL of the last resort": attacked(signal("SIGKILL", "lastResort"), {
      outcome: "error",
      error: /guards/,
    }),
    "on SIGKILL of the group": attacked(signal("SIGKILL", "group"), { registers: false }),
    "on SIGKILL of the supervisor and the last resort": attacked((processes) => {
      signal("SIGSTOP", "supervisor")(processes);
      signal("SIGKILL", "lastResort", "supervisor")(processes);
    }),
    "on SIGKILL of both": attacked(killBoth),
    "on SIGKILL of the supervisor in a hang": attacked(signal("SIGKILL", "supervisor"), { step: SLEEP }),

    async "while nobody reads the output"() {
      const chatter =
        "r.loopForever(r.seq([r.run(() => console.log('x'.repeat(20000))), r.waitForSeconds(0.01)]))";
      await using robot = await standinRobot({ steps: `${POWER_UP}, ${chatter}` });
      const run = robot.start(["run", "--local", "--no-wait"], { read: [] });
      const { transfers } = await robot.untilMoving();
      await robot.board.until((state) => state.transfers > transfers + 500);
      run.child.kill("SIGTERM");
      await robot.untilOff();
      assert.match(new TextDecoder().decode((await run.child.output()).stdout), /Stopped after/);
    },

    async "for the length of a block that passes, after which the match goes on"() {
      const steps = `${POWER_UP}, r.run(() => { while (!exists()) ${block(10)}; }), ${FOREVER}`;
      const top = "const exists = () => [...Deno.readDirSync('.')].some(({ name }) => name === 'go');";
      await using robot = await standinRobot({ steps, top });
      const run = robot.startMatch();
      const halted = await robot.board.until((state) => state.unpoweredAtMs > 0 && state.isHolding);
      robot.project.write("go", "");
      await robot.board.until((state) => state.poweredAtMs > halted.unpoweredAtMs);
      await run.says(/motors were halted meanwhile/);
      run.child.kill("SIGINT");
      assert.equal((await run.ended).report.outcome, "stopped");
    },

    async "at the time limit, and stay off when blocking code returns after it"() {
      const late = `r.run((robot) => { ${block(1000)}; robot.motor(2).setSpeed(80); })`;
      await using robot = await standinRobot({ steps: `${POWER_UP}, ${late}, ${FOREVER}`, shutdownInS: 0.7 });
      const { report, stderr } = await robot.startMatch().ended;
      const state = robot.board.read();
      assertOff(state);
      assert.equal(report.outcome, "timeLimit", stderr);
      assert.equal(state.motors[2].duty, 0, "the late command never reached the board");
    },

    async "before the project's code is loaded, which may never end"() {
      await using robot = await standinRobot({ top: `console.log("loading"); ${block(Infinity)};` });
      // As a program that was killed has left them.
      robot.board.setRegisters(58, 1, 1, 0, 0, 2, 0);
      const run = robot.startMatch();
      await run.says(/loading/);
      assert.deepEqual([robot.board.read().isPowered, robot.board.read().isHolding], [false, false]);
      run.child.kill("SIGINT");
      const { code, stderr } = await run.ended;
      assert.equal(code, 1);
      assert.match(stderr, /Stopped before the first tick/);
    },

    async "when a dead link comes back, and the match ends with a clear error"() {
      await using robot = await standinRobot({ steps: `${POWER_UP}, ${FOREVER}` });
      const run = robot.startMatch();
      await robot.untilMoving();
      robot.board.set({ deadLink: 1 });
      await run.says(/link to the Wombat's board was lost/);
      robot.board.set({ deadLink: 0 });
      const { code, report } = await run.ended;
      assertOff(robot.board.read());
      assert.deepEqual([code, report.outcome], [1, "error"]);
      assert.ok(!report.error.includes(MISSION_FILE));
    },

    async "or else the user is told to switch off"() {
      await using robot = await standinRobot({ steps: `${POWER_UP}, ${FOREVER}`, registers: false });
      const run = robot.startMatch();
      await robot.untilMoving();
      robot.board.set({ deadLink: 1 });
      const { report } = await run.ended;
      assert.match(report.error, /was lost[^]*may still be running/);
      assert.equal(report.motors.left_motor.powered, true);
    },
  }));
