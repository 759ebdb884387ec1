import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readCalibration } from "../../../../robot/config/calibration_file.ts";
import { loadProject } from "../../../../robot/config/load.ts";
import { REPO, tempCopy } from "../../../support/files.ts";

// Each round gives both wheels, and then both sensors, one new value.
const STORING = `
import { applySave } from "${pathToFileURL(join(REPO, "robot/config/apply_save.ts"))}";
for (let round = 1;; round++) {
  const path = (motor) => ["definitions", motor, "calibration", "ticks_to_rad"];
  applySave(Deno.args[0], { kind: "config", changes: ["left_motor", "right_motor"].map((motor) => ({ path: path(motor), value: round / 1e7 })) });
  const entry = (port) => ({ section: "ir-calibration", key: "default_port" + port, fields: { white_tresh: round, black_tresh: round + 2000 } });
  applySave(Deno.args[0], { kind: "calibration", entries: [0, 1].map(entry) });
  if (round === 1) console.log("storing");
}`;

Deno.test("whenever the storing process is killed, each file holds one whole measurement", async () => {
  using project = tempCopy(join(REPO, "templates/raccoon/demo"));
  const args = ["eval", "--config", join(REPO, "deno.json"), STORING, project.path];
  const child = new Deno.Command(Deno.execPath(), { args, stdout: "piped" }).spawn();
  const reader = child.stdout.getReader();
  const seen = new Set();
  const check = () => {
    const { left_motor: left, right_motor: right } = loadProject(project.path).config.definitions;
    const { default_port0: first, default_port1: second } = readCalibration(project.path)["ir-calibration"];
    assert.deepEqual([left.ticksToRad, first, first.black_tresh - first.white_tresh], [
      right.ticksToRad,
      second,
      2000,
    ]);
    seen.add(first.white_tresh);
  };
  try {
    await reader.read();
    // What a reader finds at any moment is what a kill at that moment would leave.
    for (const limitMs = Date.now() + 60_000; seen.size < 8 && Date.now() < limitMs;) check();
  } finally {
    child.kill("SIGKILL");
    await Promise.all([child.status, reader.cancel()]);
  }
  check();
  assert.ok(seen.size >= 8);
});
