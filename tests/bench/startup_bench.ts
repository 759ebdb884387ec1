// How long the built file's commands take, as multiples of Deno's time for an empty script.
import assert from "node:assert/strict";
import { join } from "node:path";
import { builtExecutable } from "../support/executable.ts";
import { tempDir } from "../support/files.ts";
import { median, report } from "./report.ts";

const ROUNDS = 30;

const denkit = await builtExecutable();
using folder = tempDir({ "empty.js": "" });
const env = { DENKIT_HOME: folder.file("home"), DENO_NO_UPDATE_CHECK: "1" };

function timed(program, args, cwd) {
  const startMs = performance.now();
  const { success, stdout, stderr } = new Deno.Command(program, { args, cwd, env }).outputSync();
  const ms = performance.now() - startMs;
  assert.ok(success, new TextDecoder().decode(stderr));
  return { ms, stdout: new TextDecoder().decode(stdout) };
}

const raccoon = (project, ...args) => timed(denkit, ["raccoon", ...args], folder.file(project));

const firstStartMs = raccoon(".", "--help").ms;
for (const project of ["Growing", "Unchanged", "Match"]) raccoon(".", "create", "project", project, "--yes");
raccoon("Match", "create", "mission", "M90Laps");

/** The mission drives until the time limit ends the match. Its text is new in each round. */
function simulateAfterEdit(round) {
  folder.write(
    join("Match", "src", "missions", "m90_laps_mission.ts"),
    `import { driveBackward, driveForward, Mission, seq, turnLeft } from "raccoon";
    export class M90LapsMission extends Mission {
      sequence() {
        const lap = [driveForward(${10 + round / 100}), driveBackward(10), turnLeft(90)];
        return seq(Array.from({ length: 100 }, () => seq(lap)));
      }
    }`,
  );
  const result = raccoon("Match", "run", "--sim", "--json");
  const { matchSeconds } = JSON.parse(result.stdout);
  assert.ok(matchSeconds >= 118, `the match lasted only ${matchSeconds} s`);
  return result;
}

const baseline = () => timed(Deno.execPath(), ["run", "empty.js"], folder.path);
const SUBJECTS = [
  { name: "raccoon --help", atMost: 3.5, run: () => raccoon(".", "--help") },
  {
    name: "create mission",
    atMost: 5,
    run: (round) => raccoon("Growing", "create", "mission", `M${round + 20}Go`),
  },
  { name: "validate, unchanged project", atMost: 5, run: () => raccoon("Unchanged", "validate") },
  { name: "run --sim of a whole match, after an edit", atMost: 15, run: simulateAfterEdit },
];

// The baseline runs before each subject, so that a busy machine slows both alike. Round 0 fills the caches.
const baselineMs = [];
const subjectMs = SUBJECTS.map(() => []);
for (let round = 0; round <= ROUNDS; round++) {
  SUBJECTS.forEach(({ run }, index) => {
    const [empty, subject] = [baseline(), run(round)];
    if (round === 0) return;
    baselineMs.push(empty.ms);
    subjectMs[index].push(subject.ms);
  });
}

report("empty Deno script", median(baselineMs), { unit: "ms" });
SUBJECTS.forEach(({ name, atMost }, index) => {
  const ms = median(subjectMs[index]);
  const fastest = Math.min(...subjectMs[index]) / Math.min(...baselineMs);
  const note = `(${ms.toFixed(0)} ms; fastest runs ${fastest.toFixed(1)} x)`;
  report(name, ms / median(baselineMs), { unit: "x", atMost, note });
});
report("first start, with unpacking", firstStartMs, { unit: "ms" });
report("size of the file", Deno.statSync(denkit).size / 1e6, { unit: "MB" });
