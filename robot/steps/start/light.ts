import { TICKS_PER_SECOND } from "../../io/robot_io.ts";
import { callLabel, checkInstance, checkNumber } from "../../runtime/arguments.ts";
import { AnalogSensor } from "../../runtime/devices.ts";
import type { Robot } from "../../runtime/robot.ts";
import { Step, type StepRun } from "../../runtime/step.ts";
import { type Builder, builder } from "../builder.ts";
import type { LightSettings } from "./light_detector.ts";
import { GoScreen, StartLightScreen } from "./light_screen.ts";

export const GO_SHOWN_S = 1;
/** How often the baseline on the screen is brought up to date. */
const REDRAW_S = 0.5;

export interface WaitForLightOptions {
  /** The share by which the lamp must lower the reading. The default is 0.15. */
  dropFraction?: number;
  /** How many readings in a row must show it, a hundredth of a second apart. The default is 3. */
  confirmCount?: number;
  /** How long the hall's light is measured first. The default is 1. */
  warmupSeconds?: number;
  /** Has no effect: the sensor is read in every tick. */
  pollInterval?: number;
}

export class WaitForLight extends Step {
  private readonly settings: LightSettings;

  constructor(private readonly sensor: AnalogSensor, options: WaitForLightOptions = {}) {
    super();
    checkInstance("waitForLight: the sensor", sensor, AnalogSensor, "an analog sensor");
    const { dropFraction = 0.15, confirmCount = 3, warmupSeconds = 1 } = options;
    this.settings = {
      dropFraction: checkNumber("waitForLight: dropFraction", dropFraction, { above: 0, max: 0.99 }),
      confirmCount: checkNumber("waitForLight: confirmCount", confirmCount, { min: 1, whole: true }),
      warmUpTicks: checkNumber("waitForLight: warmupSeconds", warmupSeconds, { min: 0 }) * TICKS_PER_SECOND,
    };
  }

  override describe(): string {
    return callLabel("waitForLight", this.sensor);
  }

  override preflight(): void {}

  *executeStep({ screens, clock, log }: Robot): StepRun {
    const { sensor, settings } = this;
    const screen = new StartLightScreen(sensor.port, settings);
    const open = screens.open(screen, { isAwaited: true });
    const wasPaused = screens.setupTimer.isPaused;
    let { state, isLampOn, isBlinking } = screen.detector;
    let redrawS = 0;
    sensor.read();
    yield () => {
      open.handleEventsNow();
      const { detector } = screen;
      detector.update(sensor.read());
      if (detector.state === "go") return true;
      if (detector.state !== state) {
        if (detector.state === "armed") screens.setupTimer.pause();
        else if (state === "armed" && !wasPaused) screens.setupTimer.resume();
        if (detector.state === "test") {
          log.info("Test the start lamp, then press the button to arm the robot");
        }
        if (detector.state === "armed") log.info("Armed: the start lamp begins the match");
      } else if (
        detector.isLampOn === isLampOn && detector.isBlinking === isBlinking && !clock.hasReached(redrawS)
      ) return false;
      ({ state, isLampOn, isBlinking } = detector);
      redrawS = clock.nowS + REDRAW_S;
      open.model.draw();
      return false;
    };
    screens.linger(new GoScreen(), GO_SHOWN_S);
  }
}

/**
 * Waits for the start lamp. It measures the hall's light, has the operator test the lamp and arm the robot
 * with the button, and ends in the tick in which the lamp is seen. A project with a `wait_for_light_sensor`
 * does this by itself after its setup mission.
 *
 * @example
 * ```ts
 * waitForLight(Defs.wait_for_light_sensor, { dropFraction: 0.25 });
 * ```
 */
export function waitForLight(
  sensor: AnalogSensor,
  options?: WaitForLightOptions,
): Builder<WaitForLightOptions> {
  const names = ["dropFraction", "confirmCount", "warmupSeconds", "pollInterval"] as const;
  return builder<WaitForLightOptions>(
    "waitForLight",
    names,
    [options],
    (given) => new WaitForLight(sensor, given),
  );
}
