// The minute before a match on a stand-in Wombat, with nothing but its button and its start sensor.
import assert from "node:assert/strict";
import { loadProject } from "../../robot/config/load.ts";
import { standinRobot, until } from "../support/standin/robot.ts";

Deno.test("the button alone calibrates and arms a real robot, and the files hold the result", {
  ignore: Deno.build.os !== "linux",
}, async () => {
  const withLight = (reading) => ({ analog: [200, 200, 200, 200, 200, reading] });
  const steps = "r.calibrateDistance(10), r.waitForLight(new r.AnalogSensor(5), { warmupSeconds: 0.2 })";
  await using robot = await standinRobot({ steps, ...withLight(3000) });
  const { board, project } = robot;
  project.write(
    "config/motors.yml",
    project.read("config/motors.yml").replace("    ticks_to_rad: 1.8e-05\n", ""),
  );
  const run = robot.startMatch();
  const ticks = async (count) => {
    const { transfers } = board.read();
    await board.until((state) => state.transfers > transfers + 25 * count);
  };
  const press = async (question) => {
    await run.says(question);
    for (const button of [0, 1]) {
      board.set({ button });
      await ticks(5);
    }
    board.set({ button: 0 });
  };
  for (const question of [/Mark where the robot stands/, /Measure how far/, /Counted and measured/]) {
    await press(question);
  }
  await until(() => loadProject(project.path).config.definitions.left_motor.calibrated);
  await run.says(/Switch the lamp on/);
  await ticks(50);
  board.set(withLight(400));
  await run.says(/lamp seen 1×/);
  board.set(withLight(3000));
  await press(/to arm\./);
  await run.says(/ARMED/);
  await ticks(10);
  board.set(withLight(400));
  const { code, stderr } = await run.ended;
  assert.equal(code, 0, stderr);
  assert.match(project.read("config/motors.yml"), /^# Motor ports[^]*ticks_to_rad: 0\.00\d+\n/);
  assert.equal((await robot.raccoon("replay", "--json")).report?.divergence, null);
});
