import type { SensorGroupDefinition } from "../../config/types.ts";
import { nameArguments } from "../../runtime/arguments.ts";
import type { AnalogSensor, IRSensor } from "../../runtime/devices.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { StopCondition } from "../conditions/condition.ts";
import { onBlack, onWhite, overLine } from "../conditions/sensors.ts";
import { followLineSingle, type LineFollow } from "../line/follow.ts";
import { LineSide } from "../line/follower.ts";
import { type Lineup, lineup } from "../line/lineup.ts";
import {
  backwardLineupOnBlack,
  backwardLineupOnWhite,
  forwardLineupOnBlack,
  forwardLineupOnWhite,
} from "../line/lineup_on.ts";
import { Drive } from "../motion/drive.ts";
import type { SurfaceColor } from "../motion/move_until.ts";

export interface GroupOptions {
  /** A share of the top speed. The default is the group's. */
  speed?: number;
  /** The probability of the colour. The default is the group's. */
  threshold?: number;
}

export interface GroupSensorOptions extends GroupOptions {
  /** The sensor to watch, in place of the group's own choice. */
  sensor?: IRSensor;
}

type OneSensor = [options?: GroupSensorOptions] | [sensor: IRSensor, options?: GroupOptions];
type Sees = (sensor: IRSensor, options: { threshold: number }) => StopCondition;

/**
 * The line sensors at one end of the robot, as `.left` and `.right`, and the steps that use them. Their speeds,
 * thresholds and gains come from the group's definition.
 *
 * @example
 * ```ts
 * seq([Defs.front.driveUntilBlack({ speed: 0.5 }), Defs.front.driveOverLine(), Defs.front.followRightEdge(30)]);
 * ```
 */
export class SensorGroup {
  constructor(
    readonly label: string,
    private readonly members: { left?: AnalogSensor; right?: AnalogSensor },
    readonly settings: SensorGroupDefinition,
  ) {}

  get left(): IRSensor {
    return this.member("left");
  }

  get right(): IRSensor {
    return this.member("right");
  }

  /** Drives forward until any member is on black. */
  driveUntilBlack(options?: GroupOptions): Drive {
    return this.driveUntilAny("driveUntilBlack", onBlack, options);
  }

  /** Drives forward until any member is on white. */
  driveUntilWhite(options?: GroupOptions): Drive {
    return this.driveUntilAny("driveUntilWhite", onWhite, options);
  }

  /** Drives forward until one member has seen black and then white. */
  driveOverLine(options?: GroupOptions): Drive {
    const crosses: Sees = (sensor, { threshold }) =>
      overLine(sensor, { blackThreshold: threshold, whiteThreshold: threshold });
    return this.driveUntilAny("driveOverLine", crosses, options);
  }

  /** Drives backward until one sensor is on black: the given one, else the right member, else the left. */
  driveBackwardUntilBlack(...options: OneSensor): Drive {
    return this.moveUntilOne("driveBackward", onBlack, "right", options);
  }

  /** Strafes right in the same way. */
  strafeRightUntilBlack(...options: OneSensor): Drive {
    return this.moveUntilOne("strafeRight", onBlack, "right", options);
  }

  /** Strafes right until that sensor is on white. */
  strafeRightUntilWhite(...options: OneSensor): Drive {
    return this.moveUntilOne("strafeRight", onWhite, "right", options);
  }

  /** Strafes left until one sensor is on black: the given one, else the left member, else the right. */
  strafeLeftUntilBlack(...options: OneSensor): Drive {
    return this.moveUntilOne("strafeLeft", onBlack, "left", options);
  }

  /** Runs `lineup` with both members. */
  lineup(options?: SurfaceColor | { target?: SurfaceColor; threshold?: number }): Lineup {
    const { target, threshold = this.settings.threshold } = nameArguments<
      { target: SurfaceColor; threshold: number }
    >(
      `${this.label}.lineup`,
      [options],
      ["target"],
      ["threshold"],
    );
    return lineup(this.left, this.right, { target, detectionThreshold: threshold });
  }

  /** Runs `forwardLineupOnBlack` with both members. */
  lineupOnBlack(options?: { threshold?: number }): Lineup {
    return forwardLineupOnBlack(this.left, this.right, this.detection(options, this.settings.threshold));
  }

  /** Runs `forwardLineupOnWhite` with both members. It and the next two do not use the group's threshold. */
  lineupOnWhite(options?: { threshold?: number }): Lineup {
    return forwardLineupOnWhite(this.left, this.right, this.detection(options));
  }

  /** Runs `backwardLineupOnBlack` with both members. */
  backwardLineupOnBlack(options?: { threshold?: number }): Lineup {
    return backwardLineupOnBlack(this.left, this.right, this.detection(options));
  }

  /** Runs `backwardLineupOnWhite` with both members. */
  backwardLineupOnWhite(options?: { threshold?: number }): Lineup {
    return backwardLineupOnWhite(this.left, this.right, this.detection(options));
  }

  /** Follows a line's right edge with the right member. */
  followRightEdge(cm: number, options?: { speed?: number }): LineFollow {
    return this.followRight(options).distanceCm(cm);
  }

  /** Follows that edge until the left member is wholly on black. */
  followRightUntilBlack(options?: { speed?: number }): LineFollow {
    return this.followRight(options).until(onBlack(this.left, { threshold: 1 }));
  }

  private followRight(options: { speed?: number } | undefined): LineFollow {
    const { followSpeed, followKp: kp, followKi: ki, followKd: kd } = this.settings;
    const { speed = followSpeed } = nameArguments<{ speed: number }>(this.label, [options], ["speed"]);
    return followLineSingle(this.right, { side: LineSide.RIGHT, speed, kp, ki, kd });
  }

  private detection(
    options: { threshold?: number } | undefined,
    usual?: number,
  ): { detectionThreshold?: number } {
    return {
      detectionThreshold:
        nameArguments<{ threshold: number }>(this.label, [options], ["threshold"]).threshold ?? usual,
    };
  }

  private driveUntilAny(method: string, sees: Sees, options: GroupOptions | undefined): Drive {
    const given = nameArguments<GroupOptions>(`${this.label}.${method}`, [options], ["speed"], ["threshold"]);
    const { speed, threshold } = { ...this.settings, ...given };
    const sensors = Object.values(this.members).filter((sensor) => sensor) as IRSensor[];
    const until = sensors.map((sensor) => sees(sensor, { threshold })).reduce((first, second) =>
      first.or(second)
    );
    return new Drive("driveForward", { speed, until });
  }

  private moveUntilOne(way: Drive["way"], sees: Sees, side: "left" | "right", options: OneSensor): Drive {
    const given = nameArguments<GroupSensorOptions>(this.label, options, ["sensor"], ["speed", "threshold"]);
    const { left, right } = this.members;
    const { speed, threshold, sensor = (this.members[side] ?? left ?? right) as IRSensor } = {
      ...this.settings,
      ...given,
    };
    return new Drive(way, { speed, until: sees(sensor, { threshold }) });
  }

  private member(side: "left" | "right"): IRSensor {
    const sensor = this.members[side];
    if (sensor) return sensor as IRSensor;
    throw new MissionError(`The sensor group ${this.label} has no ${side} sensor`, {
      fix: `Use ${this.label}.${side === "left" ? "right" : "left"}, or give its definition a "${side}".`,
    });
  }
}
