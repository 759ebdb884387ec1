import type { DriveConfig, MotionConfig } from "../config/types.ts";

/**
 * The linear map between wheels and chassis, in a right-handed body frame: forward, left, counter-clockwise.
 * It holds for speeds and for small displacements alike. A wheel is positive when it rolls forward.
 */
export class Kinematics {
  readonly wheelCount: number;
  readonly isHolonomic: boolean;
  /** How far a wheel's rim travels for one radian of turning on the spot. */
  readonly turnLeverM: number;
  /** For each wheel, its radians for one metre forward, one metre left and one radian of turn. */
  readonly radPerForwardM: Float64Array;
  readonly radPerLeftM: Float64Array;
  readonly radPerTurnRad: Float64Array;
  /** For each wheel, what one radian of it adds to the chassis. */
  readonly forwardMPerRad: Float64Array;
  readonly leftMPerRad: Float64Array;
  readonly turnRadPerRad: Float64Array;

  constructor({ type, wheelRadiusM, wheelbaseM, trackWidthM }: DriveConfig) {
    const mecanum = this.isHolonomic = type === "mecanum";
    const leverM = this.turnLeverM = mecanum ? (wheelbaseM + trackWidthM) / 2 : wheelbaseM / 2;
    const left = Float64Array.from(mecanum ? [-1, 1, 1, -1] : [0, 0]);
    const turn = Float64Array.from(mecanum ? [-1, 1, -1, 1] : [-1, 1]);
    const count = this.wheelCount = turn.length;
    this.radPerForwardM = turn.map(() => 1 / wheelRadiusM);
    this.radPerLeftM = left.map((sign) => sign / wheelRadiusM);
    this.radPerTurnRad = turn.map((sign) => sign * leverM / wheelRadiusM);
    this.forwardMPerRad = turn.map(() => wheelRadiusM / count);
    this.leftMPerRad = left.map((sign) => sign * wheelRadiusM / count);
    this.turnRadPerRad = turn.map((sign) => sign * wheelRadiusM / (count * leverM));
  }

  /** The fastest that any one of the configured speed limits makes a wheel turn. */
  fastestWheelRadPerS({ linear, lateral, angular }: MotionConfig): number {
    return Math.max(
      linear.maxVelocity * this.radPerForwardM[0],
      lateral.maxVelocity * Math.abs(this.radPerLeftM[0]),
      angular.maxVelocity * Math.abs(this.radPerTurnRad[0]),
    );
  }
}
