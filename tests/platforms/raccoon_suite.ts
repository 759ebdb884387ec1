import assert from "node:assert/strict";
import { BROWSER_TEST, launchBrowser, openPage, stepsOf, waitFor } from "../support/browser.ts";
import { linkedRobot } from "../support/sshd.ts";
import { POWER_UP } from "../support/standin/robot.ts";
import { exe, inside, IS_WINDOWS, platformComputer, system, WINE_DISPLAY } from "./computer.ts";
import { startRelay } from "./relay.ts";

const PYTHON_MISSION = `from raccoon import *

class M05PythonMission(Mission):
    def sequence(self) -> Sequential:
        # Über den Tisch
        return seq([wait_for_seconds(7 // 2)])
`;

Deno.test("a team installs Denkit, and works in the simulator", BROWSER_TEST, async (test) => {
  const step = stepsOf(test);
  await using computer = await platformComputer();
  const bin = computer.file("home/Progrämme");
  const cwd = computer.file("work/Bö t");
  const raccoon = (...args) => computer.succeed(`${bin}/${exe("raccoon")}`, args, { cwd });
  const userPath = async () =>
    (await system(computer, "reg", "query", "HKCU\\Environment", "/v", "Path")).stdout;
  // reg prints letters with accents in an old encoding.
  const onPath = new RegExp(`REG_EXPAND_SZ .*${computer.path.slice(-8)}.home.Progr.{1,2}mme`);

  await step("install puts it on the path under all of its names", async () => {
    await computer.succeed(computer.denkit, ["install", "--dir", inside(bin)]);
    assert.match(await computer.succeed(`${bin}/${exe("vis")}`, ["--help"]), /^Usage: vis/);
    if (IS_WINDOWS) assert.match(await userPath(), onPath);
    // An upgrade replaces the very file that runs it.
    await computer.succeed(`${bin}/${exe("denkit")}`, ["install", "--dir", inside(bin)]);
  });

  await step("create, edit and undo", async () => {
    await computer.succeed(`${bin}/${exe("raccoon")}`, [
      "create",
      "project",
      "Bö t",
      "--template",
      "demo",
      "--yes",
    ]);
    const list = computer.read("work/Bö t/config/missions.yml");
    await raccoon("reorder", "missions", "5", "4", "3", "2");
    assert.ok(computer.has("work/Bö t/src/missions/m010_return_home_mission.ts"));
    await raccoon("undo");
    assert.equal(computer.read("work/Bö t/config/missions.yml"), list);
    await raccoon("validate");
  });

  await step("simulate, replay, export and sweep", async () => {
    const report = JSON.parse(await raccoon("run", "--sim", "--json"));
    assert.deepEqual([report.outcome, report.success], ["completed", true]);
    assert.equal(JSON.parse(await raccoon("replay", "--json")).divergence, null);
    await raccoon("logs", "export", "1", "--output", "rün.csv");
    assert.ok(computer.read("work/Bö t/rün.csv").split("\n").length > 1000);
    const { runs } = JSON.parse(await raccoon("run", "--sim", "--runs", "8", "--json"));
    assert.deepEqual([runs.length, runs[0].pose], [8, report.pose]);
  });

  await step("import", async () => {
    computer.write("work/Bö t/src/missions/m05_python_mission.py", PYTHON_MISSION.replaceAll("\n", "\r\n"));
    computer.write("work/Bö t/config/missions.yml", "- M05PythonMission\n");
    const { files } = JSON.parse(await raccoon("import", "--json"));
    assert.deepEqual(files.map(({ typescript }) => typescript), ["src/missions/m05_python_mission.ts"]);
    assert.equal(Math.round(JSON.parse(await raccoon("run", "--sim", "--json")).matchSeconds), 3);
  });

  await step("a mistake names its file and line", async () => {
    const [file, source] = [
      "work/Bö t/src/missions/m05_python_mission.ts",
      "\n\nexport class M05PythonMission {\n)",
    ];
    const good = computer.read(file);
    computer.write(file, source);
    const { code, stderr } = await computer.run(`${bin}/${exe("raccoon")}`, ["run", "--sim"], { cwd });
    assert.deepEqual([code, /m05_python_mission\.ts:4/.test(stderr)], [1, true], stderr);
    computer.write(file, good.replace("return seq", 'throw new Error("jammed");\nreturn seq'));
    const thrown = await computer.run(`${bin}/${exe("raccoon")}`, ["run", "--sim"], { cwd });
    assert.match(thrown.stderr + thrown.stdout, /m05_python_mission\.ts:\d+.*jammed/s);
    computer.write(file, good);
  });

  await step("the cockpit shows the run, and runs again after a save", async () => {
    const cockpit = computer.start(`${bin}/${exe("raccoon")}`, ["run", "--sim", "--ui"], { cwd });
    await using browser = await launchBrowser();
    const page = await openPage(browser, await cockpit.address());
    await page.getByRole("status").getByText(/^Completed after 3\./).waitFor();
    const file = "work/Bö t/src/missions/m05_python_mission.ts";
    computer.write(file, computer.read(file).replace(/waitForSeconds\(.*\)(?=[,\]])/, "waitForSeconds(5)"));
    await page.getByRole("status").getByText(/^Completed after 5\./).waitFor();
    assert.deepEqual(page.errors, []);
    cockpit.child.kill("SIGKILL");
    await cockpit.ended;
  });

  await step("uninstall leaves nothing, though it runs from there", async () => {
    await computer.succeed(`${bin}/${exe("denkit")}`, ["uninstall", "--dir", inside(bin)]);
    await waitFor(() => [...Deno.readDirSync(bin)].length === 0);
    if (IS_WINDOWS) assert.doesNotMatch(await userPath(), onPath);
  });
});

// The robot's side needs Linux, so only Wine can have both.
Deno.test("a Windows laptop syncs to a robot on loopback, runs there and stops it", {
  ...BROWSER_TEST,
  ignore: !WINE_DISPLAY,
}, async () => {
  await using robot = await linkedRobot({
    steps: `r.run(() => Deno.writeTextFileSync("größe.csv", "1")), r.waitForSeconds(0.3)`,
  });
  await using computer = await platformComputer();
  const config = robot.sshd.dir.file("laptop/ssh_config");
  await using relay = await startRelay(
    computer.file("tools/ssh.exe"),
    (args) => ["ssh", "-F", config, ...args],
  );
  const env = { ...relay.env, DENKIT_SSH: `"${inside(computer.file("tools/ssh.exe"))}"` };
  const options = { cwd: robot.project.path, env };
  const raccoon = (...args) => computer.succeed(computer.denkit, ["raccoon", ...args], options);

  await raccoon("sync");
  assert.equal(robot.onRobot.read("config/motors.yml"), robot.project.read("config/motors.yml"));
  const report = JSON.parse(await raccoon("run", "--no-wait", "--json"));
  assert.equal(report.outcome, "completed");
  assert.deepEqual(JSON.parse(robot.project.read(`${report.runFolder}/report.json`)), report);
  assert.equal(robot.project.read("größe.csv"), "1");

  robot.writeMission(`${POWER_UP}, r.waitForSeconds(1000)`);
  const running = computer.start(computer.denkit, ["raccoon", "run", "--no-wait"], options);
  await waitFor(() => /waitForSeconds\(1000\)/.test(running.stdout + running.stderr));
  await raccoon("stop");
  assert.match(Object.values(await running.ended).join("\n"), /stopped/i);
});
