import { runningRobot } from "./active_robot.ts";
import { MissionError } from "./errors.ts";
import type { Robot } from "./robot.ts";

/** How a stack names a place in a project's code, which is evaluated. */
const PROJECT_FRAME = /<anonymous>:\d+:\d+/;

/** What ends each robot's run, even where its code catches the error. */
export const onExit: WeakMap<Robot, (error: MissionError) => void> = new WeakMap();

let isRefusing = false;

/** From now on, a project's code that would end this process fails in its place, and the run ends with that error. */
export function refuseExits(): void {
  if (isRefusing) return;
  isRefusing = true;
  for (const owner of [Deno, process] as { exit(code?: number): never }[]) {
    const exit = owner.exit.bind(owner);
    owner.exit = (code) => {
      const error = exitedError();
      if (!PROJECT_FRAME.test(error.stack!)) return exit(code);
      onExit.get(runningRobot()!)?.(error);
      throw error;
    };
  }
}

export function exitedError(): MissionError {
  return new MissionError("The mission's code ended the program, so the robot was stopped", {
    fix: "Leave out Deno.exit() and process.exit(). To end a match early, throw an error.",
  });
}
