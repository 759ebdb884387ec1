import { formatProblem } from "../../../host/base/errors.ts";
import { COUNTS_PER_MOTOR_TICK } from "../../control/motor_scale.ts";
import { MOTOR_PORTS, MotorMode } from "../../io/robot_io.ts";
import type { MotorPort } from "../motors.ts";
import type { Robot } from "../robot.ts";
import { silentMotorsError } from "./causes.ts";
import type { WheelTest, WiringCheck } from "./watch.ts";

/** Less than these may not get a motor going, or not fast enough for its counter to see it. */
const LEAST_SPEED_UNITS = 60;
const LEAST_POWER_PERCENT = 30;
/** A third of a millimetre at a wheel's rim. A loose plug's noise stays below it. */
const LEAST_COUNTS = 2 * COUNTS_PER_MOTOR_TICK;
const SUSPECT_AFTER_S = 0.3;
const WARN_AFTER_S = 0.9;
const EACH_WAY_S = 0.12;
const BETWEEN_TESTS_S = 3;

/**
 * Finds motors that are asked to turn and count nothing. A wheel at a wall does that too, but it can move some way, so the
 * robot tries each until the first count. Another motor may be pressing on something that it must not let go of.
 * That one is not tested, and gets a warning only.
 */
export class SilenceCheck implements WiringCheck {
  private readonly silentS = new Float64Array(MOTOR_PORTS);
  /** Where each motor stood as its silence began. */
  private readonly sinceCounts = new Float64Array(MOTOR_PORTS);
  /** One bit for each port whose motor has counted in this run, or has been warned of. */
  private knownPorts = 0;
  private nextTestS = 0;

  constructor(private readonly robot: Robot) {}

  watch(): WheelTest | undefined {
    const { clock, motors, outputs: { motorModes, motorValues } } = this.robot;
    let longestS = 0;
    for (let port = 0; port < MOTOR_PORTS; port++) {
      const { positionCounts } = motors.ports[port];
      if (Math.abs(positionCounts - this.sinceCounts[port]) >= LEAST_COUNTS) {
        this.sinceCounts[port] = positionCounts;
        this.silentS[port] = 0;
        this.knownPorts |= 1 << port;
        continue;
      }
      const least = motorModes[port] === MotorMode.SPEED ? LEAST_SPEED_UNITS : LEAST_POWER_PERCENT;
      if (Math.abs(motorValues[port]) >= least) {
        longestS = Math.max(longestS, this.silentS[port] += clock.dtS);
      } else if (motorModes[port] < MotorMode.POWER) this.silentS[port] = 0;
    }
    return longestS >= SUSPECT_AFTER_S ? this.suspect() : undefined;
  }

  private suspect(): WheelTest | undefined {
    const { clock, config, drive, log, motors } = this.robot;
    const isNew = ({ port }: MotorPort): boolean => (this.knownPorts >> port & 1) === 0;
    for (const motor of motors.ports) {
      if (this.silentS[motor.port] < WARN_AFTER_S || !isNew(motor) || motor.commander === "drive") continue;
      this.knownPorts |= 1 << motor.port;
      log.warn(formatProblem(silentMotorsError(config, [motor.port])));
    }
    if (!drive.isDriven || !clock.hasReached(this.nextTestS)) return undefined;
    const silent = drive.wheels.filter(({ port }) => this.silentS[port] >= SUSPECT_AFTER_S / 2);
    const isDue = silent.some(({ port, commander }) =>
      commander === "drive" && this.silentS[port] >= SUSPECT_AFTER_S
    );
    // Plugs do not all come out at once: that is a stall, which the drive reports.
    const isStall = silent.length === drive.wheels.length && !silent.some(isNew);
    return isDue && !isStall ? this.tryEveryWay(silent) : undefined;
  }

  private *tryEveryWay(silent: MotorPort[]): WheelTest {
    const { clock, config, drive: { wheels }, outputs } = this.robot;
    let suspects = silent.map((wheel) => ({ wheel, fromCounts: wheel.positionCounts }));
    const backOut = wheels.map(({ port, sign }) => outputs.motorValues[port] * sign > 0 ? -1 : 1);
    for (const signs of [backOut, wheels.map(() => -1), wheels.map(() => 1)]) {
      for (const endS = clock.nowS + EACH_WAY_S; suspects.length > 0 && !clock.hasReached(endS);) {
        wheels.forEach((wheel, index) => wheel.command(MotorMode.POWER, 100 * signs[index], "drive"));
        yield;
        suspects = suspects.filter(({ wheel, fromCounts }) =>
          Math.abs(wheel.positionCounts - fromCounts) < LEAST_COUNTS
        );
      }
    }
    this.nextTestS = clock.nowS + BETWEEN_TESTS_S;
    return suspects.length > 0
      ? silentMotorsError(config, suspects.map(({ wheel }) => wheel.port))
      : undefined;
  }
}
