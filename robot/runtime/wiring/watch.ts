import { formatProblem } from "../../../host/base/errors.ts";
import type { MissionError } from "../errors.ts";
import type { Robot } from "../robot.ts";
import { DirectionCheck } from "./direction_check.ts";
import { SilenceCheck } from "./silence_check.ts";

/** Commands the wheels in place of the running step, and yields once a tick. It returns the fault that it found. */
export type WheelTest = Generator<void, MissionError | undefined, void>;

export interface WiringCheck {
  /** Takes in a tick in which no test runs. It returns a test if it suspects something. */
  watch(): WheelTest | undefined;
}

/** Stops a robot whose motors are unplugged or turn the wrong way, and says why. */
export class WiringWatch {
  private checks: WiringCheck[];
  private test: WheelTest | undefined;
  private fault: MissionError | undefined;

  constructor(private readonly robot: Robot) {
    // A recording of the first release has no `board`, and is replayed as it was made.
    const isOn = (robot.config.board?.wiringCheck ?? "off") !== "off";
    this.checks = isOn ? [new SilenceCheck(robot), new DirectionCheck(robot)] : [];
  }

  /** After the motors and the IMU have taken in the tick's inputs. */
  sense(): void {
    for (let index = 0; index < this.checks.length && !this.test; index++) {
      this.test = this.checks[index].watch();
    }
  }

  /** After the steps. It throws the fault whenever one of them drives, so also in the shutdown mission. */
  act(): void {
    if (this.test) this.advance(this.test);
    if (!this.fault || !this.robot.drive.isDriven) return;
    this.robot.drive.release();
    throw this.fault;
  }

  private advance(test: WheelTest): void {
    const { config, drive, log } = this.robot;
    // A test moves the wheels only while a step wants them moved.
    const { done, value: fault } = drive.isDriven ? test.next() : test.return(undefined);
    drive.isUnderTest = !done;
    if (!done) return;
    this.test = undefined;
    if (drive.isDriven) drive.sendGoals();
    if (!fault) return log.debug("The wheels were tested, since they did not move the robot as they should");
    this.checks = [];
    if (config.board?.wiringCheck === "warn") log.warn(formatProblem(fault));
    else this.fault = fault;
  }
}
