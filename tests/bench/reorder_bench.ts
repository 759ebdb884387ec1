// Ten times the missions may take at most twelve times as long to reorder.
import { reorderMissions } from "../../robot/project/edit/reorder_missions.ts";
import { tempDir } from "../support/files.ts";
import { median, report } from "./report.ts";

const ROUNDS = 7;

function reorderMs(count) {
  const names = Array.from({ length: count }, (_, index) => `M${index + 1}Task${index}Mission`);
  const files = names.map((name, index) => [
    `src/missions/m${index + 1}_task${index}_mission.ts`,
    `import "./m1_task0_mission.ts";\nexport class ${name} {}\n`,
  ]);
  const list = `missions:\n${names.map((name) => `  - ${name}\n`).join("")}`;
  using dir = tempDir({ "raccoon.project.yml": list, ...Object.fromEntries(files) });
  const startMs = performance.now();
  reorderMissions(dir.path, names.map((_, index) => `task${count - 1 - index}`));
  return performance.now() - startMs;
}

const rounds = Array.from({ length: ROUNDS }, () => [reorderMs(60), reorderMs(600)]);
const [fewMs, manyMs] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
const note = `(${fewMs.toFixed(0)} and ${manyMs.toFixed(0)} ms)`;
report("reorder 600 missions, against 60", manyMs / fewMs, { unit: "x", atMost: 12, note });
