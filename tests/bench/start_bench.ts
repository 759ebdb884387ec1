// Calibration and the start light, in the simulator. `deno task bench start`.
import { calibrate, driveForward } from "../../robot/mod.ts";
import { attend } from "../support/screens.ts";
import { HALLS, waitInHall } from "../support/start_light.ts";
import { median, report } from "./report.ts";

const WAITS = Number(Deno.args[0] ?? 1000);
const SEEDS = 50;
const TRUE_SCALE = { left_motor: 1.08, right_motor: 1.05 };

/** One run of a robot whose files hold `stored`, where its true wheels stay what they are. */
async function calibrateOnce(seed, stored = undefined) {
  const { steps, saves } = await attend({
    seed,
    noise: 1,
    setup: () => calibrate(),
    main: () => driveForward(100),
    configure({ definitions, simulation }) {
      simulation.settings.wheel_scale = { ...TRUE_SCALE };
      for (const { path: [, name], value } of stored ?? []) {
        simulation.settings.wheel_scale[name] *= definitions[name].ticksToRad / value;
        definitions[name].ticksToRad = value;
      }
    },
  });
  // The robot has been carried back before the drive, which begins where the step before it ended.
  const [from, to] = steps.slice(-2).map(({ pose }) => pose);
  return {
    errorCm: Math.abs(Math.hypot(to.xCm - from.xCm, to.yCm - from.yCm) - 100),
    stored: saves[0].changes,
  };
}

const [errorsCm, absorbed] = [[], []];
for (let seed = 1; seed <= SEEDS; seed++) {
  let run = await calibrateOnce(seed);
  errorsCm.push(run.errorCm);
  for (let again = 0; again < 4; again++) run = await calibrateOnce(seed, run.stored);
  absorbed.push((run.stored[0].value / 0.0039 - 1) / (TRUE_SCALE.left_motor - 1) * 100);
}
report(`Error in 100 cm after one calibrate(), worst of ${SEEDS} seeds`, Math.max(...errorsCm), {
  unit: "cm",
  atMost: 1,
  note: `(median ${median(errorsCm).toFixed(2)})`,
});
report("Error absorbed by the stored value after five runs, median", median(absorbed), {
  unit: "%",
  atLeast: 81,
  atMost: 85,
});

for (const hall of Object.keys(HALLS)) {
  const waits = [];
  for (let seed = 1; seed <= WAITS; seed++) waits.push(await waitInHall(hall, seed, 120));
  const count = (isSo) => waits.filter(isSo).length;
  const latenciesMs = waits.filter(({ isFalseStart }) => !isFalseStart).map(({ latencyMs }) => latencyMs);
  report(`The ${hall} hall: false starts in ${WAITS} two-minute waits`, WAITS - latenciesMs.length, {
    atMost: 0,
  });
  report("  False tests", count(({ isFalseTest }) => isFalseTest), { atMost: 0 });
  report("  Tests that had to be repeated", count(({ lampTries }) => lampTries > 1));
  report("  Starts missed", latenciesMs.filter((ms) => ms === Infinity).length, { atMost: 0 });
  report("  Lamp on to first motor command, worst", Math.max(...latenciesMs), {
    unit: "ms",
    atMost: 60,
    note: `(median ${median(latenciesMs).toFixed(0)})`,
  });
}
