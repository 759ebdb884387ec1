// `raccoon run --sim --runs` of the built executable. It reads the peak memory from /proc, so it needs Linux.
import assert from "node:assert/strict";
import { builtExecutable } from "../support/executable.ts";
import { fullMatchProject } from "../support/recorded.ts";
import { report } from "./report.ts";
import { measured } from "../support/measured.ts";

const denkit = await builtExecutable();
using dir = fullMatchProject();

async function sweep(runs, workers) {
  const args = ["raccoon", "run", "--sim", "--json", "--runs", `${runs}`, "--workers", `${workers}`];
  const { stdout, seconds, processorS, peakMb } = await measured(denkit, args, {
    cwd: dir.path,
    env: { DENKIT_HOME: dir.file(".home") },
  });
  const results = JSON.parse(stdout).runs;
  assert.equal(results.filter(({ matchSeconds }) => matchSeconds >= 120).length, runs);
  return { seconds, processorS, peakMb, results };
}

await sweep(2, 2);
const [few, two, one] = [await sweep(100, 2), await sweep(1000, 2), await sweep(1000, 1)];
assert.deepEqual(two.results, one.results);
report("1000 two-minute matches, on two workers", two.seconds, {
  unit: "s",
  atMost: 20,
  note: `(${two.processorS.toFixed(1)} s of processor time)`,
});
report("Speed, of one worker's", one.seconds / two.seconds, {
  unit: "×",
  atLeast: 1.7,
  note: `(${one.seconds.toFixed(1)} s)`,
});
report("Peak memory for 1000 runs, of that for 100", two.peakMb / few.peakMb, {
  unit: "×",
  atMost: 1.2,
  note: `(${two.peakMb.toFixed(0)} and ${few.peakMb.toFixed(0)} MB)`,
});
