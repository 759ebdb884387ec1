import assert from "node:assert/strict";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { filesBelow } from "../../host/project/project_files.ts";
import { findProjectRoot as findApp } from "../../host/project/registry.ts";
import { projectRootOrNull as findRobot } from "../../robot/config/project_root.ts";
import { startHistory } from "../../robot/project/edit/git.ts";
import { surveyMissions } from "../../robot/project/edit/missions.ts";
import { createProject } from "../../robot/project/edit/projects.ts";
import { snapshot } from "../robot/config/projects.ts";
import { CHECKOUT, denkit } from "../support/cli.ts";
import { REPO, tempCopy, tempDir } from "../support/files.ts";

const KILLABLE = CHECKOUT.toSpliced(3, 0, "--preload", join(REPO, "tests/support/killed_at_rename.ts"));

const robotFiles = (dir) => (findRobot(dir.path), snapshot(dir));
const appFiles = (
  dir,
) => (findApp(dir.path), Object.fromEntries(filesBelow(dir.path).map((path) => [path, dir.read(path)])));

async function succeed(dir, line) {
  const result = await denkit(line.split(" "), { cwd: dir.path });
  assert.equal(result.code, 0, result.stderr);
  return result.stdout;
}

function newRobot() {
  using parent = tempDir();
  return tempCopy(createProject(parent.path, "Bot", "demo"));
}

/** Kills the command before each of its renames in turn, each time on a copy. Then it runs it on `dir` itself. */
async function assertAllOrNothing(dir, line, filesOf) {
  const before = filesOf(dir);
  const outcomes = [];
  for (let rename = 1;; rename++) {
    using copy = tempCopy(dir.path);
    const env = { KILL_AT_RENAME: `${rename}` };
    const { code, stderr } = await denkit(line.split(" "), { cwd: copy.path, env, command: KILLABLE });
    if (code === 0) break;
    assert.equal(code, 137, stderr);
    outcomes.push(filesOf(copy));
  }
  await succeed(dir, line);
  const after = filesOf(dir);
  assert.notDeepEqual(after, before, line);
  const firstWhole = outcomes.findIndex((files) => !isDeepStrictEqual(files, before));
  assert.ok(firstWhole > 0, `${line} was killed both before and after its journal was written`);
  for (const files of outcomes.slice(firstWhole)) assert.deepEqual(files, after, line);
}

Deno.test("a raccoon command that is killed before any rename changes all or nothing", async () => {
  using dir = newRobot();
  await assertAllOrNothing(dir, "raccoon create mission M09Last", robotFiles);
  const reversed = surveyMissions(dir.path).listed.filter(({ role }) => role === "main").map(({ name }) =>
    name
  ).reverse();
  await assertAllOrNothing(dir, `raccoon reorder missions ${reversed.join(" ")}`, robotFiles);
  await assertAllOrNothing(dir, "raccoon remove mission last", robotFiles);
  await assertAllOrNothing(dir, "raccoon undo", robotFiles);
  await assertAllOrNothing(dir, "raccoon wizard --yes --drive mecanum", robotFiles);

  startHistory(dir.path, "Start");
  await succeed(dir, "raccoon checkpoint save");
  for (const name of ["config/robot.yml", "config/missions.yml"]) {
    dir.write(name, `${dir.read(name)}# edited\n`);
  }
  await assertAllOrNothing(dir, "raccoon checkpoint restore 1", robotFiles);
});

Deno.test("a vis command that is killed before any rename changes all or nothing", async () => {
  using dir = tempDir();
  await succeed(dir, "vis new --yes --name Shop --screen Home");
  Deno.removeSync(dir.file(".VIS/types"), { recursive: true });
  await assertAllOrNothing(dir, "vis add screen Orders --yes", appFiles);
  await assertAllOrNothing(dir, "vis add screen Orders elements list", appFiles);
  await assertAllOrNothing(dir, "vis rename Orders Jobs", appFiles);
});

Deno.test("a killed `create project` leaves no half project, and the next one tidies up", async () => {
  using dir = tempDir();
  const args = ["raccoon", "create", "project", "Bot", "--yes", "--no-git"];
  const killed = await denkit(args, { cwd: dir.path, env: { KILL_AT_RENAME: "6" }, command: KILLABLE });
  assert.equal(killed.code, 137);
  assert.ok(!dir.has("Bot"));
  createProject(dir.path, "Bot");
  assert.deepEqual(Array.from(Deno.readDirSync(dir.path), ({ name }) => name), ["Bot"]);
});

Deno.test("commands that run at once all take effect", async () => {
  using robot = newRobot();
  const names = ["Red", "Green", "Blue", "Black", "White", "Pink"];
  await Promise.all(names.map((name) => succeed(robot, `raccoon create mission ${name} --numbered`)));
  const added = robot.read("config/missions.yml").match(/M\d+(Red|Green|Blue|Black|White|Pink)Mission/g);
  assert.equal(new Set(added.map((name) => parseInt(name.slice(1)))).size, 6);
});

Deno.test("without git, the printed undo brings a removed mission back, and can be undone itself", async () => {
  using dir = newRobot();
  await succeed(dir, "raccoon create mission Last");
  dir.write("src/missions/last_mission.ts", `${dir.read("src/missions/last_mission.ts")}// a day's work\n`);
  const states = [snapshot(dir)];
  let line = "raccoon remove mission last";
  for (let round = 1; round <= 4; round++) {
    line = /^To undo: (.*)$/m.exec(await succeed(dir, line))[1];
    states.push(snapshot(dir));
    if (round >= 2) assert.deepEqual(states[round], states[round - 2]);
  }
  assert.match(
    await succeed(dir, "raccoon undo --list"),
    /^2 +removed src.missions.last_mission\.ts, changed config.missions\.yml$/m,
  );
});

Deno.test("a removed project can be brought back", async () => {
  using parent = tempDir();
  using home = tempDir();
  createProject(parent.path, "Bot");
  const { stdout } = await denkit(["raccoon", "remove", "project", "Bot", "--force"], {
    cwd: parent.path,
    env: { DENKIT_HOME: home.path },
  });
  assert.ok(!parent.has("Bot"));
  Deno.renameSync(/its place: (.*)/.exec(stdout)[1], parent.file("Bot"));
  assert.match(parent.read("Bot/raccoon.project.yml"), /name: Bot/);
});
