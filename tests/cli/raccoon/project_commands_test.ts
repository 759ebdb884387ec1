import assert from "node:assert/strict";
import { loadProject } from "../../../robot/config/load.ts";
import { git } from "../../../robot/project/edit/git.ts";
import { DEMO, demoProject, snapshot } from "../../robot/config/projects.ts";
import { denkit } from "../../support/cli.ts";
import { tempDir } from "../../support/files.ts";

const raccoon = (cwd, line, env = {}) => denkit(["raccoon", ...line.split(" ")], { cwd, env });

async function succeeds(cwd, line, env = {}) {
  const { code, stdout, stderr } = await raccoon(cwd, line, env);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function fails(cwd, line, status, pattern) {
  const { code, stdout, stderr } = await raccoon(cwd, line);
  assert.deepEqual([code, stdout], [status, ""], stderr);
  assert.match(stderr, pattern);
}

Deno.test("without a terminal a project is created from flags, with its own uuid and a clean history", async () => {
  using dir = tempDir();
  await succeeds(dir.path, "create project Équipe --path robots --drive mecanum --button-port 9");
  const root = dir.file("robots/Équipe");
  const { config, uuid, warnings } = loadProject(root);
  assert.deepEqual([config.name, config.drive.type, config.definitions.button.port], [
    "Équipe",
    "mecanum",
    9,
  ]);
  assert.deepEqual(warnings, []);
  assert.notEqual(uuid, loadProject(DEMO).uuid);
  assert.deepEqual([git(root, ["log", "--format=%s"]), git(root, ["status", "--porcelain"])], [
    "Create Équipe",
    "",
  ]);
  assert.ok(["tsconfig.json", "src/hardware/defs.ts"].every((name) => dir.has(`robots/Équipe/${name}`)));

  await fails(dir.path, "create project Équipe --path robots", 1, /already exists/);
  await fails(dir.path, "create project Bad --motor-ports 1,1", 1, /both use motor port 1/);
  assert.ok(!dir.has("Bad"));
  assert.match(await succeeds(dir.path, "list projects --path robots"), /Équipe +robots\/Équipe/);
  await fails(dir.path, "remove project robots --force", 1, /not a raccoon project/);
  await fails(dir.file("robots/Équipe"), "remove project Équipe", 1, /You are inside Équipe/);
  await fails(dir.path, "remove project Équipe --path robots", 1, /Add --force/);
  await succeeds(dir.path, "remove project Équipe --path robots --force");
  assert.deepEqual([...Deno.readDirSync(dir.file("robots"))], []);
});

Deno.test("without git a project is still created, and doctor only warns", async () => {
  using dir = tempDir();
  const env = { PATH: dir.path };
  assert.match(
    (await raccoon(dir.path, "create project Bot", env)).stderr,
    /no git history\n.*not installed/,
  );
  assert.match(await succeeds(dir.file("Bot"), "doctor", env), /warning +git +not installed[^]*ok +Missions/);
});

Deno.test("the demo match does what its missions say", async () => {
  using dir = demoProject();
  const { outcome, pose, steps, servos } = JSON.parse(await succeeds(dir.path, "run --sim --json"));
  const near = (at, xCm, yCm) => assert.ok(Math.hypot(at.xCm - xCm, at.yCm - yCm) < 5, JSON.stringify(at));
  const byEnd = steps.toSorted((a, b) => a.endS - b.endS);
  const endOf = (mission) => byEnd.findLast((step) => step.mission.startsWith(mission)).pose;
  assert.deepEqual([outcome, servos.claw_servo.degrees], ["completed", 120]);
  near(endOf("M01"), 101, 25);
  near(endOf("M02"), 101, 76);
  near(endOf("M03"), 161, 56);
  near(pose, 27, 25);
});

Deno.test("a project whose mission has no file can be inspected and repaired", async () => {
  using dir = demoProject({ "config/missions.yml": "- GoneMission\n- M02FetchCubeMission\n" });
  const doctor = await raccoon(dir.path, "doctor");
  assert.equal(doctor.code, 1);
  assert.match(doctor.stdout, /failed +Missions +no TypeScript file for GoneMission/);
  assert.match(
    await succeeds(dir.file("src"), "list missions"),
    /1 +GoneMission +main +missing\n[^]*not listed/,
  );
  await fails(dir.path, "remove mission Gome", 1, /Did you mean "GoneMission"/);
  await fails(dir.path, "reorder missions", 2, /Give the new order/);
  await succeeds(dir.path, "remove mission gone");
  assert.equal(dir.read("config/missions.yml"), "- M02FetchCubeMission\n");
});

Deno.test("a dry run of the wizard shows the change and saves nothing", async () => {
  using dir = demoProject();
  const before = snapshot(dir);
  assert.match(
    await succeeds(dir.path, "wizard --dry-run --wheel-diameter-mm 69"),
    /\+ +6 +wheel_radius: 0.0345 /,
  );
  await fails(dir.path, "wizard --button-port 11", 2, /from 0 up to 10/);
  assert.deepEqual(snapshot(dir), before);
});

Deno.test("logs lists and filters runs, also one that was cut off", async () => {
  const record = (level, source, msg) => JSON.stringify({ t: 1.5, phase: "match", level, source, msg });
  const lines = [
    '{"format":"denkit-log","version":1}',
    record("info", "drive", "go"),
    record("warn", "claw", "stuck"),
  ];
  using dir = tempDir({
    "raccoon.project.yml": "not: [valid",
    ".raccoon/runs/20260101T120000Z-2/report.json": '{"outcome":"timeLimit","matchSeconds":120,"pose":null}',
    ".raccoon/runs/20260101T120000Z-10/log.jsonl": `${lines.join("\n")}\n{"t":2,"ms`,
    ".raccoon/runs/notes.txt": "mine",
  });
  assert.match(await succeeds(dir.path, "logs -n 2"), /\n1 .*no report.*\n2 .*robot +timeLimit +120.0 s/);
  assert.equal(await succeeds(dir.path, "logs show -l warning"), "match       1.50  warn   claw: stuck\n");
  assert.match(await succeeds(dir.path, "logs tail -n 1 -s DRI"), /^match.*drive: go\n$/);
  await fails(dir.path, "logs show 3", 1, /no run 3/);
  await fails(dir.path, "logs clear", 1, /Add --yes/);
  await succeeds(dir.path, "logs clear -y");
  assert.deepEqual([...Deno.readDirSync(dir.file(".raccoon/runs"))].map(({ name }) => name), ["notes.txt"]);
});
