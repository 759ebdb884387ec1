// `raccoon import`, from the built executable. `deno task bench import`.
// To measure real projects too, name their folders: deno run -A tests/bench/import_bench.ts FOLDER…
import { basename, join } from "node:path";
import { listFiles } from "../../robot/project/edit/mission_files.ts";
import { bareComputer, builtExecutable } from "../support/executable.ts";
import { tempCopy } from "../support/files.ts";
import { fuzzImporter } from "../support/import_fuzz.ts";
import { PYTHON_BOT } from "../support/python_project.ts";
import { median, report } from "./report.ts";

const RUNS = 5;
const FUZZ_CASES = 1500;
const program = await builtExecutable();
using computer = bareComputer();

async function measure(project) {
  const seconds = [];
  let files;
  for (let run = 0; run < RUNS; run++) {
    const startMs = performance.now();
    ({ files } = JSON.parse(
      await computer.succeed(program, ["raccoon", "import", "--force", "--json"], { cwd: project.path }),
    ));
    seconds.push((performance.now() - startMs) / 1000);
  }
  const lines = files.reduce(
    (sum, { python }) => sum + (project.has(python) ? project.read(python).split("\n").length : 0),
    0,
  );
  const whole = files.filter(({ status }) => status === "converted").length;
  return { seconds: median(seconds), note: `${lines} lines, ${whole} of ${files.length} files whole` };
}

/** The test robot, with this many copies of the samples beside its missions. */
function grownProject(copies) {
  const project = tempCopy(PYTHON_BOT);
  for (const sample of listFiles(join(PYTHON_BOT, "../meaning"))) {
    for (let copy = 0; copy < copies; copy++) {
      project.write(`src/missions/copy${copy}_${basename(sample)}`, Deno.readFileSync(sample));
    }
  }
  return project;
}

using small = grownProject(3);
using large = grownProject(12);
const [base, grown] = [await measure(small), await measure(large)];
report("Import of a project of a real robot's size", base.seconds, { unit: "s", atMost: 2, note: base.note });
report("Four times as much, as a multiple of that", grown.seconds / base.seconds, {
  unit: "×",
  atMost: 5,
  note: grown.note,
});

for (const folder of Deno.args) {
  using project = tempCopy(folder);
  const { seconds, note } = await measure(project);
  report(`Import of ${basename(folder)}`, seconds, { unit: "s", atMost: 2, note });
}

const { faults } = await fuzzImporter({ seed: 2, cases: FUZZ_CASES });
for (const fault of faults) console.log(fault);
report(`Faults of the importer in ${FUZZ_CASES} files with random edits`, faults.length, { atMost: 0 });
