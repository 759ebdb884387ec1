/** The Wombat's four separate rows of ports, each numbered from 0. */
export const HIGHEST_PORT = { motor: 3, servo: 3, digital: 10, analog: 5 } as const;

export type PortKind = keyof typeof HIGHEST_PORT;

/** The keys of `kinematics` that name the drive's motors, in the order of `DriveConfig.motors`. */
export const MOTOR_KEYS = {
  differential: ["left_motor", "right_motor"],
  mecanum: ["front_left_motor", "front_right_motor", "back_left_motor", "back_right_motor"],
} as const;

/** How often KIPR's firmware samples each motor's back-EMF. */
export const SAMPLES_PER_SECOND = 238;

/** The angles to which a servo's commands are held. Real robots use -30° to 218°, beyond the nominal 0° to 180°. */
export const SERVO_RANGE_DEG = { least: -40, most: 230 } as const;
const KIPR_SERVO_STEPS = 2047;

/** A warning about a servo angle that is out of range, with `what` as its subject. */
export function servoRangeWarning(
  what: string,
  degrees: number,
): { message: string; fix: string } | undefined {
  const { least, most } = SERVO_RANGE_DEG;
  if (!(degrees < least || degrees > most)) return undefined;
  const converted = degrees > most && degrees <= KIPR_SERVO_STEPS
    ? ` If ${degrees} is a position from KIPR's own programs, write ${
      Math.round(degrees * 180 / KIPR_SERVO_STEPS)
    }.`
    : "";
  return {
    message: `${what} is ${degrees}°, but a servo stops at ${degrees < least ? least : most}°`,
    fix: `Give the angle in degrees, usually from 0 to 180.${converted}`,
  };
}
