import { runScene, stopLabel, type TableScene } from "../../record/trace/scenes.ts";
import { joinBytes } from "../../record/recording/chunks.ts";
import { Recording } from "../../record/recording/recording.ts";
import { traceOf } from "../../record/trace/trace.ts";
import { namesText } from "../../record/verdict_text.ts";
import { muteConsole } from "./fresh_globals.ts";
import type { SeedResult, SeedRunner } from "./seed_runner.ts";
import type { SweepSummary } from "./summary.ts";
import { partnerText, successText } from "./summary_text.ts";

const MOST_STOPS = 3;
const MOST_COLLISIONS = 50;

/** All paths of a sweep. The expectations, the pieces and the partner are those of a run without noise. */
export async function sweepScene(
  runner: SeedRunner,
  results: readonly SeedResult[],
  summary: SweepSummary,
): Promise<TableScene> {
  using _ = muteConsole();
  const [own, partner] = (await runner.recordWithoutNoise()).map((chunks) =>
    traceOf(new Recording().push(joinBytes(chunks)))
  );
  const { config, robots, pieces, expectations } = runScene(own, partner);
  const cutOff = summary.cutOff.slice(0, MOST_STOPS);
  const { score, collisions, neverBegan } = summary;
  return {
    config,
    title: `${config.name}: ${successText(summary)}`,
    captions: [
      ...score
        ? [
          `Mean score: ${score.mean.toFixed(1)}, with a standard deviation of ${
            score.standardDeviation.toFixed(1)
          }`,
        ]
        : [],
      ...collisions ? [partnerText(summary)] : [],
      ...cutOff.map(({ runs, step, mission }) =>
        `${runs} cut off in ${mission ?? "set-up"}: ${step ?? "between steps"}`
      ),
      ...neverBegan.length > 0 ? [`Not always begun: ${namesText(neverBegan.map(({ name }) => name))}`] : [],
    ],
    robots: robots!.map((robot) => robot.isPartner ? robot : { config, start: robot.start }),
    pieces,
    expectations,
    cloud: results,
    stops: cutOff.map((stop) => {
      const { failure, layer } = results.find(({ seed }) => seed === stop.seed)!;
      return { ...failure!.pose!, layer, label: `${stop.runs} ${stopLabel(stop)}` };
    }),
    collisions: results.flatMap(({ collisions }) => collisions.slice(0, 1)).slice(0, MOST_COLLISIONS),
  };
}
