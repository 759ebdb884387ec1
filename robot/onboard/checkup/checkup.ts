// Leads a student through every device of a robot, and finds the port and the direction of each.
import type { RobotConfig } from "../../config/types.ts";
import { failed } from "../doctor.ts";
import { checkBoard } from "./board.ts";
import { checkDrive, checkGyro } from "./floor.ts";
import { checkMotors } from "./motors.ts";
import { CHECKUP_PARTS, type CheckupPart } from "./parts.ts";
import { checkSensors } from "./sensors.ts";
import { checkServos } from "./servos.ts";
import type { Checkup } from "./steps.ts";

const CHECKS: Record<CheckupPart, (checkup: Checkup) => Promise<void>> = {
  sensors: checkSensors,
  async motors(checkup) {
    await checkMotors(checkup);
    await checkBoard(checkup);
  },
  servos: checkServos,
  gyro: checkGyro,
  drive: checkDrive,
};

export async function runParts(checkup: Checkup, parts: readonly CheckupPart[]): Promise<void> {
  const { wiring, record } = checkup;
  const isWheelMissing = ({ drive }: RobotConfig): boolean =>
    parts.includes("motors") && drive.motors.some((name) => !wiring.found.has(name));
  for (const part of CHECKUP_PARTS.filter((part) => parts.includes(part))) {
    if (part !== "drive" || !isWheelMissing(wiring.config)) await CHECKS[part](checkup);
    else record({ name: "Driving", ...failed("left out, since a wheel was not found") });
  }
}
