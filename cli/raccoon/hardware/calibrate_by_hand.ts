// `calibrate ticks` and `calibrate gyro`: a person turns something, and the board counts.
import { printWarning, UserError } from "../../../host/base/errors.ts";
import { writeCalibration } from "../../../robot/config/calibration_file.ts";
import { editProject } from "../../../robot/config/edit.ts";
import type { MotorDefinition } from "../../../robot/config/types.ts";
import {
  doubtAboutTrials,
  doubtAboutTurn,
  gyroScaleFromTurns,
  ticksToRadFromTurns,
} from "../../../robot/control/hand_measurement.ts";
import { COUNTS_PER_MOTOR_TICK } from "../../../robot/control/motor_scale.ts";
import { BUTTON_PORT } from "../../../robot/io/robot_io.ts";
import { boardSettingsOf, GYRO_SCALE } from "../../../robot/wombat/wombat_io.ts";
import { openProject } from "../../../robot/project/open.ts";
import { ManualSession } from "../../../robot/onboard/supervisor/manual_session.ts";
import type { Reading } from "../../../robot/onboard/supervisor/messages.ts";
import { counted, hasTerminal } from "../terminal.ts";
import { chooseDefinitions } from "./choose.ts";
import { Keys } from "./keys.ts";

export interface TurnOptions {
  turns: number;
  button?: boolean;
}

/** Asks a person to do something, and waits for Enter or the robot's button. */
class Helper {
  private readonly keys = hasTerminal() ? new Keys() : undefined;

  static check({ button }: TurnOptions): void {
    if (button || hasTerminal()) return;
    throw new UserError("This needs someone at the robot, and there is no terminal to ask in", {
      fix: "Add --button, and answer with the robot's button.",
    });
  }

  constructor(private readonly session: ManualSession) {}

  async ask(task: string): Promise<Reading> {
    const isPressed = ({ digitalBits }: Reading): boolean => digitalBits >> BUTTON_PORT === 1;
    await this.session.reading((reading) => !isPressed(reading));
    this.keys?.take();
    console.error(`${task}, then press ${this.keys ? "Enter or " : ""}the robot's button.`);
    return await this.session.reading((reading) =>
      isPressed(reading) || !!this.keys?.take().includes("enter")
    );
  }

  [Symbol.dispose](): void {
    this.keys?.[Symbol.dispose]();
  }
}

export async function calibrateTicks(
  names: string[],
  options: TurnOptions & { trials: number },
): Promise<void> {
  const { root, config } = await openProject();
  const motors = chooseDefinitions(config, "Motor", names.length > 0 ? names : config.drive.motors);
  Helper.check(options);
  await using session = await ManualSession.open(boardSettingsOf(config));
  using helper = new Helper(session);
  for (const [name, motor] of motors) {
    const counts = await measureWheel(helper, name, motor, options);
    const ticksToRad = ticksToRadFromTurns(motor.ticksToRad, counts);
    // Each wheel at once, so that stopping halfway loses nothing.
    editProject(root, (edit) => edit.set(["definitions", name, "calibration", "ticks_to_rad"], ticksToRad));
    console.log(
      `${name}: ticks_to_rad is now ${ticksToRad}${motor.calibrated ? `, and was ${motor.ticksToRad}` : ""}`,
    );
    if (counts[0] < 0 === motor.inverted) continue;
    printWarning({
      message: `${name} counts as if it had been turned backward`,
      fix: `If you did turn it forward, set its inverted to ${!motor.inverted}.`,
    });
  }
}

/** The counts for one turn, from each trial. What cannot be right is asked for again. */
async function measureWheel(
  helper: Helper,
  name: string,
  { port }: MotorDefinition,
  { turns, trials }: TurnOptions & { trials: number },
): Promise<number[]> {
  const counts: number[] = [];
  while (counts.length < trials) {
    const before = await helper.ask(
      `${name}, trial ${counts.length + 1} of ${trials}: line up a mark on the wheel`,
    );
    const after = await helper.ask(`Turn it forward by exactly ${counted(turns, "turn")}`);
    const count = (after.counters[port] - before.counters[port] | 0) / turns;
    const doubt = doubtAboutTurn(count);
    console.error(doubt ?? `${Math.round(Math.abs(count) / COUNTS_PER_MOTOR_TICK)} ticks for a turn.`);
    if (doubt) continue;
    const disagreement = doubtAboutTrials([...counts, count]);
    if (disagreement) console.error(`${disagreement} This wheel starts over.`);
    if (disagreement) counts.length = 0;
    else counts.push(count);
  }
  return counts;
}

export async function calibrateGyro(options: TurnOptions): Promise<void> {
  const { root } = await openProject();
  Helper.check(options);
  await using session = await ManualSession.open({});
  using helper = new Helper(session);
  console.error("Leave the robot still for a second.");
  await session.reading(({ headingDeg }) => headingDeg !== null);
  while (true) {
    const before = await helper.ask("Set the robot against a straight edge");
    const after = await helper.ask(
      `Turn it left by ${counted(options.turns, "full turn")}, back against the edge`,
    );
    const turnedDeg = after.headingDeg! - before.headingDeg!;
    const scale = gyroScaleFromTurns(options.turns, turnedDeg);
    const measured = `The gyro measured ${turnedDeg.toFixed(1)}° for ${360 * options.turns}°`;
    if (scale !== undefined) {
      writeCalibration(root, GYRO_SCALE.section, GYRO_SCALE.key, { [GYRO_SCALE.field]: scale });
      return console.log(`${measured}. Its scale is now ${scale}.`);
    }
    console.error(
      `${measured}, which cannot be right. Turn counter-clockwise, seen from above, and count again.`,
    );
  }
}
