import type { MotorDefinition, RobotConfig } from "../../config/types.ts";
import { MOTOR_PORTS } from "../../io/robot_io.ts";
import { checkNumber } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import { DRIVE } from "../../runtime/resources.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { ConfigChange } from "../../config/saves.ts";
import { defineStep, type Step } from "../../runtime/step.ts";
import { headline } from "../../runtime/screens/built_in/dialog.ts";
import { list } from "../../runtime/screens/widgets/fields.ts";
import { DistanceBadge, ResultsTable } from "../../runtime/screens/widgets/mod.ts";
import type { Procedure } from "../ui/ask.ts";
import { type Builder, builder } from "../builder.ts";
import { PanelScreen, review } from "./screens.ts";

export interface DeadzoneOptions {
  /** The default is the drive's motors. */
  motorPorts?: readonly number[];
  /** The defaults are 1 and 30. */
  startPercent?: number;
  maxPercent?: number;
  /** The seconds at each power. The default is 0.3. */
  settleTime?: number;
}

export interface PowerRamp {
  startPercent: number;
  maxPercent: number;
  settleS: number;
}

/** Raises a motor's power until `isTurning` says so. The result is that power, or undefined if none was enough. */
export function* rampPower(
  robot: Robot,
  port: number,
  ramp: PowerRamp,
  isTurning: (percent: number) => boolean,
): Procedure<number | undefined> {
  const motor = robot.motor(port);
  try {
    for (let percent = ramp.startPercent; percent <= ramp.maxPercent; percent++) {
      motor.setPower(percent);
      for (const endS = robot.clock.nowS + ramp.settleS; !robot.clock.hasReached(endS);) {
        yield;
        if (isTurning(percent)) return percent;
      }
    }
  } finally {
    motor.passiveBrake();
  }
}

/** One value of a motor's `calibration` block. */
export function motorChange(name: string, key: string, value: number): ConfigChange {
  return { path: ["definitions", name, "calibration", key], value };
}

function motorOnPort({ definitions }: RobotConfig, port: number): string {
  const name = Object.keys(definitions).find((each) =>
    definitions[each].type === "Motor" && definitions[each].port === port
  );
  if (name) return name;
  throw new MissionError(`calibrateDeadzone: the project defines no motor on port ${port}`);
}

function* watchMotor(robot: Robot, name: string, ramp: PowerRamp): Procedure<number | undefined> {
  const { port } = robot.config.definitions[name] as MotorDefinition;
  let shown = ramp.startPercent;
  const content =
    () => [headline(`Watch ${name}, and answer as soon as it turns.`), DistanceBadge(shown, { unit: "%" })];
  const screen = new PanelScreen("Dead zone", content, {
    accept: "It turns",
    cue: { task: "watchWheel", port },
  });
  const open = robot.screens.open(screen, { isAwaited: true });
  const percent = yield* rampPower(robot, port, ramp, (percent) => {
    if (percent !== shown) {
      shown = percent;
      open.model.draw();
    }
    open.handleEventsNow();
    return open.isOver;
  });
  open.dismiss();
  return percent;
}

/**
 * Raises each motor's power until the operator sees it turn, and stores that as its `static_friction_pct`.
 * `--no-calibrate` skips it.
 *
 * @example
 * ```ts
 * calibrateDeadzone({ maxPercent: 40 });
 * ```
 */
export function calibrateDeadzone(options?: DeadzoneOptions): Builder<DeadzoneOptions> {
  const names = ["motorPorts", "startPercent", "maxPercent", "settleTime"] as const;
  return builder<DeadzoneOptions>("calibrateDeadzone", names, [options], makeDeadzoneStep);
}

function makeDeadzoneStep(options: DeadzoneOptions, name: string): Step {
  const { motorPorts, startPercent = 1, maxPercent = 30, settleTime = 0.3 } = options;
  const ports = motorPorts && list(motorPorts, `${name}: motorPorts`)
    .map((port) => checkNumber(`${name}: a port`, port, { min: 0, max: MOTOR_PORTS - 1, whole: true }));
  const ramp = {
    startPercent: checkNumber(`${name}: startPercent`, startPercent, { min: 0, max: 100 }),
    maxPercent: checkNumber(`${name}: maxPercent`, maxPercent, { min: startPercent, max: 100 }),
    settleS: checkNumber(`${name}: settleTime`, settleTime, { above: 0 }),
  };
  const motorsOf = (config: RobotConfig): string[] =>
    ports?.map((port) => motorOnPort(config, port)) ?? config.drive.motors;

  return defineStep(`${name}()`, function* (robot) {
    const motors = motorsOf(robot.config);
    while (!robot.flags.noCalibrate) {
      const found = new Map<string, number | undefined>();
      for (const motor of motors) found.set(motor, yield* watchMotor(robot, motor, ramp));
      const table = ResultsTable(
        [...found].map(([motor, percent]) =>
          percent === undefined ? [motor, "did not turn", "red"] : [motor, `${percent} %`]
        ),
      );
      const fault = [...found.values()].includes(undefined) &&
        `Not every motor turned by ${maxPercent} %. Check its plug.`;
      if ((yield* review(robot, "Dead zone", [table], { fault })) === "retry") continue;
      const changes = [...found].flatMap(([motor, percent]) =>
        percent === undefined ? [] : motorChange(motor, "static_friction_pct", percent)
      );
      return robot.save({ kind: "config", changes });
    }
  }, {
    uses: ports?.map((port) => `motor:${port}`) ?? [DRIVE],
    preflight: ({ config }) => void motorsOf(config),
  });
}
