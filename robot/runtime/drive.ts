import type { MotionConfig, MotorDefinition } from "../config/types.ts";
import type { Chassis } from "../control/chassis.ts";
import { Kinematics } from "../control/kinematics.ts";
import { WheelGovernor } from "../control/wheel_governor.ts";
import { MotorMode } from "../io/robot_io.ts";
import { show } from "./arguments.ts";
import { BlockageWatch } from "./blockage.ts";
import { MissionError } from "./errors.ts";
import type { MotorPort } from "./motors.ts";
import { Odometry } from "./odometry.ts";
import { DRIVE } from "./resources.ts";
import type { Robot } from "./robot.ts";
import type { Frame } from "./task.ts";
import { Motor } from "./devices.ts";

/**
 * A speed of the whole robot: `vx` forward and `vy` to the **right** in m/s, `wz` to the left in rad/s. It lasts until
 * the next one, or the end of the step that set it.
 *
 * @example
 * ```ts
 * run(async (robot) => {
 *   robot.drive.setVelocity(new ChassisVelocity(0.1, 0, 0.5));
 *   await waitForSeconds(1).runStep(robot);
 * });
 * ```
 */
export class ChassisVelocity {
  constructor(public vx: number = 0, public vy: number = 0, public wz: number = 0) {}
}

/** The speed loop stops the wheels faster than the brake. Then they are let go, so the robot can be pushed. */
const ACTIVE_STOP_S = 0.25;
/** Room for steering above the speed limits. */
const STEERING_HEADROOM = 1.05;
/** Each second of moving takes this many off the time stalled. */
const STALL_FADES = 3;
const TEST_FADES_S = 0.3;
const SPIN_TOLD_AFTER_S = 0.2;
/** The last, slow part of a move shows no spin. */
const SPIN_FADES_S = 0.5;
export const STALL_REPORTED_AFTER_S = 1;

/** The wheels as one machine. The step that commands it holds it, and it stops when that step ends. */
export class Drivetrain implements Chassis {
  readonly kinematics: Kinematics;
  readonly motion: MotionConfig;
  readonly wheels: readonly MotorPort[];
  readonly estimate: Odometry;
  intendedHeadingRad: number = NaN;
  swerveRad = 0;
  /** The number of seconds for which the robot has been blocked, whether its wheels stall or spin. */
  stalledS = 0;
  /** How many steps have taken the drive. */
  driverCount = 0;
  /** How many stalls have been reported. */
  stallCount = 0;
  /** Seconds of stall after which a move without a limit of its own gives up. */
  stallLimitS = Infinity;
  /** Set by a step that means to push against something, until it ends. Its stall is not reported. */
  isPushing = false;
  /** Set while the wiring watch moves the wheels, which then do not follow their goals. */
  isUnderTest = false;
  /** Whether the running mission has `movesLikePython`. */
  movesLikePython = false;
  /** Called after the log has told of a stall or of spinning wheels, so that the simulator can name the cause. */
  onHeldUp: (() => void) | undefined;
  private readonly blockage: BlockageWatch;
  private governor!: WheelGovernor;
  private readonly goalsRadPerS: Float64Array;
  private driver: Frame | undefined;
  private stoppingUntilS = NaN;
  private longestStallS = 0;
  private spunAtS = -Infinity;
  private testFadesAtS = 0;
  private isStallReported = false;
  private readonly robot: Robot;
  /** The fastest that the board can be asked to turn a motor. */
  readonly maxSpeedUnits: number;

  constructor(robot: Robot, maxSpeedUnits: number) {
    this.robot = robot;
    this.maxSpeedUnits = maxSpeedUnits;
    const { drive, motion, definitions } = robot.config;
    this.kinematics = new Kinematics(drive);
    this.motion = motion;
    this.wheels = drive.motors.map((name) => robot.motors.ports[(definitions[name] as MotorDefinition).port]);
    this.blockage = new BlockageWatch(this.kinematics, this.wheels, robot.imu, robot.isSimulated);
    this.goalsRadPerS = new Float64Array(this.wheels.length);
    this.estimate = new Odometry(this.kinematics, this.wheels, this.goalsRadPerS);
    this.adoptLimits();
    robot.scheduler.listeners.push({
      stepEnded: (frame) => {
        if (frame === this.driver) this.release();
      },
    });
  }

  /** Call it after the speed limits or the command gains have changed. */
  adoptLimits(): void {
    const gain = Math.max(1, ...Object.values(this.robot.config.drive.commandGain));
    const topRadPerS = this.kinematics.fastestWheelRadPerS(this.motion) * gain * STEERING_HEADROOM;
    this.governor = new WheelGovernor(topRadPerS);
  }

  /** Whether a step commands the wheels. */
  get isDriven(): boolean {
    return this.driver !== undefined;
  }

  /** Whether the robot is blocked though its wheels turn. */
  get isSpinning(): boolean {
    return this.blockage.isSpinning;
  }

  /** Whether the wheels are left alone: neither driven nor being stopped. */
  get isIdle(): boolean {
    return !this.driver && Number.isNaN(this.stoppingUntilS);
  }

  /** Drives at a `ChassisVelocity` until the next call or the end of the calling step. */
  setVelocity(velocity: Partial<ChassisVelocity>): void {
    if (typeof velocity !== "object" || Array.isArray(velocity)) {
      throw new MissionError(`setVelocity needs a ChassisVelocity, but got ${show(velocity)}`, {
        fix: "Write setVelocity(new ChassisVelocity(vx, vy, wz)).",
      });
    }
    const { vx = 0, vy = 0, wz = 0 } = velocity;
    this.command(vx, -vy, wz);
  }

  /** The motors of the wheels, in the order of the configuration. */
  getMotors(): Motor[] {
    return this.robot.config.drive.motors.map((name, wheel) => new Motor(this.wheels[wheel].port, name));
  }

  /** Does nothing, because the drive updates itself in every tick. Python steps call it. */
  update(_dtS?: number): void {}

  /** Like `setVelocity`, in a right-handed frame. */
  command(forwardMps: number, leftMps: number, turnRadPerS: number): void {
    if ((!this.driver || this.robot.scheduler.current !== this.driver) && !this.takeForCaller()) return;
    if (!Number.isFinite(forwardMps + leftMps + turnRadPerS)) {
      this.release();
      throw new MissionError(
        `The drive was sent the velocity (${forwardMps}, ${0 - leftMps}, ${turnRadPerS})`,
        {
          why: "All three must be finite numbers. The wheels are stopped.",
          fix: "Look for a division by zero or a value that was never set.",
        },
      );
    }
    this.intendedHeadingRad = NaN;
    this.swerveRad = 0;
    this.estimate.expectTravel(forwardMps, leftMps);
    const { goalsRadPerS, wheels } = this;
    const { radPerForwardM, radPerLeftM, radPerTurnRad } = this.kinematics;
    const gain = this.robot.config.drive.commandGain;
    // One factor for all wheels keeps the direction and the curvature.
    let excess = 1;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      const goal = goalsRadPerS[wheel] = forwardMps * gain.vx * radPerForwardM[wheel] +
        leftMps * gain.vy * radPerLeftM[wheel] + turnRadPerS * gain.wz * radPerTurnRad[wheel];
      const most = Math.min(this.governor.capRadPerS, this.maxSpeedUnits * wheels[wheel].radPerSecondPerUnit);
      if (Math.abs(goal) > most * excess) excess = Math.abs(goal) / most;
    }
    for (let wheel = 0; wheel < wheels.length; wheel++) goalsRadPerS[wheel] /= excess;
    this.sendGoals();
  }

  /** Gives each wheel its part of the last velocity. */
  sendGoals(): void {
    const { goalsRadPerS, wheels } = this;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      wheels[wheel].command(
        MotorMode.SPEED,
        goalsRadPerS[wheel] / wheels[wheel].radPerSecondPerUnit,
        "drive",
      );
    }
  }

  /** Stops the wheels as fast as they can. It does not wait for standstill. */
  hardStop(): void {
    if (this.driver && this.robot.commandingFrame("the drive")) this.release();
  }

  /** Stops the wheels and lets go of them, whoever was driving. */
  release(): void {
    const { isSpinning, travel } = this.blockage;
    // What spinning wheels turn as they slow down is no travel of the next move.
    if (isSpinning) this.estimate.ignoreSpin(travel.forwardMps, travel.leftMps);
    this.driver = undefined;
    this.stalledS = this.longestStallS = 0;
    this.isPushing = this.isStallReported = false;
    this.stoppingUntilS = this.robot.clock.nowS + ACTIVE_STOP_S;
    this.goalsRadPerS.fill(0);
    this.commandOwnWheels(MotorMode.SPEED);
  }

  /** Runs once a tick, before the steps. */
  sense(dtS: number): void {
    this.blockage.sense(this.goalsRadPerS, this.isDriven, dtS);
    if (this.isUnderTest) this.testFadesAtS = this.robot.clock.nowS + TEST_FADES_S;
    if (this.robot.clock.nowS < this.testFadesAtS && this.driver) {
      // The test's rocking says nothing about a stall, which goes on as it was.
      if (this.stalledS > 0) this.stalledS += dtS;
      return;
    }
    if (this.driver) return this.watchWheels(dtS);
    if (!this.robot.clock.hasReached(this.stoppingUntilS)) return;
    this.stoppingUntilS = NaN;
    // Before the match, hands may turn the robot.
    if (!this.robot.clock.hasMatchStarted) this.intendedHeadingRad = NaN;
    this.commandOwnWheels(MotorMode.BRAKE);
  }

  /** For a move that ends by itself: says so if its wheels have only counted to its end. A stall limit makes it a stall. */
  reportSpin(isStall: boolean): void {
    const hasSpun = this.longestStallS > SPIN_TOLD_AFTER_S &&
      !this.robot.clock.hasReached(this.spunAtS + SPIN_FADES_S);
    if (!hasSpun || this.isStallReported || this.isPushing) return;
    const complaint = `ends against something: its wheels spun for ${this.longestStallS.toFixed(1)} s`;
    if (isStall) return this.reportStall(complaint);
    this.robot.log.info(`${this.driver?.step.describe()} ${complaint}`);
    this.onHeldUp?.();
  }

  private watchWheels(dtS: number): void {
    const { goalsRadPerS, wheels, governor, blockage } = this;
    governor.recover(dtS);
    for (let wheel = 0; wheel < wheels.length && !this.isPushing && !blockage.isHindered; wheel++) {
      governor.observe(wheel, goalsRadPerS[wheel], wheels[wheel].deltaRad / dtS, dtS);
    }
    // A blocked robot twitches now and then, which must not start the count anew.
    this.stalledS = blockage.isBlocked ? this.stalledS + dtS : Math.max(0, this.stalledS - STALL_FADES * dtS);
    if (blockage.isSpinning) this.spunAtS = this.robot.clock.nowS;
    this.longestStallS = Math.max(this.longestStallS, this.stalledS);
    if (this.stalledS === 0 && this.robot.clock.hasReached(this.spunAtS + SPIN_FADES_S)) {
      this.isStallReported = false;
      this.longestStallS = 0;
    }
    if (this.stalledS <= STALL_REPORTED_AFTER_S || this.isStallReported || this.isPushing) return;
    this.reportStall(
      `is stalled: the wheels ${blockage.isSpinning ? "spin, but the robot stands" : "do not turn"}`,
    );
  }

  /** Warns of the present stall in the name of the step that drives. One stall counts once. */
  reportStall(complaint: string): void {
    if (!this.isStallReported) this.stallCount++;
    this.isStallReported = true;
    this.robot.log.warn(`${this.driver?.step.describe() ?? "The drive"} ${complaint}`);
    this.onHeldUp?.();
  }

  private takeForCaller(): boolean {
    const frame = this.robot.commandingFrame("the drive");
    if (!frame) return false;
    if (frame !== this.driver) {
      this.robot.scheduler.claim(frame, [DRIVE]);
      this.driverCount++;
    }
    this.driver = frame;
    this.stoppingUntilS = NaN;
    return true;
  }

  // A step may have taken a wheel over with a motor command of its own.
  private commandOwnWheels(mode: MotorMode): void {
    for (const wheel of this.wheels) {
      if (wheel.commander === "drive") wheel.command(mode, 0, "drive");
    }
  }
}
