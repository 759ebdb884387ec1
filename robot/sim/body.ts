import type { Field } from "../config/field.ts";
import type { CalibrationData, MotorDefinition, RobotConfig } from "../config/types.ts";
import { wrapRadians } from "../control/angles.ts";
import { Kinematics } from "../control/kinematics.ts";
import { clamp } from "../control/numbers.ts";
import { Pose } from "../control/pose.ts";
import { GRAVITY_MPS2, TICK_S, TICKS_PER_SECOND } from "../io/robot_io.ts";
import { storedTrim } from "../runtime/calibration.ts";
import { boxShape, Mover, roundShape, Solid } from "./contact/solid.ts";
import { SETTLED_MPS, type Space } from "./contact/space.ts";
import { type BodyPart, outlineOf, readBodyParts } from "./geometry.ts";
import { type Ground, STEP_M } from "./ground.ts";
import type { SimMotor } from "./motor_board.ts";
import type { Noise } from "./noise.ts";
import { Terrain } from "./terrain.ts";
import { type Touch, Touches } from "./touches.ts";
import { Traction } from "./traction.ts";

// Estimates: a Wombat with its battery on a metal chassis, and rubber on the table's plastic sheet.
const USUAL_MASS_KG = 1.8;
const USUAL_GRIP = 0.7;
/** A robot that gets on faster than this only scrapes along what it touches. */
const STUCK_MPS = 0.05;
/** It is slow for about this long between two moves. */
const STUCK_TICKS = 25;
/** The weight of one tick in its progress, which so covers about 0.1 s. */
const PROGRESS_WEIGHT = 0.1;
/** The share of a wheel's travel that is lost or gained at random in one tick. */
const SLIP_NOISE = 0.02;
/** The share by which a tyre spins ahead of the floor, for each m/s² that it pushes. */
const SLIP_PER_MPS2 = 0.01;
const MOST_SLIP = 0.5;
/** Rollers make a mecanum robot's sideways scale less sure than its forward one. */
const ROLLER_SPREAD = 0.01;
const CORE_RADIUS_M = 0.002;
const CARRY_TICKS = 20;

class DrivenWheel {
  /** What one radian of its shaft, in the port's sense, adds to the chassis. */
  forwardMPerRad = 0;
  leftMPerRad = 0;
  turnRadPerRad = 0;
  /** At the end of the last tick, and how far it turned in that tick. */
  angleRad = 0;
  deltaRad = 0;
  readonly motor: SimMotor;
  readonly sign: number;

  constructor(motor: SimMotor, sign: number) {
    this.motor = motor;
    this.sign = sign;
  }
}

export interface BodySetup {
  name: string;
  config: RobotConfig;
  calibration: CalibrationData;
  /** `simulation.body`. */
  section: Field;
  motors: SimMotor[];
  noise: Noise;
  space: Space;
  ground: Ground;
}

/** The chassis: it goes where its wheels truly take it, as far as their grip and all else allow. */
export class Body extends Mover {
  /** The mean over the last tick, in the body frame. */
  forwardMps = 0;
  leftMps = 0;
  /** How fast the hands turn it as they carry it. */
  carriedRadPerS = 0;
  readonly terrain: Terrain;
  readonly touches: Touches = new Touches(this);
  private readonly parts: BodyPart[];
  private readonly traction: Traction;
  private readonly wheels: DrivenWheel[];
  private readonly wheelRadiusM: number;
  /** Its smoothed velocity, in which twitching to and fro cancels out, and for how long that has been slow. */
  private readonly progress = { xMps: 0, yMps: 0, turnRadPerS: 0, slowTicks: 0 };
  private isRubbing = false;
  private wasRubbing = false;
  private isPulled = false;
  private carryTicks = 0;
  private unseenRad = 0;
  private readonly noise: Noise;
  private readonly space: Space;
  private readonly ground: Ground;

  constructor({ name, config, calibration, section, motors, noise, space, ground }: BodySetup) {
    super();
    this.giveWay = 0.1;
    this.noise = noise;
    this.space = space;
    this.ground = ground;
    const { drive } = config;
    const kinematics = new Kinematics(drive);
    this.wheelRadiusM = drive.wheelRadiusM;
    // Stored trims count as valid: this robot falls short by just what they add.
    const forwardScale = 1 / storedTrim(calibration, "forward");
    const leftScale = Math.exp(ROLLER_SPREAD * noise.lasting(2)()) / storedTrim(calibration, "lateral");
    this.wheels = drive.motors.map((motor, index) => {
      const { port, inverted } = config.definitions[motor] as MotorDefinition;
      const wheel = new DrivenWheel(motors[port], inverted ? -1 : 1);
      wheel.forwardMPerRad = wheel.sign * kinematics.forwardMPerRad[index] * forwardScale;
      wheel.leftMPerRad = wheel.sign * kinematics.leftMPerRad[index] * leftScale;
      wheel.turnRadPerRad = wheel.sign * kinematics.turnRadPerRad[index];
      return wheel;
    });

    const outline = outlineOf(config);
    this.inverseMass = 1 / section.get("mass_kg").number(USUAL_MASS_KG, { min: 0.2, max: 50 });
    this.inverseInertia = 12 * this.inverseMass /
      ((outline.frontM - outline.rearM) ** 2 + (outline.leftM - outline.rightM) ** 2);
    const grip = section.get("grip").number(USUAL_GRIP, { min: 0.05, max: 10 });
    this.traction = new Traction(this, drive, this.wheels, grip);
    this.terrain = new Terrain(ground, outline, drive);
    this.parts = readBodyParts(config, section);
    for (const { rearM, frontM, rightM, leftM, bottomM, topM } of this.parts) {
      const part = new Solid(name, "robot", boxShape(rearM, frontM, rightM, leftM), this, topM - bottomM);
      part.bottomM = bottomM;
      part.attach(this, new Pose());
      space.solids.push(part);
    }
    this.core = new Solid(name, "robot", roundShape(CORE_RADIUS_M), this, 0);
    section.checkKeys();
  }

  get layerId(): string {
    return this.ground.layerIds[this.terrain.layer];
  }

  get wallHits(): number {
    return this.touches.wallHits;
  }

  get touching(): Touch | null {
    return this.touches.now;
  }

  get isSlipping(): boolean {
    return this.traction.isSlipping;
  }

  /** Whether it moves, or tries to. */
  get isActive(): boolean {
    return this.topSpeedMps > 0 || this.traction.isSlipping || this.traction.isLoaded;
  }

  /** Whether pieces have moved with it in this tick. */
  get carriesPieces(): boolean {
    return this.solids.length > this.parts.length && this.topSpeedMps > 0;
  }

  get isCarried(): boolean {
    return this.carryTicks > 0;
  }

  /** Called once for each hit. */
  set onHit(listener: (touch: Touch) => void) {
    this.touches.onHit = listener;
  }

  /** What has held it up within the last second, unless it is getting on. */
  stuckOn(): string | null {
    return this.progress.slowTicks >= STUCK_TICKS ? this.touches.heldUpBy : null;
  }

  /** The height at which a piece stays on the robot, if it is let go there. A low one is in a tray. */
  trayHeightM({ xM, yM }: Pose, fromM: number): number | undefined {
    const under = this.parts.filter(({ rearM, frontM, rightM, leftM, bottomM }) =>
      xM > rearM && xM < frontM && yM > rightM && yM < leftM && fromM > bottomM + STEP_M
    );
    return under.length > 0 ? Math.min(fromM, Math.max(...under.map(({ topM }) => topM))) : undefined;
  }

  /** The walls that it has been set down across. */
  straddledWalls(): string[] {
    const { space } = this;
    space.beginTick();
    space.wake(this);
    space.findContacts();
    const pairs = this.solids.flatMap((solid) => solid.pairs);
    return pairs.filter((pair) => pair.isStraddled && pair.second.kind === "wall").map(({ second }) =>
      second.name
    );
  }

  /** Lifts the robot and sets it down elsewhere. Its sensors do not feel that. */
  place(pose: Pose, layerId: string = this.layerId): void {
    this.travelM += this.pose.distanceToM(pose) + 2 * this.reachM;
    Object.assign(this.pose, pose);
    this.traction.isSlipping = false;
    this.terrain.setDown(this, Math.max(0, this.ground.layerIds.indexOf(layerId)));
    for (const solid of [...this.solids]) solid.attach(this, solid.offset);
    for (const solid of this.solids) this.space.findPairs(solid);
  }

  /** The same as hands do it: the gyro sees the turn over the next fifth of a second, or at the next carrying. */
  carry(pose: Pose, layerId: string, { isSeenLater = false } = {}): void {
    const turnRad = wrapRadians(pose.headingRad - this.pose.headingRad);
    this.unseenRad += turnRad + this.carriedRadPerS * Math.max(0, this.carryTicks - 1) * TICK_S;
    this.carriedRadPerS = isSeenLater ? 0 : wrapRadians(this.unseenRad) / (CARRY_TICKS * TICK_S);
    if (!isSeenLater) this.unseenRad = 0;
    this.carryTicks = CARRY_TICKS + 1;
    this.place(pose.copy(this.pose.headingRad + turnRad), layerId);
  }

  /** Begins a tick with the speed that the wheels give. `sinceSampleS` is how long ago the board last updated. */
  roll(sinceSampleS: number): void {
    const { wheels, noise, traction, terrain, pose } = this;
    const { table } = noise;
    const firstDraw = noise.reserve(wheels.length);
    const slipPerRad = SLIP_PER_MPS2 * noise.level * this.wheelRadiusM * TICKS_PER_SECOND ** 2;
    let forwardM = 0;
    let leftM = 0;
    let turnRad = 0;
    for (let index = 0; index < wheels.length; index++) {
      const wheel = wheels[index];
      const { motor } = wheel;
      const angleRad = motor.angleRad + motor.speedUnits * motor.radPerSecondPerUnit * sinceSampleS;
      const deltaRad = angleRad - wheel.angleRad;
      const slip = slipPerRad * (Math.abs(deltaRad) - Math.abs(wheel.deltaRad)) +
        SLIP_NOISE * table[firstDraw + index];
      const rolledRad = deltaRad * (1 - clamp(slip, -MOST_SLIP, MOST_SLIP));
      wheel.angleRad = angleRad;
      wheel.deltaRad = deltaRad;
      forwardM += rolledRad * wheel.forwardMPerRad;
      leftM += rolledRad * wheel.leftMPerRad;
      turnRad += rolledRad * wheel.turnRadPerRad;
    }
    traction.forwardMps = forwardM * TICKS_PER_SECOND;
    traction.leftMps = leftM * TICKS_PER_SECOND;
    traction.turnRadPerS = turnRad * TICKS_PER_SECOND;
    if (terrain.ramp || this.isPulled) this.feelSlope();
    if (this.carryTicks > 0 && --this.carryTicks === 0) this.carriedRadPerS = 0;
    this.touches.beginTick();
    this.wasRubbing = this.isRubbing;
    this.isRubbing = false;
    // Wheels that spin do not set the body's speed: it keeps its own, and they only rub.
    if (traction.isSlipping) return;
    this.xMps = traction.forwardMps * pose.cos - traction.leftMps * pose.sin;
    this.yMps = traction.forwardMps * pose.sin + traction.leftMps * pose.cos;
    this.turnRadPerS = traction.turnRadPerS;
  }

  /** A slope shortens the way on the level, loads the motors, and makes the tyres creep downhill. */
  private feelSlope(): void {
    const { traction, terrain: { ramp, pitchRad, rollRad } } = this;
    const forwardMps2 = -GRAVITY_MPS2 * Math.sin(pitchRad);
    const leftMps2 = -GRAVITY_MPS2 * Math.sin(rollRad);
    const creepS = SLIP_PER_MPS2 * this.noise.level *
      (Math.abs(traction.forwardMps) + Math.abs(traction.leftMps));
    traction.forwardMps = (traction.forwardMps + creepS * forwardMps2) * Math.cos(pitchRad);
    traction.leftMps = (traction.leftMps + creepS * leftMps2) * Math.cos(rollRad);
    for (const { motor, forwardMPerRad, leftMPerRad } of this.wheels) {
      motor.pullNm = (forwardMps2 * forwardMPerRad + leftMps2 * leftMPerRad) / this.inverseMass;
    }
    this.isPulled = ramp !== undefined;
  }

  override beginRubbing(): void {
    this.isRubbing = true;
    this.traction.begin(this.wasRubbing);
  }

  override rub(): number {
    return this.traction.rub();
  }

  private noteProgress(): void {
    const { progress } = this;
    const xMps = progress.xMps += PROGRESS_WEIGHT * (this.xMps - progress.xMps);
    const yMps = progress.yMps += PROGRESS_WEIGHT * (this.yMps - progress.yMps);
    progress.turnRadPerS += PROGRESS_WEIGHT * (this.turnRadPerS - progress.turnRadPerS);
    const rimMps = progress.turnRadPerS * this.reachM;
    const isSlow = xMps * xMps + yMps * yMps + rimMps * rimMps < STUCK_MPS * STUCK_MPS;
    progress.slowTicks = isSlow ? progress.slowTicks + 1 : 0;
  }

  /** Ends a tick. */
  move(): void {
    if (this.isRubbing && this.topSpeedMps < SETTLED_MPS) this.xMps = this.yMps = this.turnRadPerS = 0;
    const { pose, xMps, yMps, turnRadPerS } = this;
    this.noteProgress();
    if (this.isRubbing || this.traction.isLoaded) this.traction.loadMotors(this.isRubbing);
    if (this.isRubbing) this.touches.note(this.space);
    const forwardMps = this.forwardMps = xMps * pose.cos + yMps * pose.sin;
    const leftMps = this.leftMps = yMps * pose.cos - xMps * pose.sin;
    const stepM = (Math.abs(forwardMps) + Math.abs(leftMps) + Math.abs(turnRadPerS) * this.reachM) * TICK_S;
    if (stepM === 0) return;
    pose.advance(forwardMps * TICK_S, leftMps * TICK_S, turnRadPerS * TICK_S);
    this.travelM += stepM;
    this.terrain.follow(this);
  }
}
