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
