import assert from "node:assert/strict";
import { join } from "node:path";
import { raccoon } from "../../support/cli.ts";
import { REPO, robotFolder, robotsAtHand, SAMPLES, tempCopy, tempDir } from "../../support/files.ts";
import { assertNear, assertPose, TEST_ROBOT_YAML } from "../../support/sim.ts";

function mission(name, body, base = "Mission") {
  return `import * as r from "raccoon";
import { Defs } from "../hardware/defs.ts";
export class ${name} extends r.${base} {
  sequence() {
    ${body}
  }
}
`;
}

/** A project of our differential test robot, whose missions' bodies each begin on line 5. */
function project(bodies, extraYaml = "") {
  const names = Object.keys(bodies);
  return tempDir({
    "raccoon.project.yml": `${TEST_ROBOT_YAML.differential}missions: [${names}]\n${extraYaml}`,
    ...Object.fromEntries(names.map((name) => [`src/missions/${name}.ts`, mission(name, bodies[name])])),
  });
}

Deno.test("run --sim --json prints the report alone, and saves it with the log", async () => {
  using dir = project({
    AMission:
      `return r.seq([r.run((robot) => { console.log("chatter"); robot.log.info(process.env.SIDE + robot.flags.args); }), r.driveForward(50), Defs.claw.open()]);`,
    BMission: "return r.turnLeft(90);",
  }, "run_configurations: { practice: { target: simulated, env: { SIDE: 2 }, args: [x] } }\n");
  const { code, stdout, stderr } = await raccoon(
    dir,
    "run",
    "PRACTICE",
    "y",
    "--json",
    "--noise",
    "0",
    "--start",
    "30,20,90",
    "--no-m1",
  );
  assert.equal(code, 0, stderr);
  const report = JSON.parse(stdout);
  assertPose(report.pose, [30, 70, 90]);
  assertPose(report.estimatedPose, [30, 70, 90]);
  assert.deepEqual(report.steps.slice(-2).map(({ name, mission }) => [name, mission]), [[
    "driveForward(50)",
    "AMission",
  ], ["claw.open()", "AMission"]]);
  assert.deepEqual([report.outcome, report.error, report.seed, report.servos.claw], ["completed", null, 1, {
    degrees: 45,
  }]);
  assert.match(stderr, /chatter/);
  assert.deepEqual(JSON.parse(dir.read(`${report.runFolder}/report.json`)), report);
  assert.match(dir.read(`${report.runFolder}/log.jsonl`), /"source":"AMission","msg":"2x,y"/);
});

Deno.test("all mistakes in all missions are reported at once, each with its file and line, before anything moves", async () => {
  const mistakes = {
    SyntaxMission: ["return r.seq([r.driveForward(10) r.turnLeft(5)]);", /Expected "]"/],
    NameMission: [
      "return r.defer(() => Defs.clow.open());",
      /no hardware named "clow"\n {2}Fix: Did you mean "claw"/,
    ],
    PresetMission: ["return Defs.claw.opne();", /claw has no position "opne"\n {2}Fix: Did you mean "open"/],
    NegativeMission: [
      "return r.driveForward(-5);",
      /at least 0, but is -5\n {2}Fix: To go the other way, use driveBackward/,
    ],
    StrafeMission: ["return r.strafeLeft(5);", /needs a mecanum drive/],
    ClashMission: [
      "return r.parallel(r.driveForward(30), r.turnLeft(90));",
      /Cannot run driveForward\(30\) and turnLeft\(90\)/,
    ],
    OptionMission: ["return r.driveForward(30, { sped: 1 });", /no option "sped"/],
    ReadMission: [
      "return r.driveForward(Defs.left_ir.read());",
      /only be read or moved while the mission runs/,
    ],
    CallMission: ["return r.seq([Defs.claw.open]);", /parentheses are missing/],
    UnknownMission: ["return helper();", /ReferenceError: helper is not defined/],
  };
  using dir = project(Object.fromEntries(Object.entries(mistakes).map(([name, [body]]) => [name, body])));
  for (const command of [["validate"], ["run", "--sim"]]) {
    const { code, stdout, stderr } = await raccoon(dir, ...command);
    assert.deepEqual([code, stdout, dir.has(".raccoon/runs")], [1, "", false]);
    const problems = stderr.split(/^(?=src\/)/m);
    for (const [name, [, pattern]] of Object.entries(mistakes)) {
      assert.match(
        problems.find((text) => text.startsWith(`src/missions/${name}.ts:5: `)) ?? "",
        pattern,
        stderr,
      );
    }
    assert.doesNotMatch(stderr, /^\s+at /m);
  }
});

Deno.test("zero limits on an axis that a mission uses name the mission's line and the YAML's", async () => {
  using dir = project({ AMission: "return r.turnLeft(90);" });
  dir.write(
    "raccoon.project.yml",
    dir.read("raccoon.project.yml").replace("max_velocity: 1.5", "max_velocity: 0"),
  );
  const { code, stderr } = await raccoon(dir, "validate");
  assert.equal(code, 1);
  assert.match(
    stderr,
    /AMission.ts:5: turnLeft\(90\) cannot move: robot.motion_pid.angular.max_velocity is 0\n.*raccoon.project.yml:25/,
  );
});

Deno.test("an error while running, an unhandled rejection included, gives a report with the user's line and status 1", async () => {
  for (
    const body of [
      "return r.seq([r.driveForward(5), r.run(() => null.claw)]);",
      `return r.seq([r.run(() => void Promise.reject(new TypeError("stray"))), r.driveForward(500)]);`,
    ]
  ) {
    using dir = project({ AMission: body });
    const { code, stdout } = await raccoon(dir, "run", "--sim", "--json");
    const { outcome, error, pose } = JSON.parse(stdout);
    assert.deepEqual([code, outcome], [1, "error"]);
    assert.match(error, /^src\/missions\/AMission.ts:5: TypeError/);
    assert.ok(pose.xCm < 10);
  }
});

Deno.test("missions saved as UTF-16 with CRLF, in folders with accents, run, and an edit is picked up", async () => {
  using dir = project({ AMission: "" });
  Deno.removeSync(dir.file("src/missions/AMission.ts"));
  const source = `import { CM } from "./100% größe.ts";\n${mission("AMission", "return r.driveForward(CM);")}`
    .replace("../hardware", "../../hardware");
  dir.write("src/missions/été 1/a.ts", Buffer.from(`\ufeff${source.replaceAll("\n", "\r\n")}`, "utf16le"));
  dir.write("src/missions/été 1/100% größe.ts", "export const CM: number = 10;");
  assert.match(
    (await raccoon(dir, "run", "--sim")).stdout,
    /driveForward\(10\)[^]*Completed after[^]*Final pose: +x \d/,
  );
  dir.write("src/missions/été 1/100% größe.ts", "export const CM: number = -1;");
  assert.match((await raccoon(dir, "run", "--sim")).stderr, /été 1\/a.ts:6: driveForward: the distance/);
  dir.write("src/missions/été 1/100% größe.ts", "\nexport const CM: number = null.x;");
  assert.match((await raccoon(dir, "run", "--sim")).stderr, /100% größe.ts:2: TypeError/);
});

Deno.test("wrong usage exits with 2, and a simulator flag never starts the real robot", async () => {
  using dir = project({ AMission: "return r.seq([]);" });
  for (
    const [args, pattern] of [
      [["--noise", "0"], /only applies to the simulator/],
      [["simulatd"], /Did you mean "simulated"/],
      [["--sim", "--start", "1,2"], /three numbers/],
      [["--sim", "--no-m3"], /no main mission at position 3/],
    ]
  ) {
    const { code, stderr } = await raccoon(dir, "run", ...args);
    assert.equal(code, 2);
    assert.match(stderr, pattern);
  }
});

Deno.test("codegen does not overwrite a file of the user's", async () => {
  using dir = project({ AMission: "return r.seq([]);" });
  dir.write("src/hardware/defs.ts", "// mine\n");
  const { code, stderr } = await raccoon(dir, "codegen");
  assert.deepEqual([code, dir.read("src/hardware/defs.ts")], [1, "// mine\n"]);
  assert.match(stderr, /in the way/);
});

Deno.test("raccoon test runs a team's tests in the simulator, and names the line of one that fails", async () => {
  using dir = project({ AMission: "return r.driveForward(30);" });
  dir.write(
    "src/tests/a.test.ts",
    `import { assertPose, onDigital, simulate, test, waitFor, assertNear } from "raccoon";
import strict from "node:assert/strict";
import { Defs } from "../hardware/defs.ts";
import { AMission } from "../missions/AMission.ts";
test("the match", async () => assertPose((await simulate()).pose, { xCm: 30 }));
test("too far", async () => assertPose((await simulate([AMission, AMission], { noise: 0 })).pose, { xCm: 30 }));
test("seeds", async () => {
  const [a, b] = await Promise.all([1, 2].map((seed) => simulate(AMission, { seed })));
  strict.notDeepEqual(a.pose, b.pose);
});
test("scripted", async () => assertNear((await simulate(waitFor(onDigital(Defs.bumper)), { inputs: { bumper: [{ at_s: 4, value: 1 }] } })).matchSeconds, 4, 0.01));
test("forgot to wait", () => void simulate(AMission));
`,
  );
  const { code, stdout } = await raccoon(dir, "test");
  assert.equal(code, 1);
  assert.match(
    stdout,
    /FAILED src\/tests\/a.test.ts: too far\n +src\/tests\/a.test.ts:6: The robot is at x (59|60)/,
  );
  assert.match(stdout, /a.test.ts:12: The test ended before its simulation did[^]*3 passed, 2 failed/);
  assert.equal((await raccoon(dir, "test", "--filter", "match")).code, 0);
  assert.equal((await raccoon(dir, "test", "--filter", "nothing")).code, 1);
});

Deno.test("each robot finds a line on its table from its unchanged configuration", async () => {
  const table = (version) => ["--map", join(SAMPLES, `tables/2026-game-table-v${version}.ftmap`)];
  const practice = [
    "--map",
    join(REPO, "templates/raccoon/demo/config/practice-table.ftmap"),
    "--start",
    "80,60,0",
  ];
  // The tape's near edge, less how far the sensor is ahead of the rotation centre.
  for (
    const [name, args, side, axis, expectedCm] of [
      ["courier", practice, "right", "xCm", 117.9 - 11.5],
      ["sweeper", practice, "left", "xCm", 117.9 - 10.5],
      ["cone-bot", table(1), "right", "yCm", 39.37 - 11.5],
      ["packing-bot", [], "left", "xCm", 118.35 - 10.5],
      ["example", [...table(2), "--start", "90,58,0"], "right", "xCm", 117.93 - 6],
    ].filter(([name]) => robotsAtHand().includes(name))
  ) {
    using dir = tempCopy(robotFolder(name));
    const listed = [...dir.read("config/missions.yml").matchAll(/^- (\w+)(: \w+)?/gm)];
    const first = listed.find(([, , role]) => !role)[1];
    for (const [, className, role] of listed) {
      const body = className === first
        ? `return r.driveForward(60).until(r.onBlack(Defs.front.${side}));`
        : "return r.seq([]);";
      dir.write(
        `src/missions/${className}.ts`,
        mission(className, body, role === ": setup" ? "SetupMission" : "Mission"),
      );
    }
    const { code, stdout, stderr } = await raccoon(dir, "run", "--sim", "--json", ...args);
    assert.equal(code, 0, stderr);
    assertNear(JSON.parse(stdout).pose[axis], expectedCm + 1, 1, name);
  }
});
