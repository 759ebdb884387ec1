// How soon a miswired robot stops, and that a good one never does. `deno task bench wiring`.
import { DRIVES, firstMovesOf, mistakesOf, runMiswired, runRoughMatch } from "../support/wiring.ts";
import { percentile, report } from "./report.ts";

const [MATCHES = 1000, FIRST_SEED = 1] = Deno.args.map(Number);
const SEEDS = 5;

for (const robot of DRIVES) {
  const fromStartS = { turning: [], straight: [] };
  let [runs, missed, fromTurnS] = [0, 0, 0];
  for (const [wiring, cause] of mistakesOf(robot)) {
    for (const [name, move] of Object.entries(firstMovesOf(robot))) {
      for (let seed = 1; seed <= SEEDS; seed++, runs++) {
        const { error, matchSeconds, sinceTurnS } = await runMiswired(robot, wiring, move, seed);
        if (!cause.test(error)) {
          missed++, console.error(`  ${JSON.stringify(wiring)}, ${name}, seed ${seed}: ${error}`);
        }
        fromStartS[["drive", "strafe"].includes(name) ? "straight" : "turning"].push(matchSeconds);
        if (Number.isFinite(sinceTurnS)) fromTurnS = Math.max(fromTurnS, sinceTurnS);
      }
    }
  }
  const { turning, straight } = fromStartS;
  report(`${robot}: mistakes missed or misnamed, of ${runs}`, missed, { atMost: 0 });
  report(`${robot}: from the start of a turn or arc to the stop, longest`, Math.max(...turning), {
    unit: "s",
    atMost: 1,
  });
  report(`${robot}: from the first turning, meant or not, longest`, fromTurnS, { unit: "s", atMost: 1 });
  report(`${robot}: from the start of a straight move, median`, percentile(straight, 0.5), {
    unit: "s",
    note: `(${straight.filter((timeS) => timeS > 1).length} of ${straight.length} over 1 s, at most ${
      Math.max(...straight)
    } s)`,
  });
}

const counts = { stops: 0, atWall: 0, slipping: 0, pushed: 0, onRamp: 0, tested: 0 };
for (let seed = FIRST_SEED; seed < FIRST_SEED + MATCHES; seed++) {
  const match = await runRoughMatch(seed);
  if (match.error) console.error(`  Seed ${seed}: ${match.error}`);
  counts.stops += Number(match.error !== null);
  counts.atWall += Number(match.ticksAtWall > 0);
  counts.slipping += Number(match.ticksSlipping > 20);
  counts.pushed += Number(match.pushes > 0);
  counts.onRamp += Number(match.mostTiltRad > 0.15);
  counts.tested += Number(match.tests > 0);
}
const { stops, atWall, slipping, pushed, onRamp, tested } = counts;
report(`False stops in ${MATCHES} rough matches`, stops, {
  atMost: 0,
  note: `(${atWall} hit a wall, ${slipping} spun wheels, ${pushed} were pushed, ${onRamp} were on the ramp)`,
});
report("Of those matches, the ones in which the wheels were tested", tested, {});
