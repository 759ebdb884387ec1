// Whole runs in real time, through the executable and real FFI.
import assert from "node:assert/strict";
import { join } from "node:path";
import { loadProject } from "../../../robot/config/load.ts";
import { denkit } from "../../support/cli.ts";
import { builtExecutable, offlineBuild } from "../../support/executable.ts";
import { HAS_SAMPLES, REPO, robotFolder } from "../../support/files.ts";
import {
  concurrently,
  isAlive,
  POWER_UP,
  processesOf,
  standinRobot,
  until,
} from "../../support/standin/robot.ts";
import { turningOf } from "../../support/standin/standin.ts";

const ignore = Deno.build.os !== "linux";
const FOREVER = `${POWER_UP}, r.waitForSeconds(1000)`;
const TOUR = "r.driveForward(15), r.turnLeft(90)";
const near = (value, expected, within) =>
  assert.ok(Math.abs(value - expected) <= within, `${value}, not ${expected}`);

/** Drives, turns, and checks the board's truth. Then the recording must replay exactly. */
const tour = (options) => async () => {
  const steps =
    `r.run(() => console.log("hello")), r.parallel(r.seq([${TOUR}]), r.servo(Defs.claw_servo, 30))`;
  await using robot = await standinRobot({ steps, gyroBiasDps: [2, -1.5, 3], imuNoise: 1, ...options });
  const { code, report, stderr } = await robot.startMatch().ended;
  assert.equal(code, 0, stderr);
  assert.match(stderr, /^hello$[^]*M01TestMission: .*turnLeft\(90\)/m);
  assert.doesNotMatch(stderr, /Wombat\(\)|Cleaning/);
  const { headingDeg, motors, servos } = robot.board.read();
  near(headingDeg, 90, 8);
  // Under KIPR's firmware the inverted right motor counts up. A turn on the spot adds the same to both counters.
  near((motors[1].counter - motors[0].counter) / 2 * 1.8e-5 * 200 / 238 * 3.5, 15, 1.5);
  near(servos[1].pulseUs, 900, 1);
  assert.deepEqual([report.pose, report.servos.claw_servo.degrees], [null, 30]);
  assert.match(
    robot.project.read(`${report.runFolder}/log.jsonl`),
    /^{"format":"denkit-log"[^]*M01TestMission starts/,
  );
  const replayed = await robot.raccoon("replay", "--json");
  assert.equal(replayed.report?.divergence, null, replayed.stderr);
};

/** Runs a script that uses the supervisor's client, as another Denkit process would. */
async function asClient(robot, body) {
  const from = (file) => JSON.stringify(join(REPO, "robot", file));
  const script = `import { attachToRun, launchSupervisor } from ${
    from("onboard/supervisor/client.ts")
  };\n${body}`;
  const args = [
    "eval",
    "--config",
    join(REPO, "deno.json"),
    script.replaceAll(/FROM\((.*?)\)/g, (_, file) => from(file)),
  ];
  const { stdout, stderr, code } = await new Deno.Command(Deno.execPath(), {
    args,
    env: robot.env,
    cwd: robot.project.path,
  })
    .output();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

Deno.test("on a stand-in Wombat", { ignore }, (test) =>
  concurrently(test, {
    "a mission runs through the registers": tour({}),
    "a mission runs through the C calls, on a board mounted upright": tour({
      registers: false,
      accelG: [0, 1, 0],
    }),

    async "with a frozen gyro a turn still ends, by the wheels"() {
      await using robot = await standinRobot({ steps: "r.turnLeft(90)", clockwiseDpsPerUnit: [0, 0, 0, 0] });
      const { report, stderr } = await robot.startMatch().ended;
      assert.equal(report.outcome, "completed");
      assert.match(stderr, /readings have frozen/);
      const turning = turningOf(loadProject(robot.project.path).config);
      const { motors } = robot.board.read();
      near(-(turning[0] * motors[0].counter + turning[1] * motors[1].counter) / 238, 90, 8);
    },

    async "a run outlives its starter, and another process attaches, answers its screen and stops it"() {
      await using robot = await standinRobot({
        steps: `r.run((robot) => robot.log.info("early")), ${POWER_UP}, new Ask(), ${FOREVER}`,
        top: `class Ask extends r.UIStep { async executeStep() { console.log(await this.confirm("Go?")); } }`,
      });
      const startAndLeave = `
        const project = await (await import(FROM(project/open.ts))).openProject();
        const program = await (await import(FROM(project/prepare.ts))).bundleProgram(project, {});
        const onEvent = ({ type }) => type === "started" && (console.log(true), Deno.exit());
        await launchSupervisor().start({ program, flags: { noWait: true } }, { onEvent }).report;`;
      await asClient(robot, startAndLeave);
      await robot.untilMoving();
      const attachAndStop = `
        const events = [];
        const seen = async (matches) => {
          while (!events.some(matches)) await new Promise((resolve) => setTimeout(resolve, 10));
          return events.find(matches);
        };
        const run = await attachToRun({ chunks: true, onEvent: (event) => events.push(event) });
        const { screen } = await seen((event) => event.screen);
        run.sendScreenEvent({ action: "click", screenId: screen.id, buttonId: screen.primaryButtonId });
        await seen(({ type }) => type === "print");
        const [isConfirmed, { outcome }] = [await run.stop(), await run.report];
        console.log(JSON.stringify({ events, isConfirmed, outcome, after: await attachToRun({ onEvent() {} }) }));`;
      const { events, ...rest } = await asClient(robot, attachAndStop);
      assert.deepEqual(rest, { isConfirmed: true, outcome: "stopped", after: null });
      assert.equal(robot.board.read().isPowered, false);
      assert.deepEqual([events[0].name, events.at(-1).type], ["DemoBot", "end"]);
      assert.equal(events.find(({ type }) => type === "print").text, "true\n");
      assert.ok(events.some(({ record }) => record?.msg === "early"));
      const streamed = events.flatMap(({ base64 }) => base64 ? [...Uint8Array.fromBase64(base64)] : []);
      assert.deepEqual(streamed, [
        ...Deno.readFileSync(robot.project.file(`${events[0].runFolder}/recording.bin`)),
      ]);
    },

    async "stop ends this folder's own run, whichever robot the project names"() {
      await using robot = await standinRobot({ steps: FOREVER });
      robot.project.write("config/connection.yml", "pi_address: 127.0.0.1\n");
      const run = robot.startMatch();
      await robot.untilMoving();
      assert.match((await robot.raccoon("stop")).stdout, /has stopped/);
      assert.equal((await run.ended).report.outcome, "stopped");
    },

    async "one run owns the hardware, and a killed one does not block the next"() {
      // These calls send nothing twice, so it would show if another process had switched something off.
      await using robot = await standinRobot({ steps: FOREVER, registers: false });
      const first = robot.startMatch();
      await robot.untilMoving();
      const waiting = robot.startMatch();
      await until(() => processesOf(waiting.pid).lastResort);
      const { lastResort } = processesOf(waiting.pid);
      waiting.child.kill("SIGKILL");
      await until(() => !isAlive(lastResort));
      const others = [["run", "--local"], ["monitor", "--local"], ["doctor", "--hardware"]];
      for (
        const { code, stdout, stderr } of await Promise.all(others.map((args) => robot.raccoon(...args)))
      ) {
        assert.equal(code, 1);
        assert.match(stdout + stderr, /Another run is using the robot/);
      }
      await robot.untilMoving();
      for (const pid of Object.values(processesOf(first.pid))) Deno.kill(pid, "SIGSTOP");
      for (const pid of Object.values(processesOf(first.pid))) Deno.kill(pid, "SIGKILL");
      robot.writeMission("r.waitForSeconds(0)");
      assert.equal((await robot.startMatch().ended).report.outcome, "completed");
      assert.equal(robot.board.read().isPowered, false);
    },

    async "the match waits for the button, and what it measures is stored"() {
      const save =
        `{ kind: "config", changes: [{ path: ["definitions", "arm_servo", "offset"], value: 3 }] }`;
      await using robot = await standinRobot({
        steps: `r.run((robot) => robot.save(${save})), ${POWER_UP}`,
        batteryV: 6,
      });
      const run = robot.start(["run", "--local", "--dev", "--no-record"]);
      await run.says(/battery is low, at 6.00 V[^]*└/);
      assert.equal(robot.board.read().poweredAtMs, 0);
      await robot.pressButtonUntilMoving();
      const { code, stdout } = await run.ended;
      assert.equal(code, 0);
      assert.match(robot.project.read("config/servos.yml"), /offset: 3/);
      const folder = /Run folder: +(.*)/.exec(stdout)[1];
      assert.deepEqual(["log.jsonl", "recording.bin"].map((name) => robot.project.has(`${folder}/${name}`)), [
        true,
        false,
      ]);
    },

    async "nothing starts without a library, with a dead link, or with a mistake in a mission"() {
      await using robot = await standinRobot({ steps: "r.driveForward(NaN)", deadLink: 1 });
      const refused = async (pattern, env = {}) => {
        const { code, stdout, stderr } = await robot.start(["run", "--local", "--json"], { env }).ended;
        assert.deepEqual([code, stdout], [1, ""]);
        assert.match(stderr, pattern);
        assert.doesNotMatch(stderr, /core\/wombat|\n +at /);
      };
      await refused(/is not on this machine[^]*--sim/, { DENKIT_KIPR_LIB: robot.project.file("none.so") });
      await refused(/cannot be loaded[^]*--sim/, { DENKIT_KIPR_LIB: robot.project.file("config/robot.yml") });
      await refused(/does not answer, so nothing was started[^]*--sim/);
      robot.board.set({ deadLink: 0 });
      await refused(/m01_test_mission.ts:6: .*NaN/);
      robot.writeMission(
        POWER_UP,
        "setTimeout(() => { throw new Error('stray'); }); await new Promise(() => {});",
      );
      await refused(/m01_test_mission.ts:3: stray/);
      assert.deepEqual([robot.board.read().poweredAtMs, robot.project.has(".raccoon/runs")], [0, false]);
    },

    "a mecanum robot drives on all four ports": async () => {
      const folder = robotFolder(HAS_SAMPLES ? "packing-bot" : "sweeper");
      await using robot = await standinRobot({ folder, steps: "r.driveForward(10), r.turnRight(45)" });
      const { report, stderr } = await robot.startMatch("--no-calibrate").ended;
      assert.equal(report?.outcome, "completed", stderr);
      near(robot.board.read().headingDeg, -45, 8);
      assert.ok(robot.board.read().motors.every(({ counter }) => counter !== 0));
    },
  }));

Deno.test("the arm64 executable drives and stops a cross-compiled stand-in under qemu-user", {
  ignore: Deno.build.target !== "x86_64-unknown-linux-gnu",
}, async () => {
  const steps = `r.driveForward(3), r.run(() => console.log("driven")), ${FOREVER}`;
  const env = { DENKIT_EMULATOR: "qemu-aarch64", QEMU_LD_PREFIX: "/usr/aarch64-linux-gnu" };
  const command = await offlineBuild("aarch64-unknown-linux-gnu");
  await using robot = await standinRobot({ steps, command, env, compiler: "aarch64-linux-gnu-gcc" });
  // This leaves the bundle in the project's cache, as a sync from a laptop does.
  await denkit(["raccoon", "validate"], { cwd: robot.project.path, command: [await builtExecutable()] });
  const run = robot.startMatch();
  await run.says(/driven/);
  assert.ok((await robot.untilMoving()).motors[1].counter > 0);
  Deno.kill(processesOf(run.pid).mission, "SIGKILL");
  const { report } = await run.ended;
  assert.match(report.error, /killed by SIGKILL/);
  assert.deepEqual([robot.board.read().isPowered, robot.board.read().isHolding], [false, false]);
});

Deno.test("a run on the robot warns if it can move at 120 s", { ignore }, async () => {
  await using robot = await standinRobot({ steps: "r.waitForSeconds(0.1)" });
  const yaml = robot.project.read("config/robot.yml");
  robot.project.write("config/robot.yml", yaml.replace(/shutdown_in: \d+/, "shutdown_in: 120"));
  const { code, stderr } = await robot.startMatch().ended;
  assert.equal(code, 0, stderr);
  assert.match(stderr, /robot.yml:\d+: .*loses the round/);
});
