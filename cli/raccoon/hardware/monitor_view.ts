import type { Definition } from "../../../robot/config/types.ts";
import { toDegrees } from "../../../robot/control/angles.ts";
import { ACCEL_RAW_PER_G, BUTTON_PORT, GYRO_RAW_PER_RAD_S } from "../../../robot/io/robot_io.ts";
import { ticksBetween } from "../../../robot/onboard/supervisor/manual_session.ts";
import { pulseToDegrees } from "../../../robot/runtime/servos.ts";
import type { Reading } from "../../../robot/onboard/supervisor/messages.ts";

const BAR_WIDTH = 20;
const MOST_NAME_CHARACTERS = 24;

/** What `monitor --json` prints. Motors count as they would with `inverted: false`. */
export interface PortValues {
  motors: { ticks: number; ticksPerS: number; powerPercent: number }[];
  /** Null while a servo is relaxed. */
  servoDegrees: (number | null)[];
  analog: number[];
  digital: boolean[];
  button: boolean;
  gyroDps: number[];
  accelG: number[];
  headingDeg: number | null;
  batteryV: number;
}

const rounded = (value: number, digits = 0): number => Number(value.toFixed(digits)) + 0;

/** Ticks count from `first`, and speeds from `earlier`. */
export function portValues(now: Reading, earlier: Reading, first: Reading): PortValues {
  const isPressed = (port: number): boolean => (now.digitalBits >> port & 1) === 1;
  return {
    motors: now.powerPercent.map((powerPercent, port) => ({
      ticks: rounded(ticksBetween(first, now, port)),
      ticksPerS: rounded(ticksBetween(earlier, now, port) / (now.timeS - earlier.timeS) || 0),
      powerPercent,
    })),
    servoDegrees: now.servoPulsesUs.map((pulseUs) => pulseUs === 0 ? null : pulseToDegrees(pulseUs)),
    analog: now.analog,
    digital: Array.from({ length: BUTTON_PORT }, (_, port) => isPressed(port)),
    button: isPressed(BUTTON_PORT),
    gyroDps: now.gyroRaw.map((raw) => rounded(toDegrees(raw / GYRO_RAW_PER_RAD_S), 1)),
    accelG: now.accelRaw.map((raw) => rounded(raw / ACCEL_RAW_PER_G, 2)),
    headingDeg: now.headingDeg === null ? null : rounded(now.headingDeg, 1),
    batteryV: rounded(now.batteryMv / 1000, 2),
  };
}

/** Fits 80 by 24 characters. The motors' rows come first and the servos' next, and `selected` counts them. */
export function monitorLines(
  values: PortValues,
  definitions: Record<string, Definition>,
  selected = -1,
): string[] {
  const namesOf = (types: RegExp, port: number): string[] =>
    Object.entries(definitions).filter(([, each]) =>
      types.test(each.type) && "port" in each && each.port === port
    )
      .map(([name]) => name);
  const row = (kind: string, types: RegExp, port: number, text: string): string =>
    `${kind.padEnd(6)} ${port}  ${
      (namesOf(types, port)[0] ?? "").slice(0, MOST_NAME_CHARACTERS).padEnd(MOST_NAME_CHARACTERS)
    } ${text}`;
  const right = (value: number, width: number, digits = 0): string => value.toFixed(digits).padStart(width);
  const axes = (vector: number[], digits: number): string =>
    vector.map((value, axis) => `${"xyz"[axis]} ${right(value, 7, digits)}`).join("   ");
  const closed = values.digital.flatMap((isPressed, port) => isPressed ? namesOf(/Digital/, port) : []);
  const heading = values.headingDeg === null
    ? "keep the robot still"
    : `${values.headingDeg.toFixed(1)}°, left is positive`;
  return [
    ...values.motors.map(({ ticks, ticksPerS, powerPercent }, port) =>
      row(
        "Motor",
        /Motor/,
        port,
        `${right(ticks, 7)} ticks ${right(ticksPerS, 6)} /s   power ${right(powerPercent, 4)} %`,
      )
    ),
    ...values.servoDegrees.map((degrees, port) =>
      row("Servo", /Servo/, port, degrees === null ? "relaxed" : `${right(degrees, 7, 1)}°`)
    ),
    ...values.analog.map((value, port) =>
      row(
        "Analog",
        /Analog|IR|ET/,
        port,
        `${right(value, 7)} ${"#".repeat(value / 4095 * BAR_WIDTH).padEnd(BAR_WIDTH, ".")}`,
      )
    ),
    `Digital   ${values.digital.map((isPressed, port) => isPressed ? `[${port}]` : ` ${port} `).join("")}  ${
      closed.join(" ")
    }`,
    `Button    ${values.button ? "pressed" : "released"}`,
    `Gyro      ${axes(values.gyroDps, 1)} °/s`,
    `Accel     ${axes(values.accelG, 2)} g`,
    `Heading   ${heading}`,
    `Battery   ${values.batteryV.toFixed(2)} V`,
  ].map((line, index) => `${index === selected ? ">" : " "} ${line}`.trimEnd());
}
