import type { SeriesGroup } from "../../../robot/record/trace/series.ts";
import type { Trace } from "../../../robot/record/trace/trace.ts";

const inGroup = (group: SeriesGroup) => ({ series }: Trace) =>
  series.filter((each) => each.group === group).map(({ name }) => name);

const ofWheels = ({ header }: Trace, ...parts: string[]) =>
  header.config.drive.motors.flatMap((motor) => parts.map((part) => `${motor}.${part}`));

const lineSensors = ({ header: { config: { definitions } } }: Trace) =>
  Object.keys(definitions).filter((name) => definitions[name].type === "IRSensor");

/** Sets of signals that answer a usual question. */
export const PRESETS: Record<string, (run: Trace) => string[]> = {
  "Overview": (run) => [...lineSensors(run), ...ofWheels(run, "speed")],
  "Sensors": inGroup("sensors"),
  "Wheels: goal and speed": (run) => ofWheels(run, "speed", "goal"),
  "Control errors": (run) => inGroup("errors")(run).filter((name) => /^(drive|odometry)\./.test(name)),
  "Score": inGroup("score"),
  "Servos": inGroup("servos"),
  "Gyro and accelerometer": inGroup("imu"),
};
