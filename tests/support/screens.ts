// Simulated runs whose screens a scripted person answers, tick by tick.
import { Mission, seq, SetupMission, UIStep } from "../../robot/mod.ts";
import { FastPacer, Simulation } from "../../robot/run/simulation.ts";
import { checkPlan } from "../../robot/runtime/preflight.ts";
import { createDefs } from "../../robot/steps/hardware.ts";
import { chooseStartGate } from "../../robot/steps/start/start_gate.ts";
import { AttendedIo } from "../../robot/touchscreen/attended.ts";
import { screenLines } from "../../robot/touchscreen/screen_text.ts";
import { robotConfig } from "./sim.ts";

const PATIENCE_TICKS = 6000;

/** A UIStep whose work is `body(step, robot)`. */
export function uiStep(body) {
  return new class Ui extends UIStep {
    async executeStep(robot) {
      await body(this, robot);
    }
  }();
}

/** Gives a test robot a start sensor on analog port 2. */
export function withLamp(config, start_lamp = {}, mode = "auto") {
  config.definitions.wait_for_light_sensor = { type: "AnalogSensor", port: 2 };
  config.startLight = { mode, dropFraction: 0.15 };
  config.simulation.settings.start_lamp = start_lamp;
}

/** Each method is a generator, for `yield*`. */
class Person {
  constructor(world) {
    Object.assign(this, world);
  }

  get screen() {
    return this.robot.outputs.screen;
  }

  get text() {
    return this.screen ? screenLines(this.screen, false).join("\n") : "";
  }

  *waits(seconds) {
    for (let tick = 0; tick < seconds * 100; tick++) yield;
  }

  *sees(pattern) {
    for (let tick = 0; !pattern.test(this.text); tick++) {
      if (tick > PATIENCE_TICKS) throw new Error(`No screen says ${pattern}. The last one:\n${this.text}`);
      yield;
    }
  }

  *does(action, screenId = this.screen?.id ?? 0) {
    this.attended.send({ ...action, screenId });
    yield;
  }

  *taps(buttonId, pattern = /./) {
    yield* this.sees(pattern);
    yield* this.does({ action: "click", buttonId });
  }

  *types(keys) {
    for (const key of keys) yield* this.does({ action: "keypad", key: key === "<" ? "back" : key });
  }

  *presses(pattern = /(?:)/) {
    yield* this.sees(pattern);
    yield* this.waits(0.05);
    yield* this.does({ action: "sim_button" });
    yield* this.waits(0.15);
  }
}

/**
 * Runs `setup`, the start gate and `main`, each `(Defs) => step or steps`. `person` is a generator function that
 * gets a Person; without one, the simulated operator answers. There is no gate unless `flags` says so. The result
 * is the report, with `saves`, `log` (its text), `states` (all that was shown), `robot` and `io`.
 */
export async function attend(options) {
  const { setup = () => [], main = () => [], person, setupFields, flags = { noWait: true }, noise = 0 } =
    options;
  const config = options.config ?? robotConfig(options.robot);
  config.simulation = {
    ...config.simulation,
    map: options.map ?? null,
    startPose: { xCm: 100, yCm: 100, headingDeg: 0 },
  };
  options.configure?.(config);
  const defs = createDefs(config);
  const planned = (name, Base, build, fields) => ({
    name,
    mission: Object.assign(new Base(), { sequence: () => seq([build(defs)].flat()) }, fields),
  });
  const plan = {
    setup: planned("Setup", SetupMission, setup, setupFields),
    main: [planned("Main", Mission, main)],
  };
  plan.startGate = chooseStartGate(plan.setup.mission, flags, config, defs);
  const locate = () => undefined;
  const problems = checkPlan(plan, config, locate);
  if (problems.length > 0) throw new Error(problems.map(({ message }) => message).join("\n"));

  const [saves, lines, states] = [[], [], []];
  let attended;
  const simulation = new Simulation({
    ...{ config, defs, plan, locate, flags, noise, seed: options.seed, calibration: options.calibration },
    isAttended: person !== undefined,
    wrapIo: (io) => attended = new AttendedIo(io, (state) => states.push(state)),
    onLog: ({ msg }) => lines.push(msg),
    onSave: (save) => saves.push(structuredClone(save)),
  });
  const { io, session: { robot } } = simulation;
  options.prepare?.(robot);
  const script = person?.(new Person({ robot, io, attended }));
  const fast = new FastPacer(simulation.session);
  let [isDone, failure] = [!script, undefined];
  const report = await simulation.run({
    wait(awaitsOutside) {
      try {
        isDone ||= script.next().done;
      } catch (error) {
        throw failure = error;
      }
      return fast.wait(awaitsOutside);
    },
  });
  if (failure) throw failure;
  if (report.outcome === "error" && !options.mayFail) throw new Error(report.error);
  // The last press of the button outlasts the screen that it answers.
  for (let tick = 0; tick < 20 && !isDone && !options.mayEndEarly; tick++) isDone = script.next().done;
  if (!isDone && !options.mayEndEarly) {
    throw new Error("The run ended before the person had finished");
  }
  return { ...report, saves, log: lines.join("\n"), states, robot, io };
}
