import assert from "node:assert/strict";
import * as r from "../../../../robot/mod.ts";
import { attend, uiStep } from "../../../support/screens.ts";
import { tableOf } from "../../../support/sim.ts";
import * as examples from "./reference_examples.ts";

/** Shows one screen, and gives the run with that screen's result. */
async function showing(screen, person, options = {}) {
  let result;
  const run = await attend({
    setup: () => uiStep(async (step) => result = await step.show(screen)),
    person,
    ...options,
  });
  return { ...run, result };
}

function screenOf(build, handlers = () => {}) {
  return new class Own extends r.UIScreen {
    build = build;
    constructor() {
      super();
      handlers(this);
    }
  }();
}

Deno.test("the seven helpers give what the operator enters", async () => {
  const step = new examples.Helpers();
  await attend({
    setup: () => step,
    *person(person) {
      yield* person.presses(/wheels are measured/);
      yield* person.taps("cancel", /Begin/);
      yield* person.sees(/How far/);
      yield* person.types("3000");
      yield* person.presses(/from 10 to 200/);
      yield* person.taps("ok", /value = 3000/);
      yield* person.types("<<..5");
      yield* person.taps("ok");
      yield* person.sees(/Which robot/);
      yield* person.does({ action: "change", widgetId: "value", value: "Käfer <b>" });
      yield* person.does({ action: "submit", widgetId: "value" });
      yield* person.sees(/How fast/);
      yield* person.does({ action: "slider", widgetId: "value", value: 170 });
      yield* person.taps("ok");
      yield* person.taps("choice:Safe", /Which plan/);
      yield* person.sees(/Press to go on/);
      yield* person.does({ action: "screen_tap" });
      yield* person.waits(1);
      yield* person.presses(/Press to go on/);
    },
  });
  assert.deepEqual(step.results, [false, 30.5, "Käfer <b>", 100, "Safe"]);
});

Deno.test("a cancelled question gives null", async () => {
  const step = new examples.Helpers();
  await attend({
    setup: () => step,
    *person(person) {
      yield* person.taps("ok");
      yield* person.presses(/Begin/);
      for (const question of [/far/, /robot\?/, /fast/, /plan/]) yield* person.taps("cancel", question);
      yield* person.presses(/go on/);
    },
  });
  assert.deepEqual(step.results, [true, null, null, null, null]);
});

Deno.test("the simulated operator answers every example, or as `simulation.answers` says", async () => {
  const [helpers, builtIns, loop] = [
    new examples.Helpers(),
    new examples.BuiltIns(),
    new examples.MeasureUntilContent(),
  ];
  const results = [];
  const own = [
    new examples.GreetingScreen(),
    new examples.EventsScreen(),
    new examples.MonitorScreen([0, 5]),
  ];
  const showOwn = uiStep(async (step) => {
    for (const screen of own) results.push(await step.show(screen));
  });
  await attend({ setup: () => [helpers, builtIns, loop, showOwn] });
  assert.deepEqual(helpers.results, [true, 10, "simulated", 50, "Bold"]);
  assert.deepEqual(builtIns.results, [true, 50, 2000, "ground"]);
  assert.deepEqual(loop.results, [true]);
  assert.deepEqual(results, ["started", 50, { 0: 200, 5: 0 }]);

  const scripted = new examples.Helpers();
  const answers = { begin: false, "How far": 42.5, "Which robot": "ConeBot", fast: 7, plan: "safe" };
  await attend({
    setup: () => scripted,
    configure: (config) => config.simulation.settings.answers = answers,
  });
  assert.deepEqual(scripted.results, [false, 42.5, "ConeBot", 7, "Safe"]);
});

Deno.test("the simulated operator finds its way out of check lists, counters, menus and tap screens", async () => {
  let count = 0;
  const screens = [
    screenOf(function () {
      return [r.Checkbox("claw", "Empty"), r.Button("go", "Go", { disabled: !this.getValue("claw") })];
    }, (screen) => screen.on("click", "go", () => screen.close("ticked"))),
    screenOf(
      () => [r.Button("cancel", "Cancel"), r.Button("more", "+"), count >= 5 && r.Button("done", "Done")],
      (screen) => screen.on("click", (id) => id === "more" ? count++ : screen.close(id)),
    ),
    screenOf(() => r.Text("Tap"), (screen) => screen.on("screen_tap", () => screen.close("tapped"))),
    screenOf(() => r.Button("back", "Back"), (screen) => screen.on("click", () => screen.close("left"))),
    screenOf(
      () => r.Dropdown("side", ["A", "B"]),
      (screen) => screen.on("change", (side) => screen.close(side)),
    ),
  ];
  const results = [];
  const step = uiStep(async (step) => {
    for (const screen of screens) results.push(await step.show(screen));
    while (await step.choose("Menu", ["Test", "Done"]) !== "Done");
    const pumped = new examples.GreetingScreen();
    await step.display(pumped);
    while (!pumped.isClosed) await step.pumpEvents();
    results.push(pumped.result);
  });
  await attend({ setup: () => step });
  assert.deepEqual(results, ["ticked", "done", "tapped", "left", "A", "started"]);
});

Deno.test("the four display modes show their screens in turn, and leave none behind", async () => {
  const step = new examples.DisplayModes();
  const { states, steps } = await attend({ setup: () => step });
  const texts = states.map(({ body }) => JSON.stringify(body).match(/"text":"(.*?)"/)?.[1]);
  assert.deepEqual(texts.filter((text, index) => text && text !== texts[index - 1]), [
    ...[1, 2, 3, 4].map((motor) => `Motor ${motor} of 4`),
    ...["Round 0", "Round 1", "Round 2", "Checking", "On the way", "The robot is there."],
  ]);
  assert.equal(states.at(-1).id, 0);
  assert.deepEqual(step.results, ["healthy"]);
  assert.ok(Math.abs(steps[0].pose.xCm - 120) < 1);
});

Deno.test("all seven events reach their handlers", async () => {
  const screen = new examples.EventsScreen();
  const { result } = await showing(screen, function* (person) {
    yield* person.sees(/Speed/);
    yield* person.does({ action: "slider", widgetId: "speed", value: 70 });
    yield* person.types("42.7<5");
    yield* person.sees(/distance = 42\.5/);
    yield* person.does({ action: "change", widgetId: "name", value: "Ada" });
    yield* person.does({ action: "submit", widgetId: "name" });
    yield* person.does({ action: "screen_tap" });
    yield* person.taps("go");
  });
  assert.equal(result, 70);
  assert.deepEqual(screen.heard, ["slider 70", "change Ada", "submit Ada 42.5", "tap"]);
  assert.equal(
    (await showing(new examples.EventsScreen(), (person) => person.presses(/Speed/))).result,
    "button",
  );
});

Deno.test("handlers read sensors and drive, live widgets get readings, and the button is the primary button", async () => {
  const { result, states } = await showing(new examples.LevelsScreen(0), function* (person) {
    yield* person.taps("read_white");
    yield* person.taps("read_black", /White: 200/);
    yield* person.presses(/Black: 3\d\d\d/);
  }, { map: tableOf([["line", 120, 0, 120, 400, 8]]) });
  assert.deepEqual(result, { white: 200, black: 3200, confirmed: true });
  const readings = states.flatMap(({ readings }) => readings?.analog[0] ?? []);
  assert.ok(readings.includes(200) && readings.includes(3200) && readings.length < 40, `${readings}`);
});

Deno.test("a tap for an earlier screen, a held button and a bouncing one answer nothing", async () => {
  const answers = [];
  let isHeld = () => true;
  await attend({
    setup: () =>
      uiStep(async (step) =>
        answers.push(await step.confirm("First"), await step.confirm("Second"), await step.confirm("Third"))
      ),
    prepare(robot) {
      const sense = robot.sense.bind(robot);
      robot.sense = () => (robot.inputs.digitalBits |= Number(isHeld()) << 10, sense());
    },
    *person(person) {
      yield* person.sees(/First/);
      const { id } = person.screen;
      yield* person.waits(0.5);
      yield* person.taps("cancel", /First/);
      yield* person.does({ action: "click", buttonId: "cancel" }, id);
      yield* person.does({ action: "click", buttonId: "cancel" }, id + 2);
      const levels = [0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1];
      isHeld = () => levels.shift() === 1;
      yield* person.waits(0.5);
      yield* person.taps("cancel", /Third/);
    },
  });
  assert.deepEqual(answers, [false, true, false]);
});

Deno.test("a screen goes with its step, and the one below comes back under a new identity", async () => {
  const status = uiStep((step) => step.runWithUi(new r.StatusScreen("Below"), r.waitForSeconds(3)));
  const { states } = await attend({
    setup: () =>
      r.parallel(status, r.seq([r.waitForSeconds(1), r.timeout(uiStep((step) => step.message("Above")), 1)])),
    *person() {},
  });
  assert.deepEqual(states.map(({ id, title }) => `${id} ${title}`), [
    "0 Running",
    "1 Status",
    "2 Message",
    "3 Status",
    "0 Running",
  ]);
});

Deno.test("a question is not hidden by a later screen that asks nothing", async () => {
  const status = uiStep((step) => step.runWithUi(new r.StatusScreen("Busy"), r.waitForSeconds(100)));
  const { steps } = await attend({ setup: () => r.parallel(r.waitForButton("Now"), r.timeout(status, 5)) });
  assert.ok(steps[0].endS - steps[0].startS < 1);
});

Deno.test("`showing` answers taps while its work awaits a timer", async () => {
  const screen = new examples.GreetingScreen();
  const work = async () => {
    while (!screen.isClosed) await new Promise((resolve) => setTimeout(resolve, 5));
  };
  await attend({
    setup: () => uiStep((step) => step.showing(screen, work)),
    person: (person) => person.taps("start"),
  });
  assert.equal(screen.result, "started");
});

Deno.test("an error in build() or in a handler fails the step, in every mode", async () => {
  const faulty = () => screenOf(() => r.Button("ok", "OK"), (screen) => screen.on("click", () => null.x));
  for (
    const [body, message] of [
      [(step) => step.show(faulty()), /TypeError/],
      [(step) => step.runWithUi(faulty(), r.waitForSeconds(50)), /TypeError/],
      [(step) => step.show(screenOf(() => undefined)), /Own\.build\(\) returns must be a widget/],
      [(step) => step.show(examples.GreetingScreen), /must be a screen, made with new/],
      [(step) => step.show(screenOf(() => Array(1001).fill("x"))), /too large/],
      [(step) => step.inputNumber("?", { min_value: 1 }), /no option "min_value"[^]*minValue/],
    ]
  ) {
    const { error, robot } = await attend({ setup: () => uiStep(body), mayFail: true });
    assert.match(error, message);
    assert.equal(robot.outputs.screen, null);
  }
});

Deno.test("the set-up timer counts down, pauses, restarts, goes negative, and ends with the set-up", async () => {
  const { states } = await attend({
    setupFields: { setupTime: 2 },
    setup: () => [
      r.waitForSeconds(1.2),
      r.pauseSetupTimer(),
      r.waitForSeconds(5),
      r.resumeSetupTimer(),
      r.waitForSeconds(1),
      r.startSetupTimer(),
      r.waitForSeconds(3.5),
    ],
    main: () => r.waitForCheckpoint(2),
  });
  const shown = states.flatMap(({ setupTimer: timer }) =>
    timer ? `${timer.seconds}${timer.paused ? " paused" : ""}` : []
  );
  assert.deepEqual(shown, ["2", "1", "1 paused", "1", "0", "2", "1", "0", "-1"]);
  const countdown = states.filter(({ title }) => title === "Checkpoint");
  assert.deepEqual(countdown.map((state) => JSON.stringify(state).match(/\d s to go|setupTimer/g).join()), [
    "2 s to go",
    "1 s to go",
  ]);
});
