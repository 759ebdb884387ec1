import type { DriveConfig } from "../config/types.ts";
import { Kinematics } from "../control/kinematics.ts";
import { GRAVITY_MPS2, TICK_S } from "../io/robot_io.ts";
import type { Mover } from "./contact/solid.ts";
import type { SimMotor } from "./motor_board.ts";

/** An estimate. The rest of a two-wheeled robot's weight is on its caster. */
const DRIVEN_WEIGHT_SHARE = 0.8;
const LEAST_LOAD_NS = 1e-4;

export interface Wheel {
  motor: SimMotor;
  /** 1 if the port's positive sense rolls it forward, otherwise -1. */
  sign: number;
}

class Tyre {
  /** How fast its rim must go for 1 m/s to the left and for 1 rad/s of turning. For 1 m/s forward it is 1. */
  perLeft = 0;
  perTurnM = 0;
  /** By how many m/s its motor slows under one newton second. */
  give = 0;
  massKg = 0;
  /** What the floor has given it in this tick: along its rolling, and across. */
  alongNs = 0;
  acrossNs = 0;
  /** The part of `alongNs` that its motor has already worked against. */
  borneNs = 0;
}

/** The wheels' limited grip, for the ticks in which something keeps the body from going where they roll. */
export class Traction {
  /** Where the wheels alone would take the body, in its own frame. */
  forwardMps = 0;
  leftMps = 0;
  turnRadPerS = 0;
  /** Some wheel spins or skids. */
  isSlipping = false;
  /** The motors work against something. */
  isLoaded = false;
  private readonly tyres: Tyre[];
  private readonly gripNs: number;
  /** A mecanum wheel's rollers take no force across. */
  private readonly gripsAcross: boolean;
  private readonly radiusM: number;
  private readonly body: Mover;
  private readonly wheels: Wheel[];

  constructor(body: Mover, drive: DriveConfig, wheels: Wheel[], grip: number) {
    const kinematics = new Kinematics(drive);
    const radiusM = this.radiusM = drive.wheelRadiusM;
    this.body = body;
    this.wheels = wheels;
    this.gripsAcross = !kinematics.isHolonomic;
    // A roller grips along its axle, which lies at 45°.
    const share = this.gripsAcross ? DRIVEN_WEIGHT_SHARE : Math.SQRT1_2;
    this.gripNs = grip * share * GRAVITY_MPS2 * TICK_S / body.inverseMass / wheels.length;
    this.tyres = wheels.map(({ motor }, index) => {
      const tyre = new Tyre();
      tyre.perLeft = kinematics.radPerLeftM[index] * radiusM;
      tyre.perTurnM = kinematics.radPerTurnRad[index] * radiusM;
      tyre.give = radiusM * radiusM * motor.radPerSecondPerUnit * motor.unitsPerNms;
      tyre.massKg = 1 /
        (tyre.give + (1 + tyre.perLeft ** 2) * body.inverseMass + tyre.perTurnM ** 2 * body.inverseInertia);
      return tyre;
    });
  }

  /** Begins a tick's solving, from the last tick's forces if those still act. */
  begin(keepsForces: boolean): void {
    const { tyres, body } = this, { cos, sin } = body.pose;
    for (let index = 0; index < tyres.length; index++) {
      const tyre = tyres[index];
      if (!keepsForces) tyre.alongNs = tyre.acrossNs = 0;
      const leftNs = tyre.alongNs * tyre.perLeft + tyre.acrossNs;
      body.xMps += (tyre.alongNs * cos - leftNs * sin) * body.inverseMass;
      body.yMps += (tyre.alongNs * sin + leftNs * cos) * body.inverseMass;
      body.turnRadPerS += tyre.alongNs * tyre.perTurnM * body.inverseInertia;
    }
  }

  /** Each wheel pushes the body toward its own speed, as hard as friction allows. */
  rub(): number {
    const { tyres, body, gripNs } = this, { pose: { cos, sin }, inverseMass, inverseInertia } = body;
    let forwardMps = body.xMps * cos + body.yMps * sin - this.forwardMps;
    let leftMps = body.yMps * cos - body.xMps * sin - this.leftMps;
    let turnRadPerS = body.turnRadPerS - this.turnRadPerS;
    let changeNs = 0;
    this.isSlipping = false;
    for (let index = 0; index < tyres.length; index++) {
      const tyre = tyres[index];
      const slipMps = forwardMps + leftMps * tyre.perLeft + turnRadPerS * tyre.perTurnM +
        (tyre.alongNs - tyre.borneNs) * tyre.give;
      let alongNs = tyre.alongNs - slipMps * tyre.massKg;
      let acrossNs = this.gripsAcross ? tyre.acrossNs - leftMps * tyre.massKg : 0;
      const squareNs = alongNs * alongNs + acrossNs * acrossNs;
      if (squareNs > gripNs * gripNs) {
        const share = gripNs / Math.sqrt(squareNs);
        alongNs *= share;
        acrossNs *= share;
        this.isSlipping = true;
      }
      const moreAlongNs = alongNs - tyre.alongNs, moreAcrossNs = acrossNs - tyre.acrossNs;
      tyre.alongNs = alongNs;
      tyre.acrossNs = acrossNs;
      forwardMps += moreAlongNs * inverseMass;
      leftMps += (moreAlongNs * tyre.perLeft + moreAcrossNs) * inverseMass;
      turnRadPerS += moreAlongNs * tyre.perTurnM * inverseInertia;
      changeNs = Math.max(changeNs, Math.abs(moreAlongNs) + Math.abs(moreAcrossNs));
    }
    forwardMps += this.forwardMps;
    leftMps += this.leftMps;
    body.xMps = forwardMps * cos - leftMps * sin;
    body.yMps = forwardMps * sin + leftMps * cos;
    body.turnRadPerS = turnRadPerS + this.turnRadPerS;
    return changeNs * inverseMass;
  }

  /** Ends a tick: what the wheels gave the body is taken from their motors, now and through the next tick. */
  loadMotors(hasRubbed: boolean): void {
    const { tyres, wheels, radiusM } = this;
    // Four mecanum wheels can push against each other to no effect. Such a load would feed itself for ever.
    const idleNs = tyres.length === 4
      ? (tyres[0].alongNs + tyres[1].alongNs - tyres[2].alongNs - tyres[3].alongNs) / 4
      : 0;
    this.isLoaded = false;
    for (let index = 0; index < tyres.length; index++) {
      const { motor, sign } = wheels[index], tyre = tyres[index];
      const usefulNs = tyre.alongNs - (index < 2 ? idleNs : -idleNs);
      const alongNs = hasRubbed && Math.abs(usefulNs) > LEAST_LOAD_NS ? usefulNs : 0;
      if (hasRubbed) motor.speedUnits -= sign * (alongNs - tyre.borneNs) * radiusM * motor.unitsPerNms;
      motor.loadNm = -sign * alongNs * radiusM / TICK_S;
      tyre.borneNs = alongNs;
      if (alongNs !== 0) this.isLoaded = true;
    }
  }
}
