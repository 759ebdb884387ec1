import type { Robot } from "../../runtime/robot.ts";
import type { StepRun } from "../../runtime/step.ts";
import type { UIScreen } from "../../runtime/screens/ui_screen.ts";

/** A part of a generator step that has a result: `const result = yield* part(robot)`. */
export type Procedure<Result = void> = StepRun extends Generator<infer Yielded>
  ? Generator<Yielded, Result, void>
  : never;

/** Shows one of the library's own screens from a generator step, and gives its result. */
export function* ask<Result>(robot: Robot, screen: UIScreen<Result>): Procedure<Result> {
  const open = robot.screens.open(screen, { isAwaited: true });
  const isAnswered = (): boolean => {
    open.handleEventsNow();
    return open.isOver;
  };
  while (!open.isOver) yield isAnswered;
  return open.result;
}

export function* pause({ clock }: Robot, seconds: number): Procedure {
  const endS = clock.nowS + seconds;
  while (!clock.hasReached(endS)) yield;
}
