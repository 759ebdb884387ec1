// One long wait for the start lamp in a busy hall, for the test and the benchmark.
import { driveForward } from "../../robot/mod.ts";
import { SeededRandom } from "../../robot/control/random.ts";
import { attend, withLamp } from "./screens.ts";

/** A hall that differs with the seed: dim to bright, with a lamp that takes the reading down by 55 to 95 %. */
function busyHall(random) {
  const between = (least, most) => least + (most - least) * random.uniform();
  const ambient_reading = between(1800, 3800);
  return {
    ambient_reading,
    reading: ambient_reading * between(0.05, 0.45),
    drift: between(0.1, 0.3),
    flicker: between(0.1, 0.5),
    mains_hz: random.uniform() < 0.5 ? 50 : 60,
    shadows_per_minute: 6,
    flashes_per_minute: 6,
  };
}

/** Tests the lamp, arms, waits, and switches the lamp on. `latencyMs` is Infinity for a start that was missed. */
export async function waitInBusyHall(seed, waitS) {
  const random = new SeededRandom(seed, 7);
  const outcome = { isFalseStart: false, latencyMs: Infinity };
  await attend({
    ...{ seed, noise: 1, flags: {}, mayEndEarly: true },
    configure: (config) => withLamp(config, busyHall(random)),
    main: () => driveForward(1),
    *person(person) {
      const { io: { lamp }, robot: { clock, outputs, scheduler } } = person;
      // As a student would: until the screen agrees with the lamp both on and off.
      for (let isTested = false; !isTested;) {
        yield* person.waits(2.5);
        lamp.isOn = true;
        yield* person.waits(0.5);
        isTested = /switch the lamp off/.test(person.text);
        lamp.isOn = false;
        yield* person.waits(0.5);
        isTested &&= /to arm|arm anyway/.test(person.text);
        if (!isTested) yield* person.taps("restart");
      }
      yield* person.presses();
      outcome.isFalseStart = true;
      for (let tick = 0; tick < waitS * 100; tick++) {
        if (clock.hasMatchStarted) return;
        yield;
      }
      outcome.isFalseStart = false;
      // The lamp's switch knows nothing of the robot's ticks.
      const onS = clock.nowS + 0.01 * random.uniform();
      lamp.switchOnAt(onS);
      while (!outputs.isPowered(0) && clock.nowS < onS + 1) yield;
      if (outputs.isPowered(0)) outcome.latencyMs = (clock.nowS - onS) * 1000;
      else throw new Error(`Seed ${seed} missed the start, in ${scheduler.runningLeaves()[0].describe()}`);
    },
  }).catch((error) => {
    if (!/missed the start/.test(error.message)) throw error;
  });
  return outcome;
}
