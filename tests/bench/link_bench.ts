// The link to the robot, over a real OpenSSH server on loopback with the stand-in board behind it.
// `deno task bench link` runs all parts; LINK_BENCH=start,bytes,stop,unreachable,cuts chooses some.
import { isDeepStrictEqual } from "node:util";
import * as fc from "fast-check";
import { startHistory } from "../../robot/project/edit/git.ts";
import { CALIBRATION, calibrationText, filesOf } from "../robot/link/pair.ts";
import { linkedRobot, USER } from "../support/sshd.ts";
import { median, report } from "./report.ts";

const POWER = "r.setMotorPower(Defs.left_motor, 60)";
// The robot's clock counts from the first tick. Steps begin later, once the gyro has been measured.
const TIMED_SETUP = `import { run, SetupMission } from "raccoon";
export class M00SetupMission extends SetupMission {
  sequence() {
    return run((robot) => console.log("first tick at " + Math.round(Date.now() - robot.clock.nowS * 1000)));
  }
}`;

/** The milliseconds and bytes of a plain `ssh robot true`. */
async function plainLogin({ sshd, wifi }) {
  const args = ["-F", sshd.dir.file("laptop/ssh_config"), "-p", `${sshd.port}`, `${USER}@127.0.0.1`, "true"];
  const [startMs, startBytes] = [performance.now(), wifi.bytes];
  if (!(await new Deno.Command("ssh", { args }).output()).success) throw new Error("ssh failed");
  const ms = performance.now() - startMs;
  await wifi.idle();
  return { ms, bytes: wifi.bytes - startBytes };
}

const PARTS = {
  async start() {
    await using robot = await linkedRobot();
    const { project, board, wifi, sshd } = robot;
    project.write("config/missions.yml", "- M00SetupMission: setup\n- M01TestMission\n");
    project.write("src/missions/m00_setup_mission.ts", TIMED_SETUP);
    startHistory(project.path, "First");
    const [logins, starts, moves] = [[], [], []];
    let mostConnections = 0;
    for (let round = 0; round < 12; round++) {
      logins.push((await plainLogin(robot)).ms);
      robot.writeMission(`${POWER}, r.waitForSeconds(0.0${10 + round})`);
      const [startMs, connections] = [Date.now(), wifi.connections];
      const { stdout, stderr } = await robot.succeeds("run", "--no-wait");
      starts.push(/first tick at (\d+)/.exec(stdout + stderr)[1] - startMs);
      moves.push(board.read().poweredAtMs - startMs);
      mostConnections = Math.max(mostConnections, wifi.connections - connections);
      await sshd.untilRobotIsIdle();
    }
    const [login, start, move] = [logins, starts, moves].map((times) => median(times.slice(2)));
    const note = `(${Math.round(start)} ms against ${Math.round(login)} ms)`;
    report("run after an edit, to the first tick, over `ssh true`", start - login, {
      unit: "ms",
      atMost: 400,
      note,
    });
    report("the same to the first motor command, after the gyro's standstill", move - login, { unit: "ms" });
    report("its connections", mostConnections, { atMost: 1 });
  },

  async bytes() {
    await using robot = await linkedRobot();
    for (let index = 0; index < 1000; index++) {
      robot.project.write(`data/${index % 20}/${index}.txt`, crypto.randomUUID());
    }
    await robot.succeeds("sync");
    await robot.wifi.idle();
    const note = `(\`ssh true\` takes ${(await plainLogin(robot)).bytes / 1000} KB)`;
    const before = robot.wifi.bytes;
    await robot.succeeds("sync");
    await robot.wifi.idle();
    report("sync of 1000 unchanged files, both ways, with the login", (robot.wifi.bytes - before) / 1000, {
      unit: "KB",
      atMost: 10,
      note,
    });
  },

  async stop() {
    await using robot = await linkedRobot({ steps: `${POWER}, r.waitForSeconds(100)` });
    const times = [];
    for (let round = 0; round < 10; round++) {
      const run = robot.startMatch();
      await run.says(/waitForSeconds\(100\)/);
      await new Promise((resolve) => setTimeout(resolve, 200 + round));
      const pressedMs = Date.now();
      Deno.kill(-run.pid, "SIGINT");
      await run.ended;
      times.push(robot.board.read().unpoweredAtMs - pressedMs);
      await robot.sshd.untilRobotIsIdle();
    }
    report("Ctrl+C to motors off, worst of 10", Math.max(...times), { unit: "ms", atLeast: 0, atMost: 150 });
  },

  async unreachable() {
    await using robot = await linkedRobot({ steps: `${POWER}, r.waitForSeconds(100)` });
    const run = robot.startMatch();
    await run.says(/waitForSeconds\(100\)/);
    robot.wifi.isSilent = true;
    const secondsUntil = async (ended) => {
      const startMs = performance.now();
      if ((await ended).code !== 1) throw new Error("The command did not fail");
      return (performance.now() - startMs) / 1000;
    };
    report("a link that falls silent in a run, to the message", await secondsUntil(run.ended), { unit: "s" });
    report("a silent robot, to the message", await secondsUntil(robot.raccoon("run")), {
      unit: "s",
      atMost: 10,
    });
  },

  async cuts() {
    await using robot = await linkedRobot();
    const { project, onRobot, wifi, sshd } = robot;
    const motors = project.read("config/motors.yml");
    const withTicks = (round) => motors.replace("1.8e-05", `${round}`);
    const edit = (round) => {
      for (const name of ["a", "b", "c"]) {
        project.write(name, crypto.getRandomValues(new Uint8Array(8000)).toHex());
      }
      onRobot.write("config/motors.yml", withTicks(round));
      onRobot.write(CALIBRATION, calibrationText(round));
    };
    await robot.succeeds("sync");
    const login = await plainLogin(robot);
    edit(1);
    wifi.bytes = 0;
    await robot.succeeds("sync");
    // From near the end of the login, since a cut before that finds nothing under way.
    const range = fc.noBias(fc.integer({ min: login.bytes - 1000, max: wifi.bytes }));
    let [damaged, cut] = [0, 0];
    for (const [index, bytes] of (await fc.sample(range, { seed: 9, numRuns: 100 })).entries()) {
      edit(index + 2);
      const [laptopBefore, robotBefore] = [project.path, onRobot.path].map((path) => filesOf(path));
      wifi.cutAtBytes = wifi.bytes + bytes;
      if ((await robot.raccoon("sync")).code !== 0) cut++;
      await sshd.untilRobotIsIdle();
      const [laptop, there] = [project.path, onRobot.path].map((path) => filesOf(path));
      const wanted = {
        ...laptopBefore,
        "config/motors.yml": withTicks(index + 2),
        [CALIBRATION]: calibrationText(index + 2),
      };
      const isLaptopWhole = Object.keys({ ...laptop, ...wanted })
        .every((path) => [laptopBefore[path], wanted[path]].includes(laptop[path]));
      if (!isLaptopWhole || ![robotBefore, wanted].some((whole) => isDeepStrictEqual(there, whole))) {
        damaged++;
      }
    }
    wifi.cutAtBytes = Infinity;
    await robot.succeeds("sync");
    const hasCaughtUp = isDeepStrictEqual(filesOf(project.path), filesOf(onRobot.path));
    if (!hasCaughtUp || project.read("config/motors.yml") !== withTicks(101)) damaged++;
    report("of 100 cut syncs, those that lost or tore a file", damaged, {
      atMost: 0,
      note: `(${cut} reported the cut)`,
    });
  },
};

for (const name of Deno.env.get("LINK_BENCH")?.split(",") ?? Object.keys(PARTS)) await PARTS[name]();
