// The files in 9683eaa/ were written by that release. Never edit them: every later version must open them.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { readLayout } from "../../host/desktop/saved_layout.ts";
import { readLogFile } from "../../host/release/install_log.ts";
import { denkit } from "../support/cli.ts";
import { tempCopy } from "../support/files.ts";

const stored = (name) => join(import.meta.dirname, "9683eaa", name);
const storedJson = (name) => JSON.parse(Deno.readTextFileSync(stored(name)));

async function succeed(project, ...args) {
  const { code, stdout, stderr } = await denkit(args, { cwd: project.path });
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

Deno.test("a robot project of 9683eaa runs, and ends where it did", async () => {
  using project = tempCopy(stored("robot"));
  const report = JSON.parse(await succeed(project, "raccoon", "run", "--sim", "--no-wait", "--json"));
  const then = storedJson("run/report.json");
  assert.equal(report.outcome, "completed");
  assert.deepEqual(report.steps.map(({ name }) => name), then.steps.map(({ name }) => name));
  assert.ok(Math.hypot(report.pose.xCm - then.pose.xCm, report.pose.yCm - then.pose.yCm) < 2);
});

Deno.test("a run of 9683eaa is listed, exported and replayed exactly", async () => {
  using project = tempCopy(stored("robot"));
  const { runFolder, matchSeconds } = storedJson("run/report.json");
  cpSync(stored("run"), project.file(runFolder), { recursive: true });
  const report = JSON.parse(await succeed(project, "raccoon", "replay", "--json"));
  assert.deepEqual([report.divergence, report.matchSeconds], [null, matchSeconds]);
  assert.match(await succeed(project, "raccoon", "logs"), /completed/i);
  await succeed(project, "raccoon", "logs", "export", "-o", "run.csv");
  assert.ok(project.read("run.csv").split("\n").length > matchSeconds * 100);
});

Deno.test("an app of 9683eaa takes a new screen and keeps its old one", async () => {
  using project = tempCopy(stored("app"));
  await succeed(project, "vis", "add", "screen", "Orders", "--yes");
  const { Screens } = JSON.parse(project.read(".VIS/project.json")).Shop;
  assert.deepEqual(Screens.Home, storedJson("app/.VIS/project.json").Shop.Screens.Home);
  assert.ok(Screens.Orders);
});

Deno.test("a layout and an install log of 9683eaa open whole", () => {
  assert.deepEqual(readLayout(stored("layout.json")).windows, storedJson("layout.json").windows);
  const log = readLogFile(stored("install_log.json"));
  for (const [key, value] of Object.entries(storedJson("install_log.json"))) {
    if (key !== "format") assert.deepEqual(log[key], value, key);
  }
});
