import type { MotionController } from "./chassis.ts";

/** Runs controllers one after the other. Each is made when the one before it is complete. */
export class Phases implements MotionController {
  private current: MotionController | void;

  constructor(private readonly phases: Iterator<MotionController, void>) {
    this.current = phases.next().value;
  }

  update(dtS: number): boolean {
    while (this.current?.update(dtS)) this.current = this.phases.next().value;
    return !this.current;
  }
}

/** A controller like `motion` that is also complete once `isOver` says so. */
export function endingWhen(isOver: () => boolean, motion: MotionController): MotionController {
  return { update: (dtS) => isOver() || motion.update(dtS) };
}

/** A controller from a generator that commands the drive and then yields, once a tick. */
export function tickByTick(ticks: Iterator<void, void>): MotionController {
  return { update: () => ticks.next().done === true };
}
