import { TurnFit, type WrongWheels } from "../../control/turn_fit.ts";
import { MotorMode } from "../../io/robot_io.ts";
import type { Robot } from "../robot.ts";
import { wrongDirectionError } from "./causes.ts";
import type { WheelTest, WiringCheck } from "./watch.ts";

const MEMORY_S = 2;
/** The counters lag behind the gyro by this. */
const USUAL_LAG_S = 0.013;
/** Play in the gears and a soft chassis make the gyro late in turn. */
const TEST_LAGS_S = [USUAL_LAG_S, 0, -USUAL_LAG_S];
/** In rad²/s, as all misfits. It is 0.2 rad/s for a quarter of a second, which is more than backlash gives. */
const SUSPECT_MISFIT = 0.01;
/** Backlash and spinning wheels never turn a robot the opposite way, so there less will do. */
const MIRRORED_MISFIT = 0.002;
/** A guess is worth a test if it leaves less than this share of the misfit. */
const SUSPECT_SHARE = 0.12;
/** A turn of about 20°. */
const CONVINCING_GYRO_SQUARES = 0.15;
const CONVINCING_SHARE = 0.25;
/** A test that leaves more than this unexplained is repeated. */
const CERTAIN_SHARE = 0.04;

const TEST_S = 0.45;
/** About 8 mm each way at the wheel's rim. */
const TEST_SPEED_UNITS = 700;
/** A robot that hangs in the air or is wedged shows less than this in a test. */
const LEAST_TEST_GYRO_SQUARES = 0.005;
/** Slip and wrong measures in the configuration change how much the robot turns, but not which way. */
const TEST_GAINS = [0.85, 1, 1.2, 1.4];
const UNSCALED = [1];
const MOST_TESTS = 4;
const BETWEEN_TESTS_S = 1;

interface TestResult {
  /** The guess that explains the gyro's answer, if one does. */
  wrong?: WrongWheels;
  /** The share of the answer that the best guess leaves. */
  unexplained: number;
}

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
    this.lately = new TurnFit(robot.drive.wheels.length, USUAL_LAG_S);
    this.sharesRadPerS = new Float64Array(robot.drive.wheels.length);
  }

  watch(): WheelTest | undefined {
    const { lately, robot } = this;
    if (this.isSettled || !robot.drive.isDriven) return undefined;
    this.measure(lately, MEMORY_S);
    const misfit = lately.misfit(0);
    const hasTurned = lately.gyroSquares > CONVINCING_GYRO_SQUARES;
    if (!hasTurned && misfit < MIRRORED_MISFIT) return undefined;
    const guess = lately.bestWrongGuess(UNSCALED);
    this.isSettled = hasTurned && misfit < CONVINCING_SHARE * Math.min(lately.gyroSquares, guess.misfit);
    const leastMisfit = guess.wrong === (1 << lately.wheelCount) - 1 ? MIRRORED_MISFIT : SUSPECT_MISFIT;
    const isSuspect = misfit >= leastMisfit && guess.misfit < SUSPECT_SHARE * misfit;
    return isSuspect && robot.clock.hasReached(this.nextTestS) ? this.test() : undefined;
  }

  private *test(): WheelTest {
    const { lately, robot } = this;
    let { wrong, unexplained } = yield* this.rockWheels(1);
    if (wrong && lately.misfit(wrong) > CONVINCING_SHARE * lately.misfit(0)) wrong = undefined;
    // A push may happen to look like one rhythm, but not like its opposite as well.
    if (wrong && unexplained > CERTAIN_SHARE && (yield* this.rockWheels(-1)).wrong !== wrong) {
      wrong = undefined;
    }
    if (wrong) return wrongDirectionError(robot.config, wrong);
    this.isSettled = wrong === 0 || ++this.tests >= MOST_TESTS;
    this.nextTestS = robot.clock.nowS + BETWEEN_TESTS_S;
    lately.clear();
  }

  private *rockWheels(sign: number): Generator<void, TestResult, void> {
    const { clock, drive: { wheels } } = this.robot;
    const fits = TEST_LAGS_S.map((lagS) => new TurnFit(wheels.length, lagS));
    const startS = clock.nowS;
    while (!clock.hasReached(startS + TEST_S)) {
      const phaseRad = 2 * Math.PI * (clock.nowS - startS) / TEST_S;
      wheels.forEach((wheel, index) => {
        // Sines and cosines of whole cycles are independent of each other, and end where they began.
        const wave = Math.sin(phaseRad * (1 + (index >> 1)) + (index & 1) * Math.PI / 2);
        wheel.command(MotorMode.SPEED, sign * TEST_SPEED_UNITS * wave, "drive");
      });
      yield;
      for (const fit of fits) this.measure(fit, Infinity);
    }
    return fits.map(judgeTest).reduce((best, each) => each.unexplained < best.unexplained ? each : best);
  }

  private measure(fit: TurnFit, memoryS: number): void {
    const { imu, clock: { dtS }, drive: { wheels, kinematics } } = this.robot;
    for (let wheel = 0; wheel < wheels.length; wheel++) {
      this.sharesRadPerS[wheel] = wheels[wheel].deltaRad * kinematics.turnRadPerRad[wheel] / dtS;
    }
    fit.add(this.sharesRadPerS, imu.turnRadPerS, dtS, memoryS);
  }
}

function judgeTest(fit: TurnFit): TestResult {
  fit.removeMeans();
  const guesses = [{ wrong: 0, misfit: fit.leastMisfit(0, TEST_GAINS) }, fit.bestWrongGuess(TEST_GAINS)];
  const [best, rival] = guesses.sort((a, b) => a.misfit - b.misfit);
  const unexplained = best.misfit / fit.gyroSquares;
  const isClear = fit.gyroSquares > LEAST_TEST_GYRO_SQUARES && unexplained < CONVINCING_SHARE &&
    best.misfit < rival.misfit / 2;
  return { wrong: isClear ? best.wrong : undefined, unexplained };
}
