// A student's set-up and one long wait for the start lamp, for the test and the benchmark.
import { driveForward } from "../../robot/mod.ts";
import { SeededRandom } from "../../robot/control/random.ts";
import { attend, withLamp } from "./screens.ts";

/** Each hall's readings with the lamp off and on, from `between(least, most)`. */
export const HALLS = {
  mixed(between) {
    const ambient_reading = between(1800, 3800);
    return { ambient_reading, reading: ambient_reading * between(0.05, 0.45) };
  },
  bright: () => ({ ambient_reading: 1500, reading: 300 }),
  sunlit: () => ({ ambient_reading: 800, reading: 200 }),
};

/**
 * A student tests the lamp and arms the robot at random moments, leaning over it to do so. One in three leans
 * over it from the very beginning. After `waitS` the lamp goes on for the rules' five seconds.
 * `latencyMs` is Infinity for a start that was missed. `lampTries` counts how often the test lamp was switched on.
 */
export async function waitInHall(hall, seed, waitS) {
  const random = new SeededRandom(seed, 7);
  const between = (least, most) => least + (most - least) * random.uniform();
  const lampSettings = {
    ...HALLS[hall](between),
    ...{ drift: between(0.1, 0.3), flicker: between(0.1, 0.5), mains_hz: random.uniform() < 0.5 ? 50 : 60 },
    ...{ shadows_per_minute: 6, flashes_per_minute: 6 },
  };
  const outcome = { isFalseStart: false, isFalseTest: false, latencyMs: Infinity, lampTries: 0 };
  const gaveUp = new Error("The student gave up");
  await attend({
    ...{ seed, noise: 1, flags: {}, mayEndEarly: true },
    configure: (config) => withLamp(config, lampSettings),
    main: () => driveForward(1),
    *person(person) {
      const { io: { lamp }, robot: { clock, outputs } } = person;
      let lean;
      const leanIn = (startS) =>
        lamp.castShadow(
          lean = { startS, endS: Infinity, edgeS: between(0.2, 0.8), depth: between(0.3, 0.9) },
        );
      const stepBack = (afterS) => lean.endS = clock.nowS + afterS + lean.edgeS;
      const testsShown = () => Number(/lamp seen (\d+)/.exec(person.text)?.[1] ?? 0);

      // The first lean ends before the test, during it, or only after arming.
      if (random.uniform() < 1 / 3) leanIn(-1);
      if (lean && random.uniform() < 2 / 3) stepBack(between(0, 10));
      yield* person.waits(between(1.2, 12));
      outcome.isFalseTest = testsShown() > 0;
      for (let isTested = false; !isTested;) {
        if (++outcome.lampTries > 10) throw gaveUp;
        lamp.isOn = true;
        yield* person.waits(between(0.5, 5));
        isTested = /switch the lamp off/.test(person.text);
        lamp.isOn = false;
        yield* person.waits(isTested ? between(0.5, 8) : 2);
      }
      if (!lean || lean.endS < clock.nowS) {
        leanIn(clock.nowS);
        yield* person.waits(between(0.3, 6));
      }
      outcome.isFalseTest ||= testsShown() > outcome.lampTries;
      outcome.isFalseStart = true;
      yield* person.presses();
      if (lean.endS === Infinity) stepBack(between(0, 3));
      for (let tick = 0; tick < waitS * 100; tick++) {
        if (clock.hasMatchStarted) return;
        yield;
      }
      outcome.isFalseStart = false;
      // The lamp's switch knows nothing of the robot's ticks.
      const onS = clock.nowS + 0.01 * random.uniform();
      lamp.switchOnAt(onS);
      while (!outputs.isPowered(0) && clock.nowS < onS + 5) yield;
      if (!outputs.isPowered(0)) throw gaveUp;
      outcome.latencyMs = (clock.nowS - onS) * 1000;
    },
  }).catch((error) => {
    if (error !== gaveUp) throw error;
  });
  return outcome;
}
