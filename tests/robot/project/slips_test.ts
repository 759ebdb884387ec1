// Slips in a project's files, with their file and line.
import assert from "node:assert/strict";
import { formatProblem, problemsOf } from "../../../host/base/errors.ts";
import { loadProject } from "../../../robot/config/load.ts";
import { prepareProgram } from "../../../robot/project/prepare.ts";
import { LIBRARY_NAMES } from "../../../robot/project/program.ts";
import { kindOfLibraryFunction } from "../../../robot/project/slips/kinds.ts";
import { declaredSurface } from "../../../tools/api/declarations.ts";
import { denkit } from "../../support/cli.ts";
import { tempDir } from "../../support/files.ts";
import { TEST_ROBOT_YAML } from "../../support/sim.ts";

function project(files, missions = ["M01Mission"]) {
  const yaml = TEST_ROBOT_YAML.differential.replace("shutdown_in: 120", "shutdown_in: 118");
  return tempDir({ "raccoon.project.yml": `${yaml}missions: [${missions}]\n`, ...files });
}

/** Each warning or error as `file:line message fix`. */
async function check(files, missions = undefined) {
  using dir = project(files, missions);
  const text = (problem) => formatProblem(problem).replace(dir.path, "").replace(/\s+/g, " ");
  return await prepareProgram(loadProject(dir.path), {}).then(
    ({ plan }) => ({ warnings: plan.slips.map(text) }),
    (error) => ({ errors: problemsOf(error).map(text) }),
  );
}

// A comment says what the warning about its line must have. No other line may get one.
const MARKED = `import * as r from "raccoon";
import { afterCm, driveForward as forward, onBlack, seq } from "raccoon";
import { Defs } from "../hardware/defs.ts";
const line = onBlack(Defs.left_ir);
const early = forward().until(line).until(afterCm(1)); // replaces the condition
function grab() { return seq([Defs.claw.closed()]); }
const near = (cm: number) => afterCm(cm).or(line);
function maybe(wanted: boolean) { if (wanted) return forward(1); }
class Late extends r.StopCondition { check() { return false; } }
class Lift extends r.Step {
  far() { return 5; }
  async executeStep(robot: r.Robot) {
    await forward(10); // await does not run driveForward(…) Fix: Write await driveForward(…).runStep(robot).
    await forward(10).speed(0.5); // await does not run
    await grab(); // await does not run grab(…)
    await Defs.claw.open(); // await does not run Defs.claw.open(…)
    await robot.defs.front.driveUntilBlack(); // await does not run
    await line; // Write await waitFor(line).runStep(robot)
    r.turnLeft(90); // turnLeft(…) makes a step that is never used
    forward(1).runStep(robot); // Nothing waits for driveForward(…)
    if (onBlack(Defs.left_ir)) return; // always counts as true
    while (!line) break; // always counts as true
    await forward(10).runStep(robot);
    void forward(1).runStep(robot);
    Defs.claw.setPosition(20);
    await Defs.left_ir.read();
    new Lift().far();
    forward(1).describe();
    maybe(true) || robot.log.info(typeof SETTING === "undefined" ? 1 : SETTING);
    for (const { line, cm = 1, ...rest } of [{ line: 0, cm: 2 }]) if (line || cm) robot.log.info(rest);
    try { await robot.nextTick(); } catch (problem) { robot.log.info(problem); }
    await r.run(() => r.waitForSeconds(1) && turnRight(3)).runStep(robot); // && cannot join steps|turnRight is not imported
  }
}
export class M01Mission extends r.Mission {
  time_budget = 5;
  side() { return forward(5); }
  sequence() {
    const step = forward(20);
    step.until(line); // The method changes nothing
    this.side(); // this.side(…) makes a step
    let chosen = line;
    chosen = undefined;
    return seq([
      forward().until(line || afterCm(5)), // || cannot join conditions: it drops afterCm(…) Fix: Write a.or(b).
      forward().until(near(3) && new Late()), // && cannot join conditions: it drops near(…) Fix: Write a.and(b).
      forward().until(chosen || line),
      r.defer(() => forward().until(new Late() || line)), // it drops line
      r.defer(() => r.background(step, { name: "late" })),
      r.waitForBackground("late"),
      r.waitForBackground("never"), // no background step of that name
      early, new Lift(),
    ]);
  }
}
`.replace("extends r.Mission {", "$& // M01Mission.time_budget has no effect Fix: Name it timeBudget.");

Deno.test("slips in the code are found with their lines, and nothing else is", async () => {
  const { warnings, errors } = await check({ "src/missions/m01.ts": MARKED });
  assert.equal(errors, undefined);
  const expected = MARKED.split("\n").flatMap((text, index) =>
    text.split(" // ")[1]?.split(/(?<=\w)\|/).map((part) => [`/src/missions/m01.ts:${index + 1}: `, part]) ??
      []
  );
  for (const [place, part] of expected) {
    assert.ok(warnings.some((each) => each.startsWith(place) && each.includes(part)), place + part);
  }
  assert.equal(warnings.length, expected.length, warnings.join("\n"));
});

Deno.test("misspelt and missing imports are all named at once, with a fix that works", async () => {
  const body = `export class M01Mission extends Mission {
  sequence() {
    return seq([driveForward(1), turnLeft(2), Defs.claw.open()]);
  }
}
`;
  const { errors } = await check({
    "src/missions/m01.ts": body,
    "src/missions/m02.ts": `import { driveForwrd, flyAway, Mission } from "raccoon";
export class M02Mission extends Mission { sequence() { return seq([driveForwrd(True), flyAway(), turn_left(3)]); } }`,
  }, ["M01Mission", "M02Mission"]);
  const expected = [
    /m02.ts:1: "raccoon" has no driveForwrd Fix: Did you mean "driveForward"\?$/,
    /m02.ts:1: "raccoon" has no flyAway Fix: Look the step up/,
    /m02.ts:2: seq is not imported/,
    /m02.ts:2: True is not defined Fix: Did you mean true\?/,
    /m02.ts:2: turn_left is not defined Fix: Did you mean turnLeft\?/,
    /m01.ts:1: Mission, seq, driveForward, turnLeft are not imported/,
    /m01.ts:3: Defs is not defined/,
  ];
  assert.equal(errors.length, expected.length, errors.join("\n"));
  expected.forEach((pattern, index) => assert.match(errors[index], pattern));
  const imports = errors.slice(-2).map((error) => error.split("at the top: ")[1]).join("\n");
  assert.deepEqual(await check({ "src/missions/m01.ts": `${imports}\n${body}` }), { warnings: [] });
});

Deno.test("a missing mission gets advice that fits, and no unrelated name", async () => {
  const mission = (name) =>
    `import * as r from "raccoon";\nexport class ${name} extends r.Mission { sequence() { return r.stop().untill(1); } }`;
  const { errors } = await check({
    "src/missions/a.ts": mission("M010DriveToConeMission"),
    "src/missions/b.ts": mission("M020GrabCubeMission"),
    "src/missions/c.ts": mission("M030HiddenMission").replace("export ", ""),
    "src/missions/d.py": "class M040OldMission(Mission):\n    pass\n",
    "src/missions/e.ts": mission("M050TypoMission"),
  }, [
    "M001DriveDownRampMission",
    "M02GrabCubesMission",
    "M030HiddenMission",
    "M040OldMission",
    "M050TypoMission",
  ]);
  const fixes = [
    /create mission M001Drive/,
    /mean M020GrabCubeMission/,
    /Write "export"/,
    /raccoon import/,
    /mean .until\(\)/,
  ];
  assert.equal(errors.length, fixes.length);
  fixes.forEach((pattern, index) => assert.match(errors[index], pattern));
});

Deno.test("a SetupMission that is listed as a main mission gets a warning", async () => {
  const files = {
    "src/missions/m00.ts": `import * as r from "raccoon";
export class M00Mission extends r.SetupMission { sequence() { return r.seq([]); } }`,
  };
  const { warnings } = await check(files, ["M00Mission"]);
  assert.match(warnings.join(), /project.yml:\d+: .*runs after the start signal.*"- M00Mission: setup"/);
  assert.deepEqual(await check(files, ["M00Mission: setup"]), { warnings: [] });
});

Deno.test("a beginner's mistake in sequence() gets the fix that fits it", async () => {
  const fixes = {
    "sequence() { return r.seq([r.turnLeft(9)\n r.turnLeft(9)]); }": /comma is probably missing/,
    "sequence() { await r.turnLeft(9); }": /leave await out/,
    "async sequence() { return r.turnLeft(9); }": /Remove async and await/,
    "sequence() { return r.turnLeft().until(!r.afterCm(1)); }": /opposite condition/,
  };
  for (const [method, fix] of Object.entries(fixes)) {
    const code = `import * as r from "raccoon";\nexport class M01Mission extends r.Mission { ${method} }`;
    assert.match((await check({ "src/missions/m01.ts": code })).errors.join(), fix);
  }
});

Deno.test("validate passes with warnings, and --strict does not", async () => {
  using dir = project({
    "src/missions/m01.ts": `import * as r from "raccoon";
export class M01Mission extends r.Mission { sequence() { return r.startWatchdog(""); } }`,
  });
  dir.write("raccoon.project.yml", dir.read("raccoon.project.yml").replace("up: 20", "up: 1400"));
  const validate = (...flags) => denkit(["raccoon", "validate", ...flags], { cwd: dir.path });
  const [plain, strict] = [await validate(), await validate("--strict")];
  assert.match(plain.stderr, /raccoon.project.yml:\d+: arm.up is 1400°[^]*m01.ts:2: startWatchdog/);
  assert.deepEqual([plain.code, strict.code, strict.stdout], [0, 1, ""]);
  assert.match(strict.stderr, /2 warnings/);
  dir.write("raccoon.project.yml", dir.read("raccoon.project.yml").replace("up: 1400", "up: 14"));
  dir.write("src/missions/m01.ts", dir.read("src/missions/m01.ts").replace('""', ""));
  assert.equal((await validate("--strict")).code, 0);
});

Deno.test("the scan knows which of the library's functions make a step, and which a condition", async () => {
  const { traitsByPath } = await declaredSurface();
  const wrong = LIBRARY_NAMES.filter((name) => /^[a-z]/.test(name)).filter((name) => {
    const traits = traitsByPath.get(`raccoon/${name}()=>`);
    const kind = traits?.has("is:Step") ? "step" : traits?.has("is:StopCondition") ? "condition" : undefined;
    return kindOfLibraryFunction(name) !== kind;
  });
  assert.deepEqual(wrong, []);
});
