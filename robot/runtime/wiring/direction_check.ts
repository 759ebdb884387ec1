import { TurnFit } from "../../control/turn_fit.ts";
import { MotorMode } from "../../io/robot_io.ts";
import type { Robot } from "../robot.ts";
import { wrongDirectionError } from "./causes.ts";
import type { WheelTest, WiringCheck } from "./watch.ts";

const MEMORY_S = 2;
/** In rad²/s, as all misfits. It is 0.2 rad/s for a quarter of a second, which is more than backlash gives. */
const SUSPECT_MISFIT = 0.01;
/** A guess is worth a test if it leaves less than this share of the misfit. */
const SUSPECT_SHARE = 0.25;
/** A turn of about 20°. */
const CONVINCING_GYRO_SQUARES = 0.15;
const CONVINCING_SHARE = 0.25;

const TEST_S = 0.45;
/** About 8 mm each way at the wheel's rim. */
const TEST_SPEED_UNITS = 700;
/** A robot that hangs in the air or is wedged shows less than this in a test. */
const LEAST_TEST_GYRO_SQUARES = 0.005;
/** Slip and wrong measures in the configuration change how much the robot turns, but not which way. */
const TEST_GAINS = [0.5, 0.7, 1, 1.4];
const UNSCALED = [1];
const MOST_TESTS = 4;
const BETWEEN_TESTS_S = 1;

/**
 * Finds wheels that turn the robot the wrong way. A push or a wall can look the same, so a suspicion is put to the
 * test: each wheel rocks in a rhythm of its own, which only wrong wiring can answer backwards. Once the robot has
 * turned as it should, its wiring is known to be right, and nothing is tested any more.
 */
export class DirectionCheck implements WiringCheck {
  private isSettled = false;
  private tests = 0;
  private nextTestS = 0;
  private readonly lately: TurnFit;
  private readonly sharesRadPerS: Float64Array;

  constructor(private readonly robot: Robot) {
    this.lately = new TurnFit(robot.drive.wheels.length);
    this.sharesRadPerS = new Float64Array(robot.drive.wheels.length);
  }

  watch(): WheelTest | undefined {
    const { lately, robot } = this;
    if (this.isSettled || !robot.drive.isDriven) return undefined;
    this.measure(lately, MEMORY_S);
    const misfit = lately.misfit(0);
    const hasTurned = lately.gyroSquares > CONVINCING_GYRO_SQUARES;
    if (!hasTurned && misfit < SUSPECT_MISFIT) return undefined;
    const guess = lately.bestWrongGuess(UNSCALED);
    this.isSettled = hasTurned && misfit < CONVINCING_SHARE * Math.min(lately.gyroSquares, guess.misfit);
    const isSuspect = misfit >= SUSPECT_MISFIT && guess.misfit < SUSPECT_SHARE * misfit;
    return isSuspect && robot.clock.hasReached(this.nextTestS) ? this.rockWheels() : undefined;
  }

  private *rockWheels(): WheelTest {
    const { clock, config, drive: { wheels } } = this.robot;
    const fit = new TurnFit(wheels.length);
    const startS = clock.nowS;
    while (!clock.hasReached(startS + TEST_S)) {
      const phaseRad = 2 * Math.PI * (clock.nowS - startS) / TEST_S;
      wheels.forEach((wheel, index) => {
        // Sines and cosines of whole cycles are independent of each other, and end where they began.
        const wave = Math.sin(phaseRad * (1 + (index >> 1)) + (index & 1) * Math.PI / 2);
        wheel.command(MotorMode.SPEED, TEST_SPEED_UNITS * wave, "drive");
      });
      yield;
      this.measure(fit, Infinity);
    }
    fit.removeMeans();
    const [rightMisfit, guess] = [fit.leastMisfit(0, TEST_GAINS), fit.bestWrongGuess(TEST_GAINS)];
    const explains = (misfit: number, rival: number): boolean =>
      fit.gyroSquares > LEAST_TEST_GYRO_SQUARES && misfit < CONVINCING_SHARE * fit.gyroSquares &&
      misfit < rival / 2;
    const fitsEarlierMoves = this.lately.misfit(guess.wrong) < this.lately.misfit(0);
    if (fitsEarlierMoves && explains(guess.misfit, rightMisfit)) {
      return wrongDirectionError(config, guess.wrong);
    }
    this.isSettled = explains(rightMisfit, guess.misfit) || ++this.tests >= MOST_TESTS;
    this.nextTestS = clock.nowS + BETWEEN_TESTS_S;
    this.lately.clear();
  }

  private measure(fit: TurnFit, memoryS: number): void {
    const { imu, clock: { dtS }, drive: { wheels, kinematics } } = this.robot;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      this.sharesRadPerS[wheel] = wheels[wheel].deltaRad * kinematics.turnRadPerRad[wheel] / dtS;
    }
    fit.add(this.sharesRadPerS, imu.turnRadPerS, dtS, memoryS);
  }
}
