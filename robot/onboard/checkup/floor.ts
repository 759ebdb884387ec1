// The checks for which the robot stands on the floor.
import type { MotorDefinition } from "../../config/types.ts";
import { Kinematics } from "../../control/kinematics.ts";
import { COUNTS_PER_MOTOR_TICK, radPerSecondPerUnit, SAMPLES_PER_SECOND } from "../../control/motor_scale.ts";
import { failed, ok, warning } from "../doctor.ts";
import { ticksBetween } from "../supervisor/manual_session.ts";
import { REPORT_IT } from "./motors.ts";
import { attempt, type Checkup, type Outcome, showAndAsk } from "./steps.ts";
import type { Student } from "./student.ts";

const QUARTER_TURN = { leastDeg: 70, mostDeg: 110 };
const STILL_WITHIN_S = 5;
/** An old firmware renews the gyro once a second. Noise alone changes nearly every reading of a good one. */
const LEAST_CHANGED_SHARE = 0.3;
const SPEED_UNITS = 600;
const MOVE_S = 1;
const COMING_TO_REST_S = 0.6;
const MOST_VEER_DEG = 15;
/** The gyro's turn as a share of the one that the wheels count. */
const LEAST_TURN_SHARE = 0.6;
const MOST_TURN_ERROR = 0.2;
const REDO_MOTORS = "Run `raccoon checkup motors` again, and look closely at each wheel.";

export async function checkGyro(checkup: Checkup): Promise<void> {
  const { student } = checkup;
  student.title = "Checkup: gyro";
  await attempt(checkup, "Gyro", async () => {
    await student.instruct("Put the robot on the floor, and let go of it");
    const startDeg = await headingAtRest(student);
    if (startDeg === null) return NEVER_STILL;
    const rates: string[] = [];
    await student.ask({
      text: "Turn the robot a quarter turn to the left",
      detail: "That is against the clock, seen from above.",
      answers: ["Done"],
      onReading: ({ gyroRaw, accelRaw }) => rates.push(`${gyroRaw} ${accelRaw}`),
    });
    const turnedDeg = Math.round((await student.reading()).headingDeg! - startDeg);
    const changedShare = rates.filter((rate, index) => rate !== rates[index - 1]).length / rates.length;
    return { ...judgeQuarterTurn(turnedDeg, changedShare), measured: { turnedDeg, changedShare } };
  });
}

const NEVER_STILL = failed("the gyro never came to rest", "Leave the robot alone on a firm floor.");

async function headingAtRest(student: Student): Promise<number | null> {
  let reading = await student.reading();
  for (const endS = reading.timeS + STILL_WITHIN_S; reading.headingDeg === null && reading.timeS < endS;) {
    reading = await student.reading();
  }
  return reading.headingDeg;
}

function judgeQuarterTurn(turnedDeg: number, changedShare: number): Outcome {
  const detail = `a quarter turn to the left measured ${turnedDeg}°`;
  if (turnedDeg < -QUARTER_TURN.leastDeg) return failed(detail, `If you did turn it left: ${REPORT_IT}`);
  if (turnedDeg < QUARTER_TURN.leastDeg || turnedDeg > QUARTER_TURN.mostDeg) {
    return failed(
      detail,
      "If it was a quarter turn, run `raccoon doctor`, and then `raccoon calibrate gyro`.",
    );
  }
  return changedShare < LEAST_CHANGED_SHARE
    ? warning(`${detail}, but in jerks`, "Run `raccoon doctor`.")
    : ok(detail);
}

/** Drives with the ports and directions that were found, which proves them. */
export async function checkDrive(checkup: Checkup): Promise<void> {
  const { student, wiring: { config } } = checkup;
  const kinematics = new Kinematics(config.drive);
  student.title = "Checkup: driving";
  await student.instruct(
    "Put the robot on the floor, with 30 cm of room all round",
    "It will turn and drive.",
  );
  await attempt(checkup, "Turning", async () => {
    student.tell("The robot turns left");
    if (await headingAtRest(student) === null) return NEVER_STILL;
    const measured = await move(checkup, kinematics, kinematics.radPerTurnRad);
    const detail =
      `the wheels turned the robot by ${measured.wheelsDeg}°, and the gyro measured ${measured.gyroDeg}°`;
    const share = measured.gyroDeg / measured.wheelsDeg;
    const finding = !(measured.wheelsDeg > 0 && share >= LEAST_TURN_SHARE)
      ? failed(detail, REDO_MOTORS)
      : Math.abs(share - 1) > MOST_TURN_ERROR
      ? warning(detail, "Measure wheelbase and wheel_radius, and run `raccoon calibrate ticks`.")
      : ok(detail);
    return { ...finding, measured };
  });
  const checkStraight = (
    name: string,
    wheelSigns: Float64Array,
    ways: string[],
    fix: string,
  ): Promise<void> =>
    attempt(checkup, name, async () => {
      let veerDeg = 0;
      const show = async (): Promise<void> => {
        student.tell("Watch which way the robot drives");
        veerDeg = (await move(checkup, kinematics, wheelSigns)).gyroDeg;
      };
      const way = await showAndAsk(student, show, "Which way did the robot drive?", [...ways, "Another way"]);
      const detail = `it drove ${way.toLowerCase()}, and turned by ${veerDeg}° on the way`;
      const isRight = way === ways[0] && Math.abs(veerDeg) <= MOST_VEER_DEG;
      return { ...isRight ? ok(detail) : failed(detail, fix), measured: { veerDeg } };
    });
  await checkStraight("Driving forward", kinematics.radPerForwardM, ["Forward", "Backward"], REDO_MOTORS);
  if (!kinematics.isHolonomic) return;
  const fix = "Seen from above, the top rollers of the four wheels must form an X.";
  await checkStraight("Driving left", kinematics.radPerLeftM, ["To its left", "To its right"], fix);
}

/** Runs each wheel the way of its sign, and says how far the gyro and the wheels think that the robot has turned. */
async function move({ student, wiring }: Checkup, kinematics: Kinematics, wheelSigns: Float64Array) {
  const wheels = wiring.config.drive.motors.map((name) => {
    const motor = { ...wiring.config.definitions[name] as MotorDefinition, ...wiring.found.get(name) };
    return {
      port: motor.port,
      sign: motor.inverted ? -1 : 1,
      radPerSPerUnit: radPerSecondPerUnit(motor.ticksToRad),
    };
  });
  const first = await student.reading();
  wheels.forEach(({ port, sign, radPerSPerUnit }, wheel) => {
    const speedUnits = Math.round(SPEED_UNITS * wheels[0].radPerSPerUnit / radPerSPerUnit);
    const direction = sign * Math.sign(wheelSigns[wheel]);
    student.hardware.command({ type: "nudge", port, speedUnits: direction * speedUnits, seconds: MOVE_S });
  });
  const last = (await student.watch(MOVE_S + COMING_TO_REST_S)).at(-1)!;
  const wheelsRad = wheels.reduce((sum, { port, sign, radPerSPerUnit }, wheel) => {
    const counts = sign * ticksBetween(first, last, port) * COUNTS_PER_MOTOR_TICK;
    return sum + counts / SAMPLES_PER_SECOND * radPerSPerUnit * kinematics.turnRadPerRad[wheel];
  }, 0);
  return {
    gyroDeg: Math.round(last.headingDeg! - first.headingDeg!),
    wheelsDeg: Math.round(wheelsRad * 180 / Math.PI),
  };
}
