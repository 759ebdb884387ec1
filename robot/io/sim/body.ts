import type { CalibrationData, MotorDefinition, RobotConfig } from "../../config/types.ts";
import { toRadians } from "../../control/angles.ts";
import { Kinematics } from "../../control/kinematics.ts";
import { Pose } from "../../control/pose.ts";
import { storedTrim } from "../../runtime/calibration.ts";
import { TICK_S } from "../robot_io.ts";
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
/** Rollers make a mecanum robot's sideways scale less sure than its forward one. */
const ROLLER_SPREAD = 0.01;
const CONTACT_ROUNDS = 4;
const TOUCHING_M = 0.0005;
/** Touching again within this time is the same hit. */
const HIT_SPACING_TICKS = 50;

/** The chassis: it goes where its wheels truly take it, as far as the walls allow. */
export class Body {
  readonly pose: Pose;
  /** The mean over the last tick, in the body frame. */
  forwardMps = 0;
  leftMps = 0;
  turnRadPerS = 0;
  /** An upper bound on how far any point of the body has moved. It tells when to look at the map again. */
  travelM = 0;
  wallHits = 0;
  readonly terrain: Terrain;
  readonly walls: Walls;
  private readonly wheels: SimMotor[];
  private readonly reachM: number;
  /** For each wheel, what one radian of its shaft, in the port's sense, adds to the chassis. */
  private readonly forwardMPerRad: Float64Array;
  private readonly leftMPerRad: Float64Array;
  private readonly turnRadPerRad: Float64Array;
  private readonly wheelRadiusM: number;
  private readonly lastAngleRad = new Float64Array(4);
  private readonly lastDeltaRad = new Float64Array(4);
  /** For each contact and wheel, how fast the gap grows for one speed unit. */
  private readonly gapRates: Float64Array;
  private readonly pushes: Float64Array;
  private ticksSinceTouch = HIT_SPACING_TICKS;

  constructor(
    config: RobotConfig,
    calibration: CalibrationData,
    motors: SimMotor[],
    private readonly noise: Noise,
  ) {
    const { drive, simulation } = config;
    const kinematics = new Kinematics(drive);
    const definitions = drive.motors.map((name) => config.definitions[name] as MotorDefinition);
    const lasting = noise.lasting(2);
    this.wheels = definitions.map(({ port }) => motors[port]);
    this.wheelRadiusM = drive.wheelRadiusM;
    // Stored trims count as valid: this robot falls short by just what they add.
    const scaled = (perRad: Float64Array, scale: number): Float64Array =>
      perRad.map((value, wheel) => value * scale * (definitions[wheel].inverted ? -1 : 1));
    this.forwardMPerRad = scaled(kinematics.forwardMPerRad, 1 / storedTrim(calibration, "forward"));
    this.leftMPerRad = scaled(
      kinematics.leftMPerRad,
      Math.exp(ROLLER_SPREAD * lasting()) / storedTrim(calibration, "lateral"),
    );
    this.turnRadPerRad = scaled(kinematics.turnRadPerRad, 1);

    const outline = outlineOf(config);
    this.reachM = Math.hypot(
      Math.max(outline.frontM, -outline.rearM),
      Math.max(outline.leftM, -outline.rightM),
    );
    this.walls = new Walls(simulation.map, outline);
    this.gapRates = new Float64Array(this.walls.contacts.length * 4);
    this.pushes = new Float64Array(this.walls.contacts.length);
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
    const { walls, wheels, gapRates } = this;
    walls.findContacts(this.pose, this.travelM);
    this.ticksSinceTouch++;
    if (walls.contactCount === 0) return;
    this.pushOutOfWalls();
    for (let index = 0; index < walls.contactCount; index++) {
      const contact = walls.contacts[index];
      for (let wheel = 0; wheel < wheels.length; wheel++) {
        const rate = gapRates[index * 4 + wheel] = wheels[wheel].radPerSecondPerUnit *
          (contact.normalForward * this.forwardMPerRad[wheel] + contact.normalLeft * this.leftMPerRad[wheel] +
            contact.leverM * this.turnRadPerRad[wheel]);
        contact.gapM += rate * wheels[wheel].speedUnits * untilSampleS;
      }
    }
  }

  /**
   * After each update of the board: takes from the wheels' speeds what would carry the body into a wall.
   * A wall at one corner slows the wheels on that side, which is what squares the robot up.
   */
  holdBackWheels(): void {
    const { walls: { contacts, contactCount }, wheels, gapRates, pushes } = this;
    if (contactCount === 0) return;
    pushes.fill(0);
    for (let round = 0, hasChanged = true; hasChanged && round < CONTACT_ROUNDS * contactCount; round++) {
      hasChanged = false;
      for (let index = 0; index < contactCount; index++) {
        let closingMps = -Math.max(contacts[index].gapM, 0) / SAMPLE_S;
        let give = 1e-14;
        for (let wheel = 0; wheel < wheels.length; wheel++) {
          closingMps -= gapRates[index * 4 + wheel] * wheels[wheel].speedUnits;
          give += gapRates[index * 4 + wheel] * gapRates[index * 4 + wheel];
        }
        // A wall can push, but never pull.
        const push = Math.max(closingMps / give, -pushes[index]);
        if (Math.abs(push * give) < 1e-5) continue;
        hasChanged = true;
        pushes[index] += push;
        for (let wheel = 0; wheel < wheels.length; wheel++) {
          wheels[wheel].speedUnits += push * gapRates[index * 4 + wheel];
        }
      }
    }
    for (let index = 0; index < contactCount; index++) {
      for (let wheel = 0; wheel < wheels.length; wheel++) {
        contacts[index].gapM += gapRates[index * 4 + wheel] * wheels[wheel].speedUnits * SAMPLE_S;
      }
      if (pushes[index] > 0 && contacts[index].gapM < TOUCHING_M) this.noteTouch();
    }
  }

  /** Ends a tick. `sinceSampleS` is how long ago the board last updated. */
  move(sinceSampleS: number): void {
    const { wheels, lastAngleRad, lastDeltaRad, noise } = this;
    let forwardM = 0;
    let leftM = 0;
    let turnRad = 0;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      const motor = wheels[wheel];
      const angleRad = motor.angleRad + motor.speedUnits * motor.radPerSecondPerUnit * sinceSampleS;
      const deltaRad = angleRad - lastAngleRad[wheel];
      const pushMps2 = (Math.abs(deltaRad) - Math.abs(lastDeltaRad[wheel])) * this.wheelRadiusM /
        (TICK_S * TICK_S);
      const slip = Math.min(
        0.5,
        Math.max(-0.5, SLIP_PER_MPS2 * noise.level * pushMps2 + SLIP_NOISE * noise.draw()),
      );
      const rolledRad = deltaRad * (1 - slip);
      lastAngleRad[wheel] = angleRad;
      lastDeltaRad[wheel] = deltaRad;
      forwardM += rolledRad * this.forwardMPerRad[wheel];
      leftM += rolledRad * this.leftMPerRad[wheel];
      turnRad += rolledRad * this.turnRadPerRad[wheel];
    }
    const { ramp, pitchRad, rollRad } = this.terrain;
    if (ramp) this.pose.advance(forwardM * Math.cos(pitchRad), leftM * Math.cos(rollRad), turnRad);
    else this.pose.advance(forwardM, leftM, turnRad);
    this.forwardMps = forwardM / TICK_S;
    this.leftMps = leftM / TICK_S;
    this.turnRadPerS = turnRad / TICK_S;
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
