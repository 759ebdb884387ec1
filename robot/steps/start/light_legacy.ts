// The start light with a fixed threshold, half-way between two levels that the operator shows it.
import { callLabel, checkInstance } from "../../runtime/arguments.ts";
import { AnalogSensor } from "../../runtime/devices.ts";
import type { Robot } from "../../runtime/robot.ts";
import { defineStep, type Step } from "../../runtime/step.ts";
import type { Cue } from "../../io/screen_protocol.ts";
import {
  HintBox,
  LightBulb,
  ResultsTable,
  Row,
  SensorValue,
  StatusBadge,
  Text,
} from "../../runtime/screens/widgets/mod.ts";
import { average, sampleFor } from "../calibration/sampling.ts";
import { PanelScreen, review } from "../calibration/screens.ts";
import { ask, type Procedure } from "../ui/ask.ts";
import { GO_SHOWN_S } from "./light.ts";
import { GoScreen } from "./light_screen.ts";

const TITLE = "Start light";
const SECTION = "wait-for-light";
const SAMPLE_S = 0.3;
/** Less than this between lamp off and on is too close to the sensor's noise. */
const LEAST_CONTRAST = 150;
const CONFIRM_TICKS = 4;
const OFF_TICKS = 20;

/** The ports whose levels were measured in this run. */
class MeasuredLights {
  readonly ports = new Set<number>();
}

function storedThreshold({ calibration }: Robot, { port }: AnalogSensor): number | undefined {
  const { dark, light } = calibration.data[SECTION]?.[`port${port}`] ?? {};
  const isUsable = typeof dark === "number" && typeof light === "number" && dark - light >= LEAST_CONTRAST;
  return isUsable ? (dark + light) / 2 : undefined;
}

function lampCue({ port }: AnalogSensor, isOn: boolean): Cue {
  return { task: isOn ? "lampOn" : "lampOff", port };
}

function* measureLevel(robot: Robot, sensor: AnalogSensor, isOn: boolean): Procedure<number> {
  const content = () => [
    Row([LightBulb(isOn), SensorValue(sensor)], { spacing: 40 }),
    Text(`Switch the lamp ${isOn ? "on" : "off"}, then measure.`, { size: "large" }),
  ];
  const cue = lampCue(sensor, isOn);
  yield* ask(robot, new PanelScreen(TITLE, content, { accept: "Measure", cue }));
  return Math.round(average(yield* sampleFor(robot, sensor, SAMPLE_S)));
}

function* measureLevels(robot: Robot, sensor: AnalogSensor): Procedure {
  if (robot.flags.noCalibrate && storedThreshold(robot, sensor) !== undefined) return;
  while (true) {
    const dark = yield* measureLevel(robot, sensor, false);
    const light = yield* measureLevel(robot, sensor, true);
    const table = ResultsTable([["Lamp off", dark], ["Lamp on", light], [
      "Threshold",
      Math.round((dark + light) / 2),
    ]]);
    const fault = dark - light < LEAST_CONTRAST &&
      `The lamp must lower the reading by ${LEAST_CONTRAST} at least. Aim the sensor at it, and check its plug.`;
    const verdict = yield* review(robot, TITLE, [table], {
      fault,
      canSkip: false,
      cue: lampCue(sensor, false),
    });
    if (verdict !== "accept") continue;
    robot.getService(MeasuredLights).ports.add(sensor.port);
    return robot.calibration.store([{
      section: SECTION,
      key: `port${sensor.port}`,
      fields: { dark, light },
    }]);
  }
}

/**
 * Has the operator show the sensor the lamp off and on, for `waitForLightLegacy`, and stores both levels.
 *
 * @example
 * ```ts
 * calibrateWaitForLight(Defs.wait_for_light_sensor);
 * ```
 */
export function calibrateWaitForLight(sensor: AnalogSensor): Step {
  checkInstance("calibrateWaitForLight: the sensor", sensor, AnalogSensor, "an analog sensor");
  return defineStep(callLabel("calibrateWaitForLight", sensor), function* (robot) {
    if (!robot.flags.noCalibrate) yield* measureLevels(robot, sensor);
  });
}

/**
 * Waits until the reading falls below the middle of the lamp's two levels, which it measures first unless
 * `calibrateWaitForLight` has. `mode: legacy` on the `wait_for_light_sensor` makes this the start gate.
 *
 * @example
 * ```ts
 * waitForLightLegacy(Defs.wait_for_light_sensor);
 * ```
 */
export function waitForLightLegacy(sensor: AnalogSensor): Step {
  checkInstance("waitForLightLegacy: the sensor", sensor, AnalogSensor, "an analog sensor");
  return defineStep(callLabel("waitForLightLegacy", sensor), function* (robot) {
    const { screens } = robot;
    if (!robot.getService(MeasuredLights).ports.has(sensor.port)) yield* measureLevels(robot, sensor);
    const threshold = storedThreshold(robot, sensor)!;
    const waitWhile = function* (isLit: boolean, ticks: number, badge: string, advice: string): Procedure {
      const content = () => [
        Row([LightBulb(isLit), SensorValue(sensor)], { spacing: 40 }),
        StatusBadge(badge, { color: isLit ? "red" : "green", glow: !isLit }),
        HintBox(advice),
      ];
      const screen = new PanelScreen(TITLE, content, { cue: lampCue(sensor, !isLit) });
      const open = screens.open(screen, { isAwaited: true });
      for (let count = 0; count < ticks; count = sensor.read() < threshold === isLit ? 0 : count + 1) yield;
      open.dismiss();
    };
    const ready =
      () => [LightBulb(false), Text("Switch the lamp off, then arm the robot.", { size: "large" })];
    yield* ask(robot, new PanelScreen(TITLE, ready, { accept: "Arm", cue: lampCue(sensor, false) }));
    if (sensor.read() < threshold) {
      yield* waitWhile(true, OFF_TICKS, "Lamp still on", "The robot is armed as soon as the lamp goes off.");
    }
    screens.setupTimer.pause();
    yield* waitWhile(false, CONFIRM_TICKS, "ARMED", "Hands off. The lamp starts the match.");
    screens.linger(new GoScreen(), GO_SHOWN_S);
  });
}
