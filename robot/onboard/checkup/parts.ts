/** In the order in which a checkup does them. */
export const CHECKUP_PARTS = ["sensors", "motors", "servos", "gyro", "drive"] as const;

export type CheckupPart = typeof CHECKUP_PARTS[number];
