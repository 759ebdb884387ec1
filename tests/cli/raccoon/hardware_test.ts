import assert from "node:assert/strict";
import { loadProject } from "../../../robot/config/load.ts";
import { tempDir } from "../../support/files.ts";
import { concurrently, POWER_UP, standinRobot, until } from "../../support/standin/robot.ts";

/** Runs a command in a real terminal. */
function inTerminal(robot, ...args) {
  const socket = tempDir();
  const tmux = (...words) => {
    const args = ["-u", "-f", "/dev/null", "-S", socket.file("tmux"), ...words];
    const { stdout } = new Deno.Command("tmux", { args, cwd: robot.project.path, env: robot.env })
      .outputSync();
    return new TextDecoder().decode(stdout);
  };
  const script = 'trap : INT; "$@"; echo "exit $?"; read _';
  tmux(
    "new-session",
    "-d",
    "-x",
    "80",
    "-y",
    "24",
    "sh",
    "-c",
    script,
    "sh",
    robot.command,
    "raccoon",
    ...args,
  );
  const screen = () => tmux("capture-pane", "-p");
  return {
    type: (...keys) => tmux("send-keys", ...keys),
    screen,
    shows: (pattern) => until(() => pattern.test(screen()), () => `${pattern} in\n${screen()}`),
    [Symbol.dispose]() {
      tmux("kill-server");
      socket[Symbol.dispose]();
    },
  };
}

/** A person who answers with the robot's button. The board's clock is theirs, so what they turn is exact. */
function helperAt(robot, run) {
  let [answered, clockMs] = [0, 1e6];
  const afterTicks = async (ticks) => {
    const { transfers } = robot.board.read();
    await robot.board.until((state) => state.transfers > transfers + 19 * ticks);
  };
  return async function answer({ turn = undefined, ticks = 0 } = {}) {
    await until(() => run.stderr.split("robot's button.").length - 1 > answered, () => run.stderr);
    answered++;
    robot.board.set({ handSpeed: turn ?? [0, 0, 0, 0] });
    for (let tick = 0; tick < ticks; tick++) {
      robot.board.set({ clockMs: clockMs += 10 });
      await afterTicks(0);
    }
    // The counter lags, and catches up before a hand has reached the button.
    robot.board.set({ handSpeed: [0, 0, 0, 0], clockMs: clockMs += 100 });
    await afterTicks(2);
    for (const button of [1, 0]) {
      robot.board.set({ handSpeed: [0, 0, 0, 0], button, clockMs: clockMs += 10 });
      await Promise.race([afterTicks(7), run.ended]);
    }
  };
}

const finding = (name, status, detail) => new RegExp(`^${status} +${name} +${detail}`, "m");

Deno.test("at the robot", { ignore: Deno.build.os !== "linux" }, (test) =>
  concurrently(test, {
    async "calibrate ticks asks again for a wrong turn, and changes one line in the file's scale"() {
      await using robot = await standinRobot({ isClockHeld: 1, clockMs: 1e6 });
      const before = robot.project.read("config/motors.yml").split("\n");
      assert.match((await robot.raccoon("calibrate", "-l", "ticks")).stderr, /--button/);
      assert.match((await robot.raccoon("calibrate", "-l", "ticks", "left_motr")).stderr, /left_motor/);
      const run = robot.start(["calibrate", "ticks", "right_motor", "--trials", "1", "--button", "--local"]);
      const answer = helperAt(robot, run);
      for (const ticks of [5, 40]) {
        await answer();
        await answer({ turn: [0, 4000, 0, 0], ticks });
      }
      const { code, stderr } = await run.ended;
      assert.equal(code, 0, stderr);
      assert.match(stderr, /That was 1\d\d ticks for a turn/);
      assert.doesNotMatch(stderr, /backward/);
      const changed = robot.project.read("config/motors.yml").split("\n").filter((line, at) =>
        line !== before[at]
      );
      assert.equal(changed.length, 1);
      const expected = 2 * Math.PI / (40 * 2.38 * 4000) * 238 / 200;
      assert.ok(
        Math.abs(loadProject(robot.project.path).config.definitions.right_motor.ticksToRad / expected - 1) <
          0.015,
      );
    },

    async "a robot with the other polarity, one wrong `inverted` or a loose plug stops by itself, and says why"() {
      await using robot = await standinRobot({ steps: "r.turnLeft(90)", imuNoise: 1 });
      const [left, right] = robot.board.read().clockwiseDpsPerUnit;
      const mistakes = [
        [{ clockwiseDpsPerUnit: [-left, -right, 0, 0] }, /motors\.yml:\d+: The robot turns the wrong way/],
        [{ clockwiseDpsPerUnit: [left, -right, 0, 0] }, /Set `inverted: false` for right_motor/],
        [
          { clockwiseDpsPerUnit: [left, right, 0, 0], unplugged: [1, 0, 0, 0] },
          /left_motor on port 0 does not turn/,
        ],
      ];
      for (const [wiring, cause] of mistakes) {
        robot.board.set(wiring);
        const { code, report } = await robot.startMatch().ended;
        assert.match(report.error, cause);
        assert.deepEqual([code, robot.board.read().isPowered], [1, false]);
      }
    },

    async "checkup finds swapped plugs in a terminal, writes them beside the comments, and saves a report"() {
      await using robot = await standinRobot({ imuNoise: 1 });
      const before = robot.project.read("config/motors.yml");
      assert.match((await robot.raccoon("checkup", "-l")).stderr, /no terminal[^]*--screen/);
      assert.match((await robot.raccoon("checkup", "-l", "motor")).stderr, /motors/);
      using terminal = inTerminal(robot, "checkup", "motors", "-l");
      // The right wheel is on port 0, and both turn forward at a positive speed.
      const dialogue = [
        [/on a box/, ""],
        [/\[2 Right wheel\]/, "2"],
        [/Right wheel\][^]*top of the wheel move/, "1"],
        [/\[1 Left wheel\] +\[2 None/, "1"],
        [/top of the left wheel[^]*top of the wheel move/, "1"],
      ];
      for (const [question, answer] of dialogue) {
        await terminal.shows(question);
        terminal.type(answer, "Enter");
      }
      // On a busy machine the speed may come out wrong.
      await until(() =>
        /Go on\][^┌]*$/.test(terminal.screen())
          ? void terminal.type("1", "Enter")
          : /Write it/.test(terminal.screen())
      );
      terminal.type("1", "Enter");
      await terminal.shows(/The checkup has passed\. The report is in checkups\/checkup-1\.json\.\s+exit 0/);
      const swapped = before.replace(/port: (\d)/g, (_, port) => `port: ${1 - port}`);
      assert.equal(
        robot.project.read("config/motors.yml"),
        swapped.replace("inverted: true", "inverted: false"),
      );
      const report = JSON.parse(robot.project.read("checkups/checkup-1.json"));
      const steps = report.results.filter(({ status }) => status === "ok").map(({ name }) => name);
      assert.deepEqual(
        ["Firmware", "left_motor", "Speed control", "Safety stop"].filter((name) => !steps.includes(name)),
        [],
      );
      assert.deepEqual([report.version, report.areChangesWritten, robot.board.read().isPowered], [
        1,
        true,
        false,
      ]);
    },

    async "Ctrl+C ends a checkup with the motors off, nothing written, and a report of what was done"() {
      await using robot = await standinRobot();
      const before = robot.project.read("config/motors.yml");
      using terminal = inTerminal(robot, "checkup", "drive", "-l");
      await terminal.shows(/on the floor/);
      terminal.type("Enter");
      await robot.board.until(({ isPowered }) => isPowered);
      terminal.type("C-c");
      await terminal.shows(/The checkup was stopped[^]*exit 1/);
      assert.deepEqual([robot.board.read().isPowered, robot.project.read("config/motors.yml")], [
        false,
        before,
      ]);
      assert.equal(JSON.parse(robot.project.read("checkups/checkup-1.json")).isComplete, false);
    },

    async "calibrate gyro stores a scale, which the next command uses"() {
      await using robot = await standinRobot();
      const run = robot.start(["calibrate", "-l", "gyro", "--button"]);
      const answer = helperAt(robot, run);
      // On a busy machine the turn may come out wrong, and is then asked for again.
      for (let round = 1; !run.stdout; round++) {
        await answer();
        await until(() => run.stderr.split("Turn it left").length > round);
        robot.board.set({ gyroDps: [0, 0, -330] });
        await new Promise((resolve) => setTimeout(resolve, 1000));
        robot.board.set({ gyroDps: [0, 0, 0] });
        await answer();
        await until(() => (run.stdout + run.stderr).split("gyro measured").length > round);
      }
      const measuredDeg = Number(/measured ([\d.]+)°/.exec((await run.ended).stdout)[1]);
      robot.board.set({ gyroDps: [0, 0, 100] });
      const { report } = await robot.raccoon("monitor", "-l", "--json");
      assert.ok(Math.abs(report.gyroDps[2] - 100 * 360 / measuredDeg) < 0.2);
    },

    async "monitor shows the ports live, nudges, and leaves all off when its terminal closes"() {
      await using robot = await standinRobot({ analog: [3000, 0, 0, 0, 0, 0] });
      {
        using terminal = inTerminal(robot, "monitor", "--local");
        await terminal.shows(
          /> Motor +0 +left_motor[^]*front_left_ir_sensor +3000 #{14}\.[^]*released[^]*q: quit/,
        );
        robot.board.set({ button: 1, digitalBits: 4 });
        await terminal.shows(/\[2\][^]*pressed/);
        terminal.type("Down", "Left");
        await robot.board.until(({ motors, isPowered }) => motors[1].counter > 0 && !isPowered);
        terminal.type("Down", "Down", "Down", "Right", "Right");
        await terminal.shows(/> Servo +0 +arm_servo +95.0°/);
        assert.deepEqual(robot.board.read().servos[0], { enabled: true, pulseUs: 1550 });
      }
      await robot.untilOff();
    },

    async "monitor without a terminal nudges by flags, and prints once"() {
      await using robot = await standinRobot({ registers: false });
      const flags = "--motor 3 --power -50 --servo 2 --degrees 10 --seconds 0.3 --json".split(" ");
      const { report } = await robot.raccoon("monitor", "-l", ...flags);
      assert.deepEqual(report.motors.map(({ ticks }) => Math.sign(ticks)), [0, 0, 0, -1]);
      assert.deepEqual(report.servoDegrees, [null, null, 10, null]);
      assert.deepEqual([robot.board.read().isPowered, robot.board.read().isHolding], [false, false]);
      assert.match((await robot.raccoon("monitor", "-l")).stdout, /Battery +6.70 V/);
      assert.equal((await robot.raccoon("monitor", "-l", "--servo", "1")).code, 2);
    },

    async "calibrate servos jogs, saves an offset, and Ctrl+C saves no more"() {
      await using robot = await standinRobot();
      using terminal = inTerminal(robot, "calibrate", "-l", "servos");
      await terminal.shows(/arm_servo at up: offset 0°/);
      terminal.type("Left", "Left", "Down", "Left");
      await robot.board.until(({ servos }) => servos[0].pulseUs === 600 + 10 * 137.5);
      terminal.type("Enter");
      await terminal.shows(/claw_servo at open/);
      terminal.type("Right", "C-c");
      await terminal.shows(/exit 1/);
      assert.equal(robot.board.read().isHolding, false);
      const offsets = () =>
        ["arm_servo", "claw_servo"].map((name) =>
          loadProject(robot.project.path).config.definitions[name].offsetDeg
        );
      assert.deepEqual(offsets(), [-2.5, 0]);
      await robot.raccoon("calibrate", "-l", "servos", "claw_servo", "--offset", "4");
      assert.deepEqual(offsets(), [-2.5, 4]);
    },

    async "doctor finds each fault, says its fix, and writes nothing to the board"() {
      await using robot = await standinRobot({ imuNoise: 1 });
      const diagnose = async (changes, code, ...findings) => {
        robot.board.set(changes);
        const result = await robot.raccoon("doctor", "--hardware");
        for (const pattern of findings) assert.match(result.stdout, pattern);
        assert.equal(result.code, code, result.stdout);
      };
      await diagnose(
        {},
        0,
        ...["Library", "SPI link", "Firmware", "Battery", "IMU"].map((name) => finding(name, "ok", "")),
      );
      await diagnose(
        { batteryV: 5.7, imuAtDefaultRanges: 1, imuNoise: 0 },
        1,
        finding("Battery", "failed", "5.70 V.*\n +Fix: Charge"),
        finding("IMU", "warning", ".*default ranges"),
        finding("Firmware", "warning", ".*once a second"),
      );
      robot.board.setRegisters(1, 0, 9);
      await diagnose(
        { imuAtDefaultRanges: 0, accelG: [0, 0, 0] },
        1,
        finding("Firmware", "failed", "version 9"),
        finding("IMU", "failed", "0.00 g"),
      );
      await diagnose(
        { deadLink: 1 },
        1,
        finding("SPI link", "failed", ".*\n +Fix: .*wallaby_flash.*\n$(?![^])"),
      );
      assert.equal(robot.board.read().writes, 0);
    },

    async "a registered project starts from the program list, and its Stop button stops it"() {
      await using robot = await standinRobot({ steps: `${POWER_UP}, r.waitForSeconds(1000)` });
      using kiss = tempDir({ "Default User/Mine/src/main.c": "" });
      const register = (...args) => robot.raccoon("register", "-l", "--folder", kiss.path, ...args);
      assert.match((await register("--name", "Mine")).stderr, /not Denkit's/);
      assert.match((await register("--name", "../x")).stderr, /cannot be a name/);
      assert.equal((await register("dev", "--name", "It's $(me)")).code, 0);
      const program = kiss.file("Default User/It's $(me)/bin/botball_user_program");
      const env = { PATH: "/usr/bin:/bin" };
      const child = new Deno.Command(program, {
        cwd: "/",
        clearEnv: true,
        env,
        stdout: "piped",
        stderr: "null",
        stdin: "null",
      }).spawn();
      try {
        await robot.pressButtonUntilMoving();
      } finally {
        child.kill("SIGTERM");
      }
      assert.match(new TextDecoder().decode((await child.output()).stdout), /Stopped after/);
      assert.equal(robot.board.read().isPowered, false);
      await register("--name", "It's $(me)", "--remove");
      assert.deepEqual([kiss.has("Default User/It's $(me)"), kiss.has("Default User/Mine")], [false, true]);
    },

    async "under the program list's terminal there are no control codes, also from an older entry"() {
      await using robot = await standinRobot({ steps: "r.driveForward(2)" });
      using kiss = tempDir();
      await robot.raccoon("register", "-l", "--folder", kiss.path, "--name", "Bot");
      const program = kiss.file("Default User/Bot/bin/botball_user_program");
      const script = Deno.readTextFileSync(program).replaceAll("'--local'", "'--local' '--no-wait'");
      for (const text of [script, script.replaceAll("'TERM=dumb' 'NO_COLOR=1' ", "")]) {
        Deno.writeTextFileSync(program, text);
        const env = { PATH: "/usr/bin:/bin", TERM: "xterm" };
        const args = ["-qefc", `'${program}'`, "/dev/null"];
        const { stdout } = await new Deno.Command("script", { args, env, clearEnv: true, stdin: "null" })
          .output();
        assert.match(new TextDecoder().decode(stdout), /driveForward\(2\)[^]*Completed/);
        assert.ok(!stdout.includes(0x1b));
      }
    },
  }, 7));
