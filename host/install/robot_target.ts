import { dirname, join } from "node:path";

export const ROBOT_TARGET = "aarch64-unknown-linux-gnu";

/** Where the robot's Denkit lies beside a program that cannot carry it, as a signed one for macOS. */
export function robotFileBeside(program: string): string {
  return join(dirname(program), `denkit-${ROBOT_TARGET}`);
}
