import assert from "node:assert/strict";
import { runSweep } from "../../../robot/run/sweep/sweep.ts";
import { BUNDLING_TEST, missionsProject, prepare, record, replayIn } from "../../support/recorded.ts";
import { assertNear } from "../../support/sim.ts";

const test = (title, body) => Deno.test(title, BUNDLING_TEST, body);
const SERVICE = "services: { vision: { command: cat } }\n";
const VISION = 'r.serviceChannel("vision")';

function modelled(steps, body, { yaml = SERVICE, top = "" } = {}) {
  const code =
    `import * as r from "raccoon";\nimport { Defs } from "./hardware/defs.ts";\nexport function models(sim) {\n${body}\n}\n${top}`;
  return missionsProject({ Go: steps }, {
    limitS: 20,
    yaml,
    files: body === null ? {} : { "src/simulation.ts": code },
  });
}

async function recordWithLog(dir) {
  const lines = [];
  return { ...await record(dir, { onLog: ({ msg }) => lines.push(msg) }), log: lines.join("\n") };
}

test("a sensor follows a motor's position, also in a sweep", async () => {
  using dir = modelled(
    "r.setMotorVelocity(Defs.fourth_motor, 500), r.waitForDigital(Defs.bumper), " +
      "r.run((robot) => robot.log.info(`at ${Defs.fourth_motor.getPosition()}, reading ${Defs.left_ir.read()}`))",
    "sim.sensor(Defs.bumper, () => sim.motorTicks(Defs.fourth_motor) > 800); sim.sensor(Defs.left_ir, () => 9999);",
  );
  const { report, log } = await recordWithLog(dir);
  assertNear(Number(/at (\d+), reading 4095/.exec(log)[1]), 800, 15);
  const job = { program: (await prepare(dir)).program.data, flags: { noWait: true }, calibration: {} };
  assert.equal((await runSweep(job, 1, { workers: 1 }))[0].matchSeconds, report.matchSeconds);
});

test("a model tips what lies in a tray onto the floor, side by side", async () => {
  const yaml = `simulation:
  pieces: [{ name: a, kind: cube, x_cm: 35, y_cm: 0 }, { name: b, kind: cube, x_cm: 55, y_cm: 0 }]
  grippers:
    claw:
      { servo: claw, open: open, closed: closed, x_cm: 9, y_cm: 25,
        lift: { servo: arm, down: down, up: up, height_cm: 20, forward_cm: -15 } }
`;
  const load = "Defs.claw.open(), Defs.arm.down(), r.driveForward(20), Defs.claw.closed(), Defs.arm.up(), ";
  using dir = modelled(
    `${load}${load}Defs.claw.open(), r.setMotorVelocity(Defs.third_motor, 500), r.waitForSeconds(1), r.driveForward(20)`,
    "sim.every(0, () => sim.motorTicks(Defs.third_motor) > 200 && sim.emptyTray({ xCm: 9, yCm: -5 }));",
    { yaml },
  );
  const { report, log } = await recordWithLog(dir);
  assert.match(log, /lets go of b, which rests on [^]*tips out a, which rests on the floor\n.*tips out b/);
  for (const [index, { xCm, yCm, zCm }] of report.pieces.entries()) {
    assertNear(xCm, 25, 1);
    assertNear(yCm, [2.5, -2.5][index], 1);
    assert.equal(zCm, 0);
  }
});

test("a run from a later mission finds the mechanism where it was", async () => {
  using dir = missionsProject({
    Lift:
      "r.setMotorVelocity(Defs.third_motor, 500), r.waitForDigital(Defs.bumper), r.motorBrake(Defs.third_motor)",
    Check: "r.waitForDigital(Defs.bumper)",
  }, {
    limitS: 9,
    files: {
      "src/simulation.ts":
        'import { Defs } from "./hardware/defs.ts";\nexport const models = (sim) => sim.sensor(Defs.bumper, () => sim.motorTicks(Defs.third_motor) > 300);',
    },
  });
  const { start: from } = (await record(dir)).recording.notes.findLast(({ kind }) => kind === "mission");
  assert.equal((await record(dir, { from })).report.success, true);
});

test("a model stands in for a service, and the talk replays without it", async () => {
  using dir = modelled(
    `${VISION}.waitFor(({ ready }) => ready), ` +
      `r.run(async (robot) => r.driveForward((await ${VISION}.ask({ half: 10 })).cm).runStep(robot)), ` +
      `${VISION}.tell({ watch: true }), r.driveForward().until(${VISION}.says(({ xCm }) => xCm > 35))`,
    `const vision = sim.service(${VISION});
    let isWatching = false;
    vision.send({ ready: true, xCm: 99 });
    vision.onMessage(({ half, watch }) => watch ? isWatching = true : vision.send({ cm: 2 * half }, { afterS: 0.5 }));
    sim.every(0.05, () => isWatching && vision.send({ xCm: sim.pose().xCm }));`,
  );
  const { report, recording } = await record(dir, { noise: 0 });
  const drive = report.steps.find(({ name }) => name === "driveForward(20)");
  assertNear(drive.startS, 0.51, 0.02);
  assertNear(report.pose.xCm, 37, 2);
  Deno.removeSync(dir.file("src/simulation.ts"));
  assert.equal((await replayIn(dir, recording)).divergence, null);
  dir.replaceIn("src/missions/all.ts", "half: 10", "half: 11");
  const { output, recorded, replayed } = (await replayIn(dir, recording)).divergence;
  assert.deepEqual([output, recorded, replayed], ["message to vision", '{"half":10}', '{"half":11}']);
});

test("a silent service holds nothing up, and a flood is cut", async () => {
  using silent = modelled(
    `${VISION}.waitFor(() => true, { timeoutS: 1 }), r.run(async (robot) => robot.log.info("got", await ${VISION}.ask({})))`,
    null,
  );
  const { report, log } = await recordWithLog(silent);
  assertNear(report.matchSeconds, 3, 0.05);
  assert.match(log, /vision says nothing[^]*no such message in 1 s[^]*got undefined/);
  using flooding = modelled(
    `r.loopFor(${VISION}.tell({}), 900), r.waitForSeconds(1)`,
    `const vision = sim.service(${VISION}); sim.every(0, () => vision.send({ text: "x".repeat(9000) }));`,
  );
  const flood = await recordWithLog(flooding);
  assert.match(
    flood.log,
    /from the model of vision are being dropped[^]*Messages to vision are being dropped/,
  );
  const heard = flood.recording.notes.filter(({ kind }) => kind === "heard").length;
  assertNear(heard * 9011, (flood.report.loop.ticks / 100 + 1) * 100_000, 20_000);
});

test("mistakes in channels and models have their file and line", async () => {
  using misspelt = modelled('r.serviceChannel("visoin").tell({})', null);
  await assert.rejects(prepare(misspelt), /all.ts:5: There is no service "visoin"[^]*vision/);
  using wrong = modelled("r.waitForSeconds(1)", "sim.sensor(Defs.claw, () => 1);");
  await assert.rejects(record(wrong), /simulation.ts:4: sensor: the first argument must be/);
  using late = modelled("r.waitForSeconds(1)", "sim.sensor(Defs.left_ir, () => sim.matchS > 0.5 ? NaN : 7);");
  assert.match((await record(late)).report.error, /simulation.ts:4: The model of left_ir must give a number/);
});
