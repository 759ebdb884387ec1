import {
  callLabel,
  checkChoice,
  checkInstance,
  checkNumber,
  checkOptions,
  show,
} from "../../runtime/arguments.ts";
import { mostSpeedUnits, Motor } from "../../runtime/devices.ts";
import type { Robot } from "../../runtime/robot.ts";
import { Step, type StepRun } from "../../runtime/step.ts";
import { setFirstSettings, settingsOf, variantOf } from "../../runtime/variant.ts";
import { addSetters } from "../builder.ts";

abstract class MotorStep extends Step {
  private readonly label: string;

  constructor(name: string, readonly motor: Motor, value?: unknown) {
    super();
    checkInstance(`${name}: the motor`, motor, Motor, "a Motor");
    this.label = callLabel(name, motor, value);
  }

  override describe(): string {
    return this.label;
  }

  override requiredResources(): Iterable<string> {
    return [`motor:${this.motor.port}`];
  }

  override preflight(): void {}
}

export class SetMotorPower extends MotorStep {
  constructor(motor: Motor, readonly percent: number) {
    super("setMotorPower", motor, percent);
    checkNumber("setMotorPower: the power", percent, { min: -100, max: 100 });
  }

  *executeStep(): StepRun {
    this.motor.setPower(this.percent);
  }
}

export class SetMotorVelocity extends MotorStep {
  constructor(motor: Motor, readonly velocity: number) {
    super("setMotorVelocity", motor, velocity);
    checkNumber("setMotorVelocity: the velocity", velocity);
  }

  *executeStep({ log }: Robot): StepRun {
    const most = mostSpeedUnits();
    if (Math.abs(this.velocity) > most) log.warn(`${this.describe()} runs at ${most}, which is the most`);
    this.motor.setVelocity(this.velocity);
  }
}

export class SetMotorDps extends MotorStep {
  constructor(motor: Motor, readonly dps: number) {
    super("setMotorDps", motor, dps);
    checkNumber("setMotorDps: the speed", dps);
  }

  *executeStep(): StepRun {
    this.motor.setDps(this.dps);
  }
}

export interface MoveMotorOptions {
  /** In the board's speed units, about ticks a second. The default is 1000, and 1500 is the most. */
  velocity?: number;
  /** The seconds after which the step warns and ends. The motor then goes on toward its target. */
  timeout?: number;
}

interface MoveMotor {
  velocity(velocity: number): this;
  timeout(timeout: number): this;
}

abstract class MoveMotor extends MotorStep {
  static {
    addSetters(this.prototype, ["velocity", "timeout"]);
  }

  constructor(
    private readonly name: string,
    motor: Motor,
    ticks: number,
    options: MoveMotorOptions | undefined,
  ) {
    super(name, motor, ticks);
    checkNumber(`${name}: the ticks`, ticks);
    setFirstSettings(this, { options: this.checked(checkOptions(name, options, ["velocity", "timeout"])) });
  }

  protected withOptions(changes: MoveMotorOptions): this {
    return variantOf(this, { options: this.checked({ ...this.options, ...changes }) });
  }

  private get options(): MoveMotorOptions {
    return settingsOf(this).options as MoveMotorOptions;
  }

  private checked(options: MoveMotorOptions): MoveMotorOptions {
    for (const key of ["velocity", "timeout"] as const) {
      checkNumber(`${this.name}: the ${key}`, options[key] ?? 1, { above: 0 });
    }
    return options;
  }

  protected *moveTo({ clock, log }: Robot, goalTicks: number): StepRun {
    const { velocity = 1000, timeout } = this.options;
    const giveUpS = clock.nowS + (timeout ?? Infinity);
    let wasCancelled = true;
    try {
      this.motor.moveToPosition(velocity, goalTicks);
      while (!this.motor.isDone() && !clock.hasReached(giveUpS)) yield;
      wasCancelled = false;
    } finally {
      if (wasCancelled) this.motor.passiveBrake();
    }
    if (!this.motor.isDone()) log.warn(`${this.describe()} has not arrived after ${show(timeout)} s`);
  }
}

export class MoveMotorTo extends MoveMotor {
  constructor(motor: Motor, readonly position: number, options?: MoveMotorOptions) {
    super("moveMotorTo", motor, position, options);
  }

  *executeStep(robot: Robot): StepRun {
    yield* this.moveTo(robot, this.position);
  }
}

export class MoveMotorRelative extends MoveMotor {
  constructor(motor: Motor, readonly delta: number, options?: MoveMotorOptions) {
    super("moveMotorRelative", motor, delta, options);
  }

  *executeStep(robot: Robot): StepRun {
    yield* this.moveTo(robot, robot.motors.ports[this.motor.port].positionTicks + this.delta);
  }
}

/** How a motor stops. */
export const StopMode = {
  /** It coasts. */
  OFF: "off",
  /** Its windings are shorted. */
  PASSIVE_BRAKE: "passive_brake",
  /** It holds its position. */
  ACTIVE_BRAKE: "active_brake",
} as const;
export type StopMode = typeof StopMode[keyof typeof StopMode];

const STOP_NAMES = { off: "motorOff", passive_brake: "motorPassiveBrake", active_brake: "motorBrake" };

export class StopMotor extends MotorStep {
  readonly mode: StopMode;

  constructor(motor: Motor, options?: { mode?: StopMode }) {
    const { mode = StopMode.ACTIVE_BRAKE } = checkOptions("stopMotor", options, ["mode"]);
    super(STOP_NAMES[checkChoice("stopMotor: the mode", mode, Object.values(StopMode))], motor);
    this.mode = mode;
  }

  *executeStep(): StepRun {
    if (this.mode === StopMode.OFF) this.motor.off();
    else if (this.mode === StopMode.PASSIVE_BRAKE) this.motor.passiveBrake();
    else this.motor.brake();
  }
}

export class MotorOff extends StopMotor {
  constructor(motor: Motor) {
    super(motor, { mode: StopMode.OFF });
  }
}

export class MotorPassiveBrake extends StopMotor {
  constructor(motor: Motor) {
    super(motor, { mode: StopMode.PASSIVE_BRAKE });
  }
}

export class MotorBrake extends StopMotor {}
