import type { CalibrationData, MotorDefinition, RobotConfig } from "../config/types.ts";
import { FLOAT_ZERO, toRadians } from "../control/angles.ts";
import { Kinematics } from "../control/kinematics.ts";
import { clamp } from "../control/numbers.ts";
import { Pose } from "../control/pose.ts";
import { storedTrim } from "../runtime/calibration.ts";
import { TICKS_PER_SECOND } from "../io/robot_io.ts";
import { outlineOf } from "./geometry.ts";
import { SAMPLE_S, type SimMotor } from "./motor_board.ts";
import type { Noise } from "./noise.ts";
import { Setting } from "./settings.ts";
import { Terrain } from "./terrain.ts";
import { Walls } from "./walls.ts";

const PLACEMENT_SPREAD_M = 0.002;
const PLACEMENT_SPREAD_RAD = toRadians(0.3);
/** The share of a wheel's travel that is lost or gained at random in one tick. */
const SLIP_NOISE = 0.02;
/** The share by which a tyre spins ahead of the floor, for each m/s² that it pushes. */
const SLIP_PER_MPS2 = 0.01;
const MOST_SLIP = 0.5;
/** Rollers make a mecanum robot's sideways scale less sure than its forward one. */
const ROLLER_SPREAD = 0.01;
const CONTACT_ROUNDS = 4;
/** Of a plastic body on a PVC pipe. */
const WALL_FRICTION = 0.2;
const TOUCHING_M = 0.0005;
/** Touching again within this time is the same hit. */
const HIT_SPACING_TICKS = 50;

class Wheel {
  /** What one radian of its shaft, in the port's sense, adds to the chassis. */
  forwardMPerRad = FLOAT_ZERO;
  leftMPerRad = FLOAT_ZERO;
  turnRadPerRad = FLOAT_ZERO;
  /** At the end of the last tick, and how far it turned in that tick. */
  angleRad = FLOAT_ZERO;
  deltaRad = FLOAT_ZERO;
  readonly motor: SimMotor;

  constructor(motor: SimMotor) {
    this.motor = motor;
  }
}

/** The chassis: it goes where its wheels truly take it, as far as the walls allow. */
export class Body {
  readonly pose: Pose;
  /** The mean over the last tick, in the body frame. */
  forwardMps: number = FLOAT_ZERO;
  leftMps: number = FLOAT_ZERO;
  turnRadPerS: number = FLOAT_ZERO;
  /** An upper bound on how far any point of the body has moved. It tells when to look at the map again. */
  travelM: number = FLOAT_ZERO;
  wallHits = 0;
  readonly terrain: Terrain;
  readonly walls: Walls;
  private readonly wheels: Wheel[];
  private readonly reachM: number;
  private readonly wheelRadiusM: number;
  /** For each contact and wheel, how fast the gap grows for one speed unit. */
  private readonly gapRates: Float64Array;
  /** The same for how fast the point slides along the wall. */
  private readonly slideRates: Float64Array;
  private readonly pushes: Float64Array;
  private readonly drags: Float64Array;
  private ticksSinceTouch = HIT_SPACING_TICKS;
  private readonly noise: Noise;

  constructor(
    config: RobotConfig,
    calibration: CalibrationData,
    motors: SimMotor[],
    noise: Noise,
  ) {
    this.noise = noise;
    const { drive, simulation } = config;
    const kinematics = new Kinematics(drive);
    const definitions = drive.motors.map((name) => config.definitions[name] as MotorDefinition);
    const lasting = noise.lasting(2);
    this.wheelRadiusM = drive.wheelRadiusM;
    // Stored trims count as valid: this robot falls short by just what they add.
    const forwardScale = 1 / storedTrim(calibration, "forward");
    const leftScale = Math.exp(ROLLER_SPREAD * lasting()) / storedTrim(calibration, "lateral");
    this.wheels = definitions.map(({ port, inverted }, index) => {
      const wheel = new Wheel(motors[port]);
      const sign = inverted ? -1 : 1;
      wheel.forwardMPerRad = sign * kinematics.forwardMPerRad[index] * forwardScale;
      wheel.leftMPerRad = sign * kinematics.leftMPerRad[index] * leftScale;
      wheel.turnRadPerRad = sign * kinematics.turnRadPerRad[index];
      return wheel;
    });

    const outline = outlineOf(config);
    this.reachM = Math.hypot(
      Math.max(outline.frontM, -outline.rearM),
      Math.max(outline.leftM, -outline.rightM),
    );
    this.walls = new Walls(simulation.map, outline);
    this.gapRates = new Float64Array(this.walls.contacts.length * 4);
    this.slideRates = new Float64Array(this.gapRates.length);
    this.pushes = new Float64Array(this.walls.contacts.length);
    this.drags = new Float64Array(this.pushes.length);
    const error = new Pose(
      PLACEMENT_SPREAD_M * lasting(),
      PLACEMENT_SPREAD_M * lasting(),
      PLACEMENT_SPREAD_RAD * lasting(),
    );
    this.pose = Pose.fromTable(simulation.startPose).compose(error);
    const layerIds = simulation.map?.layers.map(({ id }) => id);
    const startLayerId = layerIds && Setting.of(config, "start_layer").choice(layerIds);
    this.terrain = new Terrain(simulation.map, startLayerId, outline, this.reachM);
    this.followTerrain();
  }

  /** Lifts the robot and sets it down elsewhere. Its sensors do not feel that. */
  place(pose: Pose): void {
    this.travelM += this.pose.distanceToM(pose) + 2 * this.reachM;
    Object.assign(this.pose, pose);
    this.followTerrain();
    this.walls.noteArrival(this.pose);
  }

  /** Begins a tick. `untilSampleS` is how long the wheels keep their speeds before the board next updates. */
  findContacts(untilSampleS: number): void {
    const { walls } = this;
    walls.findContacts(this.pose, this.travelM);
    this.ticksSinceTouch++;
    if (walls.contactCount > 0) this.prepareContacts(untilSampleS);
  }

  private prepareContacts(untilSampleS: number): void {
    const { walls, wheels, gapRates } = this;
    this.pushOutOfWalls();
    for (let index = 0; index < walls.contactCount; index++) {
      const contact = walls.contacts[index];
      for (let wheel = 0; wheel < wheels.length; wheel++) {
        const rate = gapRates[index * 4 + wheel] = wheels[wheel].motor.radPerSecondPerUnit *
          (contact.normalForward * wheels[wheel].forwardMPerRad +
            contact.normalLeft * wheels[wheel].leftMPerRad +
            contact.leverM * wheels[wheel].turnRadPerRad);
        this.slideRates[index * 4 + wheel] = wheels[wheel].motor.radPerSecondPerUnit *
          (contact.normalForward * wheels[wheel].leftMPerRad -
            contact.normalLeft * wheels[wheel].forwardMPerRad +
            contact.slideLeverM * wheels[wheel].turnRadPerRad);
        contact.gapM += rate * wheels[wheel].motor.speedUnits * untilSampleS;
      }
    }
  }

  /**
   * After each update of the board: takes from the wheels' speeds what would carry the body into a wall.
   * A wall at one corner slows the wheels on that side, which is what squares the robot up.
   */
  holdBackWheels(): void {
    const { walls: { contacts, contactCount }, wheels, gapRates, slideRates, pushes, drags } = this;
    pushes.fill(0);
    drags.fill(0);
    let touching = 0;
    for (let index = 0; index < contactCount; index++) touching += contacts[index].gapM < TOUCHING_M ? 1 : 0;
    for (let round = 0, hasChanged = true; hasChanged && round < CONTACT_ROUNDS * contactCount; round++) {
      hasChanged = false;
      for (let index = 0; index < contactCount; index++) {
        const allowedMps = -Math.max(contacts[index].gapM, 0) / SAMPLE_S;
        // A wall can push, but never pull. It drags in proportion to its push.
        if (this.constrain(index, gapRates, pushes, allowedMps, 0, Infinity)) hasChanged = true;
        // Whether a single corner jams depends on how the tyres scrub sideways, which is not modelled.
        if (touching < 2 || (pushes[index] === 0 && drags[index] === 0)) continue;
        const mostDrag = WALL_FRICTION * pushes[index];
        if (this.constrain(index, slideRates, drags, 0, -mostDrag, mostDrag)) hasChanged = true;
      }
    }
    for (let index = 0; index < contactCount; index++) {
      for (let wheel = 0; wheel < wheels.length; wheel++) {
        contacts[index].gapM += gapRates[index * 4 + wheel] * wheels[wheel].motor.speedUnits * SAMPLE_S;
      }
      if (pushes[index] > 0 && contacts[index].gapM < TOUCHING_M) this.noteTouch();
    }
  }

  /** Brings a contact's speed toward `goalMps`, as far as its total force may go. True if that changed anything. */
  private constrain(
    index: number,
    rates: Float64Array,
    forces: Float64Array,
    goalMps: number,
    leastForce: number,
    mostForce: number,
  ): boolean {
    const { wheels } = this;
    let shortMps = goalMps;
    let give = 1e-14;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      shortMps -= rates[index * 4 + wheel] * wheels[wheel].motor.speedUnits;
      give += rates[index * 4 + wheel] * rates[index * 4 + wheel];
    }
    const change = clamp(forces[index] + shortMps / give, leastForce, mostForce) - forces[index];
    if (Math.abs(change * give) < 1e-5) return false;
    forces[index] += change;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      wheels[wheel].motor.speedUnits += change * rates[index * 4 + wheel];
    }
    return true;
  }

  /** Ends a tick. `sinceSampleS` is how long ago the board last updated. */
  move(sinceSampleS: number): void {
    const { wheels, noise } = this;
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
    const { ramp, pitchRad, rollRad } = this.terrain;
    if (ramp) this.pose.advance(forwardM * Math.cos(pitchRad), leftM * Math.cos(rollRad), turnRad);
    else this.pose.advance(forwardM, leftM, turnRad);
    this.forwardMps = forwardM * TICKS_PER_SECOND;
    this.leftMps = leftM * TICKS_PER_SECOND;
    this.turnRadPerS = turnRad * TICKS_PER_SECOND;
    this.travelM += Math.abs(forwardM) + Math.abs(leftM) + Math.abs(turnRad) * this.reachM;
    this.followTerrain();
  }

  private followTerrain(): void {
    this.terrain.follow(this.pose, this.travelM);
    this.walls.follow(this.terrain, this.pose);
  }

  // Slip and curvature leave overlaps of a fraction of a millimetre, and a start pose may leave more.
  private pushOutOfWalls(): void {
    const { contacts, contactCount } = this.walls;
    for (let index = 0; index < contactCount; index++) {
      const { gapM, normalForward, normalLeft } = contacts[index];
      if (gapM >= 0) continue;
      this.pose.advance(-gapM * normalForward, -gapM * normalLeft, 0);
      this.travelM -= gapM;
      for (let other = 0; other < contactCount; other++) {
        contacts[other].gapM -= gapM *
          (normalForward * contacts[other].normalForward + normalLeft * contacts[other].normalLeft);
      }
    }
  }

  private noteTouch(): void {
    if (this.ticksSinceTouch >= HIT_SPACING_TICKS) this.wallHits++;
    this.ticksSinceTouch = 0;
  }
}
