// Whether replays of simulated runs are exact and fast, and what recording costs.
import { loadProject } from "../../robot/config/load.ts";
import { joinBytes } from "../../robot/record/recording/chunks.ts";
import { Recording } from "../../robot/record/recording/recording.ts";
import { prepareProgram } from "../../robot/project/prepare.ts";
import { replay } from "../../robot/run/replay/replay.ts";
import { JudgedRun } from "../../robot/run/sweep/judged_run.ts";
import { fullMatchProject } from "../support/recorded.ts";
import { median, report } from "./report.ts";

const SEEDS = 100;

using dir = fullMatchProject();
const flags = {};
const { program } = await prepareProgram(loadProject(dir.path), flags);
async function simulate(seed, onChunk) {
  const run = new JudgedRun({ program, plan: await program.plan(flags), flags, seed, onChunk });
  const startMs = performance.now();
  return { ...await run.run(), totalMs: performance.now() - startMs };
}

const [costs, afterwardsMs, sizes, speeds] = [[], [], [], []];
let identical = 0;
for (let seed = 1; seed <= SEEDS; seed++) {
  const chunks = [];
  const [plain, recorded] = [await simulate(seed), await simulate(seed, (bytes) => chunks.push(bytes))];
  const bytes = joinBytes(chunks);
  const plan = await program.plan(flags);
  const startMs = performance.now();
  const { divergence, loop } = await replay(new Recording().push(bytes), { program, plan });
  speeds.push(loop.ticks * 10 / (performance.now() - startMs));
  costs.push(100 * (recorded.wallSeconds / plain.wallSeconds - 1));
  afterwardsMs.push(recorded.totalMs - recorded.wallSeconds * 1000);
  sizes.push(bytes.length / 1e6);
  if (!divergence && loop.ticks === recorded.loop.ticks && recorded.matchSeconds >= 120) identical++;
}
report("Two-minute simulated matches that replay identically", identical, { atLeast: SEEDS });
report("Replay, with decoding", median(speeds), { unit: "× real", atLeast: 1000 });
report("Recording's cost, of the simulator's loop", median(costs), { unit: "%", atMost: 20 });
report("After the loop: source lines, checksum and report", median(afterwardsMs), { unit: "ms" });
report("Largest recording", Math.max(...sizes), { unit: "MB", atMost: 2 });
