import assert from "node:assert/strict";
import { git, startHistory } from "../../robot/project/edit/git.ts";
import { filesOf } from "../robot/link/pair.ts";
import { linkedRobot } from "../support/sshd.ts";
import { concurrently, isAlive, MISSION_FILE, POWER_UP, until } from "../support/standin/robot.ts";

const ENDLESS = `${POWER_UP}, r.waitForSeconds(1000)`;
const CONFIRMED = /has stopped: its motors and servos are off/;

function measureOn({ onRobot }, value) {
  onRobot.write(
    "config/motors.yml",
    onRobot.read("config/motors.yml").replace(/ticks_to_rad: .*/, `ticks_to_rad: ${value}`),
  );
}

const CASES = {
  async "a run takes one connection, and brings back its log, report, folder and files"() {
    await using robot = await linkedRobot({
      steps:
        `r.run((robot) => { robot.log.warn("careful"); console.log('{"type":"end"}'); save(); }), r.waitForSeconds(0.3)`,
      top: `const save = () => Deno.writeTextFileSync("samples.csv", Deno.env.get("LIBSTP_DEBUG") ?? "");`,
    });
    const { project, onRobot, wifi } = robot;
    startHistory(project.path, "First");
    const { code, stderr, report } = await robot.startMatch("--debug").ended;
    assert.deepEqual(
      [code, report?.outcome, report?.pose, wifi.connections],
      [0, "completed", null, 1],
      stderr,
    );
    assert.match(stderr, /warning: careful/);
    assert.match(stderr, /waitForSeconds\(0.3\)/);
    assert.deepEqual(JSON.parse(project.read(`${report.runFolder}/report.json`)), report);
    const recording = `${report.runFolder}/recording.bin`;
    assert.deepEqual(Deno.readFileSync(project.file(recording)), Deno.readFileSync(onRobot.file(recording)));
    assert.equal(project.read("samples.csv"), "1");
    assert.match(git(project.path, ["for-each-ref", "refs/raccoon"]), /before-run/);

    robot.writeMission("r.run(() => { throw new Error('jammed'); })");
    const failed = await robot.startMatch().ended;
    assert.deepEqual([failed.code, failed.report.outcome], [1, "error"]);
    assert.match(failed.report.error, /m01_test_mission.ts:6: .*jammed/);

    robot.writeMission("r.setMotorPower(Defs.lefft_motor, 1)");
    assert.match((await robot.startMatch().ended).stderr, /left_motor/);
    assert.match(onRobot.read(MISSION_FILE), /jammed/);
    assert.match((await robot.startMatch("--no-sync").ended).report.error, /jammed/);

    Deno.removeSync(project.file(".raccoon/runs"), { recursive: true });
    assert.match((await robot.succeeds("logs", "show", "3", "--level", "warn")).stdout, /careful/);
    await robot.succeeds("logs", "download", "3");
    assert.ok(project.has(recording));
    await robot.succeeds("logs", "clear", "--yes");
    assert.deepEqual([...Deno.readDirSync(onRobot.file(".raccoon/runs"))], []);
  },

  async "Ctrl+C to the whole process group stops the robot, and a measurement comes back as one line"() {
    await using robot = await linkedRobot({ steps: ENDLESS });
    const before = robot.project.read("config/motors.yml");
    const run = robot.startMatch();
    await robot.untilMoving();
    measureOn(robot, "1.9604185595002976e-05");
    robot.project.write("notes.txt", "made during the run");
    Deno.kill(-run.pid, "SIGINT");
    await run.says(CONFIRMED);
    assert.ok(!robot.board.read().isPowered);
    const { code, report } = await run.ended;
    assert.deepEqual([code, report.outcome, robot.wifi.connections], [1, "stopped", 1]);
    assert.equal(
      robot.project.read("config/motors.yml"),
      before.replace("1.8e-05", "1.9604185595002976e-05"),
    );
    assert.ok(robot.project.has("notes.txt"));
  },

  async "a cut link leaves the match running, for attach to follow and stop to end"() {
    await using robot = await linkedRobot({ steps: ENDLESS });
    const run = robot.startMatch();
    await run.says(/waitForSeconds\(1000\)/);
    robot.wifi.cut();
    const { code, stdout, stderr } = await run.ended;
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, /was lost[^]*goes on[^]*raccoon attach/);
    await robot.wifi.idle();
    assert.match((await robot.startMatch().ended).stderr, /already running DemoBot/);

    const attached = robot.start(["attach", "--json"]);
    await attached.says(/waitForSeconds\(1000\)/);
    await robot.board.until(({ isPowered }) => isPowered);
    robot.project.write("config/robot.yml", "broken: [");
    assert.match((await robot.succeeds("stop")).stdout, CONFIRMED);
    assert.ok(!robot.board.read().isPowered);
    const { report } = await attached.ended;
    assert.equal(report.outcome, "stopped");
    assert.ok(robot.project.has(`${report.runFolder}/log.jsonl`));
    assert.equal([...Deno.readDirSync(robot.project.file(".raccoon/runs"))].length, 1);
  },

  async "over a silent link nothing is called stopped, and the time limit ends the match"() {
    await using robot = await linkedRobot({ steps: ENDLESS, shutdownInS: 3 });
    const run = robot.startMatch();
    await run.says(/waitForSeconds\(1000\)/);
    robot.wifi.isSilent = true;
    robot.wifi.refusals = 5;
    Deno.kill(-run.pid, "SIGINT");
    const { code, stderr } = await run.ended;
    assert.equal(code, 1);
    assert.match(stderr, /NOT confirmed[^]*has not answered for 4 s/);
    assert.doesNotMatch(stderr, CONFIRMED);
    robot.wifi.cut();
    await robot.sshd.untilRobotIsIdle();
    assert.ok(!robot.board.read().isPowered);

    Object.assign(robot.wifi, { isSilent: false, refusals: 0 });
    measureOn(robot, 0.004);
    assert.equal((await robot.succeeds("attach", "--json")).report.outcome, "timeLimit");
    assert.match(robot.project.read("config/motors.yml"), /ticks_to_rad: 0.004/);
    assert.match((await robot.raccoon("attach")).stderr, /No run is under way/);
  },

  async "a run that is cut anywhere leaves the robot's project old or new, and the robot off at the end"() {
    await using robot = await linkedRobot();
    const { wifi, onRobot, project } = robot;
    const edit = (round) =>
      robot.writeMission("r.setMotorPower(Defs.left_motor, 60), r.waitForSeconds(0.1)", `// ${round}`);
    edit("first");
    assert.equal((await robot.startMatch().ended).code, 0);
    const wholeBytes = wifi.bytes;
    for (const share of [0.36, 0.45, 0.62, 0.8]) {
      const before = filesOf(onRobot.path);
      edit(share);
      wifi.cutAtBytes = wifi.bytes + Math.floor(wholeBytes * share);
      const { stderr } = await robot.startMatch().ended;
      assert.doesNotMatch(stderr, /unexpectedly/);
      await robot.sshd.untilRobotIsIdle();
      const after = filesOf(onRobot.path);
      assert.deepEqual(after, after[MISSION_FILE] === before[MISSION_FILE] ? before : filesOf(project.path));
      assert.ok(!robot.board.read().isPowered);
    }
  },

  async "a conflict refuses the run, and upload leaves a project that starts without a laptop"() {
    await using robot = await linkedRobot();
    const { project, onRobot } = robot;
    assert.match((await robot.succeeds("upload")).stderr, /simulator[^]*can build every mission/);
    assert.deepEqual(filesOf(onRobot.path), filesOf(project.path));
    assert.equal(onRobot.read(".raccoon/cache/missions.json"), project.read(".raccoon/cache/missions.json"));
    assert.equal(robot.board.read().writes, 0);

    measureOn(robot, 0.004);
    measureOn({ onRobot: project }, 0.005);
    const { code, stderr } = await robot.startMatch().ended;
    assert.equal(code, 1);
    assert.match(
      stderr,
      /config\/motors.yml: .*conflict[^]*0.005 on the laptop and 0.004 on the robot[^]*--keep/,
    );
    await robot.succeeds("sync", "--keep", "robot");
    assert.match(project.read("config/motors.yml"), /0.004/);

    robot.writeMission("r.run(() => { throw new Error('jammed'); })");
    assert.match((await robot.raccoon("upload")).stderr, /nothing was sent[^]*jammed/);
  },

  async "services start before the missions and end with the run, however it ends"() {
    await using robot = await linkedRobot({ steps: ENDLESS });
    const { project, onRobot, board } = robot;
    const withService = (command) =>
      `${original}services:\n  camera:\n    command: ${JSON.stringify(command)}\n`;
    const original = project.read("raccoon.project.yml");
    project.write("raccoon.project.yml", withService("echo $$ >pid.log; echo looking; exec sleep 600"));
    const run = robot.startMatch();
    await robot.untilMoving();
    const pid = Number(onRobot.read("pid.log"));
    assert.ok(isAlive(pid));
    run.child.kill("SIGTSTP");
    assert.equal((await run.ended).report.outcome, "stopped");
    await until(() => !isAlive(pid));
    assert.match((await robot.succeeds("logs", "services", "show", "camera", "--local")).stdout, /looking/);
    assert.ok(!board.read().isPowered);

    const doomed = robot.startMatch();
    await robot.untilMoving();
    const tail = robot.start(["logs", "tail", "-f"]);
    await tail.says(/looking[^]*M01TestMission starts/);
    const orphan = Number(onRobot.read("pid.log"));
    const supervisor = /^PPid:\s*(\d+)/m.exec(Deno.readTextFileSync(`/proc/${orphan}/status`))[1];
    Deno.kill(Number(supervisor), "SIGKILL");
    assert.match((await doomed.ended).stderr, /ended without a report/);
    await robot.untilOff();
    await until(() => !isAlive(orphan));

    project.write("raccoon.project.yml", withService("echo no camera; exit 3"));
    const { poweredAtMs } = board.read();
    const refused = await robot.startMatch().ended;
    assert.match(refused.stderr, /camera ended with status 3, so the run was not started[^]*no camera/);
    assert.deepEqual([refused.code, board.read().poweredAtMs], [1, poweredAtMs]);
  },

  async "doctor, monitor and calibrate work on the robot's board, and stop switches off what was left on"() {
    await using robot = await linkedRobot({ analog: [11, 1234, 33, 44, 55, 66] });
    const { project, board } = robot;
    assert.match((await robot.raccoon("doctor")).stdout, /On the robot .*:\n[^]*Battery/);
    assert.match((await robot.succeeds("monitor", "--once")).stdout, /1234/);
    const before = project.read("config/servos.yml").split("\n");
    await robot.succeeds("calibrate", "servos", "arm_servo", "--offset", "-2.5");
    assert.deepEqual(project.read("config/servos.yml").split("\n").filter((line) => !before.includes(line)), [
      "  offset: -2.5",
    ]);
    assert.equal((await robot.raccoon("calibrate", "servos", "no such", "--offset", "1")).code, 2);

    board.setRegisters(61, 0);
    assert.ok(board.read().isHolding);
    assert.match((await robot.succeeds("stop")).stdout, /No run was under way. Motors and servos are off/);
    assert.ok(!board.read().isHolding);

    const nudge = robot.start(["monitor", "--motor", "0", "--seconds", "10"]);
    await board.until(({ isPowered }) => isPowered);
    assert.match((await robot.succeeds("stop")).stdout, CONFIRMED);
    assert.ok(!board.read().isPowered);
    assert.match((await nudge.ended).stderr, /Stopped/);
  },
};

Deno.test("running over a real OpenSSH server", (test) => concurrently(test, CASES, 4));
