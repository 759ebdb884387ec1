// What a team most likely did wrong, from what its wheels do.
import type { MotorDefinition, RobotConfig } from "../../config/types.ts";
import type { WrongWheels } from "../../control/turn_fit.ts";
import { MissionError } from "../errors.ts";

const CHECKUP = "`raccoon checkup` finds the right ports and directions, and writes them down.";
/** In line with the text after "Fix:". */
const NEXT_LINE = "\n       ";

/** The formatter is made late, because the first one takes some tens of milliseconds. */
function listOf(items: string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

export function wrongDirectionError(config: RobotConfig, wrong: WrongWheels): MissionError {
  const names = config.drive.motors.filter((_, wheel) => wrong >> wheel & 1);
  if (names.length === config.drive.motors.length) return mirroredError(config);
  const changes = names.map((name) =>
    `\`inverted: ${!(config.definitions[name] as MotorDefinition).inverted}\` for ${name}`
  );
  const wheels = config.drive.motors.map((_, wheel) => wheel).filter((wheel) => wrong >> wheel & 1);
  // Even wheels are on the left.
  const maySwap = wheels.length === 2 && (wheels[0] + wheels[1]) % 2 === 1;
  const cause = names.length === 1
    ? `${names[0]} turns the wrong way: its \`inverted\` is probably wrong`
    : `${listOf(names)} turn the robot the wrong way: ${
      maySwap ? "they are probably swapped" : "their `inverted` is probably wrong"
    }`;
  return new MissionError(cause, {
    at: placeOf(config, names[0], "inverted"),
    why: "The gyro and the wheels disagree about which way the robot turns.",
    fix: `${maySwap ? "Exchange their ports. If those are right, set" : "Set"} ${
      listOf(changes)
    }.${NEXT_LINE}${CHECKUP}`,
  });
}

/** The gyro cannot tell these two mistakes apart, but whoever saw the robot drive can. */
function mirroredError(config: RobotConfig): MissionError {
  const other = config.board?.motorPolarity === "kipr" ? "raccoon" : "kipr";
  return new MissionError(
    "The robot turns the wrong way: its sides are swapped, or its motors' polarity is wrong",
    {
      at: placeOf(config, config.drive.motors[0], "port"),
      why: "When the wheels turn the robot left, the gyro measures a turn to the right.",
      fix: [
        "If driveForward moves the robot forward, its left and right motors are swapped: exchange them.",
        `If it moves backward, every motor is reversed: write \`motor_polarity: ${other}\` next to shutdown_in.`,
        CHECKUP,
      ].join(NEXT_LINE),
    },
  );
}

export function silentMotorsError(config: RobotConfig, ports: number[]): MissionError {
  const names = ports.map((port) =>
    Object.keys(config.definitions).find((name) => {
      const definition = config.definitions[name];
      return definition.type === "Motor" && definition.port === port;
    })
  );
  const motors = listOf(ports.map((port, index) => `${names[index] ?? "The motor"} on port ${port}`));
  const [verb, subject] = ports.length === 1 ? ["does", "it is"] : ["do", "they are"];
  return new MissionError(`${motors} ${verb} not turn: ${subject} probably unplugged`, {
    at: names[0] === undefined ? undefined : placeOf(config, names[0], "port"),
    why: "A motor that gets power counts nothing only if it is unplugged, on another port, or jammed.",
    fix: `Check the plug and its port.${NEXT_LINE}${CHECKUP}`,
  });
}

function placeOf({ locations }: RobotConfig, name: string, key: string): RobotConfig["locations"][string] {
  return locations[`definitions.${name}.${key}`] ?? locations[`definitions.${name}`];
}
