import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { LightDetector } from "../../../robot/steps/start/light_detector.ts";
import { attend, withLamp } from "../../support/screens.ts";
import { HALLS, waitInHall } from "../../support/start_light.ts";

const hold = (reading, ticks) => Array(ticks).fill(reading);
const ramp = (from, to, ticks) =>
  Array.from({ length: ticks }, (_, tick) => from + (to - from) * (tick + 1) / ticks);
const TESTED = [hold(3000, 100), hold(300, 50), hold(3000, 20), "arm", hold(3000, 20)];
const BLINKED = [hold(3000, 200), ...Array(3).fill([hold(300, 50), hold(3000, 50)]).flat()];

function detect(...history) {
  const detector = new LightDetector({ dropFraction: 0.15, confirmCount: 3, warmUpTicks: 100 });
  for (const entry of history.flat(2)) entry === "arm" ? detector.arm() : detector.update(entry);
  return detector;
}

Deno.test("the baseline is the hall without its shadows, and follows drift", () => {
  assert.ok(Math.abs(detect(hold(3000, 50), hold(3800, 50)).baseline - 3000) < 15);
  assert.ok(Math.abs(detect(TESTED, ramp(3000, 2000, 6000)).baseline - 2000) < 40);
  assert.ok(Math.abs(detect(TESTED, ramp(3000, 3900, 6000), hold(3900, 24_000)).baseline - 3900) < 40);
});

Deno.test("what starts the match, and what does not", () => {
  for (
    const [what, state, ...history] of [
      ["the tested lamp", "go", TESTED, hold(300, 4)],
      ["a dimmer lamp, a little later", "go", TESTED, hold(2400, 25)],
      ["a lamp that fades in", "go", TESTED, ramp(3000, 300, 100)],
      ["the lamp, in a shadow", "go", TESTED, hold(3800, 3000), hold(350, 4)],
      [
        "the lamp, after it was on through the warm-up",
        "go",
        hold(300, 100),
        hold(3000, 30),
        TESTED,
        hold(300, 4),
      ],
      ["a test", "test", hold(3000, 100), hold(300, 500)],
      ["the button without a test", "test", hold(3000, 200), "arm", hold(3000, 20), hold(300, 50)],
      ["a lamp that was on while arming", "armed", hold(3000, 100), hold(300, 50), "arm", hold(300, 500)],
      ["a lamp that comes on with the press", "armed", TESTED.slice(0, 4), hold(300, 500)],
      ["too small a drop", "armed", TESTED, hold(2600, 500)],
      ["a flash", "armed", TESTED, [100, 1200, 2300], hold(3000, 10)],
      ["a flash in a hall that has just grown brighter", "armed", TESTED, ramp(3000, 2300, 40), [
        1200,
        1900,
        2200,
      ], hold(2300, 100)],
      ["two flashes", "armed", TESTED, [1200, 900, 800, 2000], hold(3000, 10)],
      ["the end of a long shadow", "armed", TESTED, hold(3900, 3000), hold(3000, 100)],
      ["the end of a shadow that was there all along", "armed", TESTED, ramp(3000, 900, 20), hold(900, 500)],
      ["the lamp after that", "go", TESTED, ramp(3000, 900, 20), hold(900, 500), hold(250, 4)],
      ["a hand that is taken away quickly", "armed", TESTED, hold(3900, 50), hold(3000, 100)],
      ["the blinking that ends a match", "armed", BLINKED, "arm", BLINKED.slice(1)],
      ["the next match's lamp", "go", BLINKED, "arm", hold(3000, 200), hold(300, 4)],
      ["the operator stepping out of the light", "armed", TESTED, ramp(3000, 2200, 40), hold(2200, 1000)],
    ]
  ) assert.equal(detect(...history).state, state, what);
});

Deno.test("a slow brightening is no test, unless a person says that it is the lamp", () => {
  const detector = detect(hold(3000, 200), ramp(3000, 900, 30), hold(900, 100));
  assert.deepEqual([detector.tests, detector.mayBeLamp], [0, true]);
  detector.confirmLamp();
  for (const reading of hold(3000, 100)) detector.update(reading);
  detector.arm();
  for (const reading of [hold(3000, 100), ramp(3000, 900, 30), hold(900, 15)].flat()) {
    detector.update(reading);
  }
  assert.equal(detector.state, "go");
  assert.equal(detect(hold(3000, 300)).mayBeLamp, false);
});

Deno.test("in each hall, a student's shadow neither tests nor starts, and the lamp starts within 60 ms", async () => {
  for (const hall of Object.keys(HALLS)) {
    for (let seed = 1; seed <= 25; seed++) {
      const { isFalseStart, isFalseTest, latencyMs } = await waitInHall(hall, seed, 15);
      assert.deepEqual([isFalseStart, isFalseTest, latencyMs < 60], [false, false, true], `${hall} ${seed}`);
    }
  }
});

Deno.test("a passing shadow is no test, and arming inside one is safe", async () => {
  const hall = { ambient_reading: 1500, reading: 300, shadows_per_minute: 6 };
  for (const seed of [14, 229]) {
    await attend({
      ...{ seed, noise: 1, flags: {}, configure: (config) => withLamp(config, hall) },
      *person(person) {
        const { io: { lamp }, robot: { clock } } = person;
        yield* person.waits(9);
        assert.match(person.text, /Switch the lamp on/);
        lamp.isOn = true;
        yield* person.waits(1);
        lamp.isOn = false;
        yield* person.waits(2);
        yield* person.presses(/button to arm/);
        yield* person.waits(60);
        assert.deepEqual([clock.hasMatchStarted, /ARMED/.test(person.text)], [false, true]);
        lamp.isOn = true;
      },
    });
  }
});

Deno.test("the lamp's going off and its blinking leave a running match alone", async () => {
  const { outcome, steps } = await attend({
    ...{ flags: {}, configure: withLamp, main: () => r.waitForSeconds(12) },
    *person(person) {
      const { lamp } = person.io;
      const switchAfter = function* (...waitsS) {
        for (const waitS of waitsS) {
          yield* person.waits(waitS);
          lamp.isOn = !lamp.isOn;
        }
      };
      yield* switchAfter(2, 1);
      yield* person.presses(/button to arm/);
      yield* switchAfter(2, 5, 2, ...Array(9).fill(0.5));
    },
  });
  assert.deepEqual([outcome, steps.length, steps[1].endS], ["completed", 2, 12]);
});

Deno.test("the screen leads through test and arming, and the clock starts at detection", async () => {
  let onS;
  const { robot, steps, states } = await attend({
    flags: {},
    configure: withLamp,
    setupFields: { setupTime: 60 },
    main: () => r.waitForSeconds(2),
    *person(person) {
      const { lamp } = person.io;
      const testLamp = function* () {
        lamp.isOn = true;
        yield* person.sees(/lamp seen 1×[^]*switch the lamp off/);
        yield* person.waits(0.1);
        lamp.isOn = false;
        yield* person.presses(/button to arm/);
      };
      yield* person.sees(/Warming up/);
      yield* person.presses(/Switch the lamp on/);
      yield* testLamp();
      yield* person.taps("disarm", /ARMED/);
      yield* person.sees(/button to arm/);
      yield* person.waits(0.1);
      assert.equal(person.screen.setupTimer.paused, false);
      yield* person.taps("restart");
      yield* person.sees(/Switch the lamp on/);
      yield* testLamp();
      yield* person.presses(/ARMED/);
      yield* person.taps("arm", /ARMED/);
      assert.equal(person.screen.setupTimer.paused, true);
      onS = person.robot.clock.nowS;
      lamp.isOn = true;
      yield* person.sees(/GO!/);
    },
  });
  const delayS = robot.clock.startSignalS - onS;
  assert.ok(delayS > 0 && delayS < 0.06, `${delayS}`);
  assert.deepEqual(steps.map(({ name, startS, endS }) => [name, Math.max(0, startS), endS]), [
    ["waitForLight(wait_for_light_sensor)", 0, 0],
    ["waitForSeconds(2)", 0, 2],
  ]);
  assert.equal(states.at(-1).id, 0);
});

Deno.test("the start gate is the mission's own, the button, the legacy light or the light", async () => {
  const gateOf = async (options) =>
    (await attend({ flags: {}, noise: 1, configure: withLamp, ...options })).steps.map(({ name }) =>
      name.split("(")[0]
    ).join();
  assert.equal(await gateOf({}), "waitForLight");
  assert.equal(await gateOf({ flags: { dev: true } }), "waitForButton");
  assert.equal(await gateOf({ flags: { noWait: true } }), "");
  assert.equal(await gateOf({ configure: (config) => withLamp(config, {}, "legacy") }), "waitForLightLegacy");
  assert.equal(await gateOf({ setupFields: { preStartGate: () => r.waitForSeconds(1) } }), "waitForSeconds");
  const preStartGate = async (robot) => await r.waitForStartSignal().runStep(robot);
  assert.equal(await gateOf({ setupFields: { preStartGate } }), "preStartGate,waitForLight");
  for (const signal of [r.onDigital(new r.DigitalSensor(10)), r.onAnalogBelow(new r.AnalogSensor(2), 1000)]) {
    assert.equal(await gateOf({ setupFields: { preStartGate: () => r.waitFor(signal) } }), "waitFor");
  }
  const otherSensor = {
    configure: undefined,
    setupFields: { preStartGate: () => r.waitForLight(new r.AnalogSensor(4)) },
  };
  assert.equal(await gateOf(otherSensor), "waitForLight");
  const { log, steps } = await attend({ flags: {} });
  assert.match(`${steps[0].name} ${log}`, /^waitForButton[^]*defines no wait_for_light_sensor/);
});

Deno.test("the legacy light refuses equal levels, stores good ones, and then waits for the lamp", async () => {
  const { saves } = await attend({
    flags: {},
    configure: (config) => withLamp(config, {}, "legacy"),
    setup: (Defs) => r.calibrateWaitForLight(Defs.wait_for_light_sensor),
    *person(person) {
      const { lamp } = person.io;
      yield* person.presses(/lamp off, then measure/);
      yield* person.presses(/lamp on, then measure/);
      yield* person.presses(/must lower the reading/);
      yield* person.presses(/lamp off, then measure/);
      yield* person.sees(/lamp on, then measure/);
      lamp.isOn = true;
      yield* person.waits(0.5);
      yield* person.presses();
      yield* person.presses(/Threshold: 1900/);
      yield* person.presses(/then arm/);
      yield* person.sees(/Lamp still on/);
      lamp.isOn = false;
      yield* person.sees(/ARMED/);
      yield* person.waits(5);
      assert.equal(person.robot.clock.hasMatchStarted, false);
      lamp.isOn = true;
    },
  });
  assert.deepEqual(saves.flatMap(({ entries }) => entries), [{
    section: "wait-for-light",
    key: "port2",
    fields: { dark: 3500, light: 300 },
  }]);
});

Deno.test("the simulated operator starts a match in a hall full of shadows, and a wrong setting is named", async () => {
  for (let seed = 1; seed <= 8; seed++) {
    const configure = (config) => withLamp(config, { ambient_reading: 2000, shadows_per_minute: 60 });
    assert.equal((await attend({ seed, flags: {}, noise: 1, configure })).outcome, "completed");
  }
  await assert.rejects(
    attend({ configure: (config) => withLamp(config, { flicker: 30 }) }),
    /simulation\.start_lamp\.flicker must be a number from 0 to 1/,
  );
});
