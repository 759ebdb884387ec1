import assert from "node:assert/strict";
import * as r from "../../../robot/mod.ts";
import { LightDetector } from "../../../robot/steps/start/light_detector.ts";
import { attend, withLamp } from "../../support/screens.ts";
import { waitInBusyHall } from "../../support/start_light.ts";

const hold = (reading, ticks) => Array(ticks).fill(reading);
const ramp = (from, to, ticks) =>
  Array.from({ length: ticks }, (_, tick) => from + (to - from) * (tick + 1) / ticks);
const TESTED = [hold(3000, 100), hold(300, 20), hold(3000, 20), "arm", hold(3000, 20)];

function detect(...history) {
  const detector = new LightDetector({ dropFraction: 0.15, confirmCount: 3, warmUpTicks: 100 });
  for (const entry of history.flat(2)) entry === "arm" ? detector.arm() : detector.update(entry);
  return detector;
}

Deno.test("the baseline starts as the mean of the warm-up, and follows slow drift", () => {
  assert.ok(Math.abs(detect(Array(50).fill([2900, 3100])).baseline - 3000) < 15);
  assert.ok(Math.abs(detect(TESTED, ramp(3000, 2000, 6000)).baseline - 2000) < 40);
  assert.ok(Math.abs(detect(TESTED, ramp(3000, 3900, 6000)).baseline - 3900) < 40);
});

Deno.test("what starts the match, and what does not", () => {
  for (
    const [what, state, ...history] of [
      ["the tested lamp", "go", TESTED, hold(300, 4)],
      ["a dimmer lamp, a little later", "go", TESTED, hold(2400, 15)],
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
      ["a lamp that was on while arming", "armed", hold(3000, 100), hold(300, 20), "arm", hold(300, 500)],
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
      ["the operator stepping out of the light", "armed", TESTED, ramp(3000, 2200, 40), hold(2200, 1000)],
    ]
  ) assert.equal(detect(...history).state, state, what);
});

Deno.test("in a busy hall the robot waits, and starts within 60 ms of the lamp", async () => {
  for (let seed = 1; seed <= 12; seed++) {
    const { isFalseStart, latencyMs } = await waitInBusyHall(seed, 60);
    assert.ok(!isFalseStart && latencyMs < 60, `seed ${seed}: ${latencyMs} ms`);
  }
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
    /simulation\.start_lamp\.flicker must be from 0 to 1/,
  );
});
