import assert from "node:assert/strict";
import { raccoon } from "../../support/cli.ts";
import { MISSION_FILE, projectOf } from "../../support/recorded.ts";

Deno.test("a run is plotted, replayed and exported, and a replay of changed code fails", async () => {
  using dir = projectOf(["r.driveForward(30)", "r.expectPose({ xCm: 50 })"]);
  assert.match((await raccoon(dir, "replay")).stderr, /There are no runs yet/);
  const run = await raccoon(dir, "run", "--sim", "--json", "--plot", "out/run.svg");
  const { runFolder, pose, success } = JSON.parse(run.stdout);
  assert.deepEqual([run.code, success], [0, false]);
  assert.match(run.stderr, /go\.ts:7: expectPose\(x 50\) was missed by 1\d\.\d cm/);
  assert.match(dir.read("out/run.svg"), /^<svg[^]*class="goal failed"/);

  const [same, exported] = await Promise.all([
    raccoon(dir, "replay", runFolder, "--json"),
    raccoon(dir, "logs", "export"),
  ]);
  assert.equal(same.code, 0, same.stderr);
  assert.deepEqual([JSON.parse(same.stdout).divergence, JSON.parse(same.stdout).pose], [null, pose]);
  const name = runFolder.split("/").at(-1);
  assert.equal(exported.stdout, `Wrote ${name}.csv\nWrote ${name}.mcap\n`, exported.stderr);
  assert.match(dir.read(`${name}.csv`), /^tick,time \(s\),step,true\.x \(cm\)/);
  assert.equal(dir.read(`${name}.mcap`).slice(1, 6), "MCAP0");

  dir.replaceIn(MISSION_FILE, "(30)", "(25)");
  const changed = await raccoon(dir, "replay");
  assert.equal(changed.code, 1);
  assert.match(
    changed.stdout,
    /Step: +driveForward\(25\) +src\/missions\/go\.ts:6\n[^]*Changed: +src\/missions\/go\.ts/,
  );
});

Deno.test("--runs prints each run and a summary, draws the cloud, and --min-success sets the exit status", async () => {
  using dir = projectOf([
    "r.defer((robot) => r.driveForward(robot.random() < 0.5 ? 10 : 20))",
    "r.expectPose({ xCm: 20 })",
  ]);
  const sweep = (...flags) =>
    raccoon(dir, "run", "--sim", "--runs", "10", "--seed", "3", "--workers", "1", ...flags);
  const lenient = await sweep("--json", "--min-success", "0.1", "--plot", "cloud.svg");
  const { runs, summary } = JSON.parse(lenient.stdout);
  assert.deepEqual([lenient.code, runs.length, runs[0].seed, runs[0].outcome], [0, 10, 3, "completed"]);
  assert.equal(summary.successes, runs.filter(({ pose }) => pose.xCm > 15).length);
  assert.equal(dir.read("cloud.svg").match(/<path class="cloud( failed)?" d="M(?!0 0h)/g).length, 10);
  assert.ok(!dir.has(".raccoon/runs"));

  const strict = await sweep("--min-success", "0.95");
  assert.equal(strict.code, 1);
  assert.match(
    strict.stdout,
    new RegExp(
      `^${summary.successes} of 10 runs succeeded[^]*expectPose\\(x 20\\) is missed\n +GoMission, src/missions/go.ts:7`,
    ),
  );
});

Deno.test("flags that do not go together are wrong usage", async () => {
  using dir = projectOf([]);
  const commands = [
    "run --sim --min-success 0.9",
    "run --sim --runs 5 --screen",
    "run --sim --plot raccoon.project.yml",
    "logs export -o run.txt",
  ];
  for (const command of commands) assert.equal((await raccoon(dir, ...command.split(" "))).code, 2, command);
});
