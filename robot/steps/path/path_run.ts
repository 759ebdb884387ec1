import { type MotionController, startHeadingRad } from "../../control/chassis.ts";
import { type CurveCaps, endOfPieces } from "../../control/curve.ts";
import { CurveMotion } from "../../control/curve_motion.ts";
import type { Pose } from "../../control/pose.ts";
import { TurnMotion } from "../../control/turn_motion.ts";
import { expandResources } from "../../runtime/resources.ts";
import type { Robot } from "../../runtime/robot.ts";
import { checkStep, CompositeStep, type Step, type StepRun, TASK_END } from "../../runtime/step.ts";
import type { Task } from "../../runtime/task.ts";
import { setFirstSettings } from "../../runtime/variant.ts";
import { Defer } from "../flow/user_code.ts";
import { LineFollower } from "../line/follower.ts";
import { requireDistanceCalibration, StraightMove } from "../motion/drive.ts";
import { HeadingReferenceService } from "../motion/heading_reference.ts";
import { MotionStep } from "../motion/motion_step.ts";
import { drives, type Item, toItems } from "./items.ts";
import { isSameDirection, isTurn, openPiece } from "./legs.ts";
import { type PathSettings, planStretch, type Stretch } from "./planner.ts";

/** A blocked leg of known length is given up after this long, and the path goes on with the next. */
const LEG_STALL_LIMIT_S = 4;
const MOST_NAMED_LEGS = 4;

/** One stretch of a path, as the step that the run report shows. It is made for one run. */
class StretchMove extends MotionStep {
  isComplete = false;
  private motion: MotionController | undefined;

  constructor(
    private readonly label: string,
    private readonly stretch: Stretch,
    private readonly start: Pose,
    private readonly caps: CurveCaps | undefined,
    stallLimitS: number,
  ) {
    super();
    setFirstSettings(this, { stallLimitS });
  }

  get legIndex(): number {
    return this.motion instanceof CurveMotion ? this.motion.pieceIndex : 0;
  }

  override describe(): string {
    return this.label;
  }

  override onStart({ drive }: Robot): void {
    const { start, caps, stretch: { legs, onward } } = this;
    const pieces = legs.map(({ piece }) => piece);
    const angleRad = start.headingRad + pieces[0].turnRad - drive.estimate.pose.headingRad;
    const exitMps = onward && onward.speed * drive.motion[onward.axis].maxVelocity;
    this.motion = isTurn(pieces[0])
      ? new TurnMotion(drive, { angleRad, speed: pieces[0].speed })
      : new CurveMotion(drive, { pieces, start, exitMps, caps });
  }

  onUpdate(_robot: Robot, dtS: number): boolean {
    return this.isComplete = this.motion!.update(dtS);
  }
}

/** A step that first waits for the tasks that still have its hardware. */
class Queued extends CompositeStep {
  constructor(private readonly step: Step, private readonly earlier: readonly Task[]) {
    super([step]);
  }

  *executeStep({ scheduler }: Robot): StepRun {
    for (const task of this.earlier) {
      scheduler.watch(task);
      while (!task.ending) yield TASK_END;
    }
    yield this.step;
  }
}

/** One run of a path. Each stretch is planned when the robot gets to it. */
export class PathRun {
  private readonly items: Item[];
  /** The branches that run beside the path. */
  private besides: Task[] = [];
  /** Where the last stretch was meant to end. */
  private planned: Pose | undefined;
  /** Those that `defer` steps have made, whose own `defer` steps are left to run by themselves. */
  private readonly deferred = new WeakSet<Item>();

  constructor(
    private readonly robot: Robot,
    items: readonly Item[],
    private readonly settings: PathSettings,
  ) {
    this.items = [...items];
  }

  *run(): StepRun {
    const { items, robot, settings } = this;
    const reference = robot.getService(HeadingReferenceService);
    while (items.length > 0) {
      const start = this.nextStart();
      const stretch = items[0].kind === "known" && planStretch(items, {
        headingRad: start.headingRad,
        toOdometryRad: (headingDeg) => reference.toOdometryRad(headingDeg),
        trimOf: (step) => step.trim(robot),
      }, settings);
      if (stretch) yield* this.drive(stretch, start.copy(stretch.startRad));
      else yield* this.runItem(items.shift()!);
    }
    yield* this.awaitBesides(this.besides);
  }

  private nextStart(): Pose {
    const { planned, settings: { keeps }, robot: { drive } } = this;
    if (planned && keeps === "pose") return planned;
    return drive.estimate.pose.copy(planned && keeps ? planned.headingRad : startHeadingRad(drive));
  }

  private *drive(stretch: Stretch, start: Pose): StepRun {
    const { items, robot } = this;
    const { legs } = stretch;
    const steps = items.slice(0, legs.at(-1)!.nextItem).filter(({ kind }) => kind === "known").map((
      { step },
    ) => step);
    const names = steps.slice(0, MOST_NAMED_LEGS).map((step) => step.describe()).join(", ");
    const label = steps.length > MOST_NAMED_LEGS
      ? `${names} and ${steps.length - MOST_NAMED_LEGS} more`
      : names;
    if (steps.some((step) => step instanceof StraightMove)) requireDistanceCalibration(robot, label);
    const stallLimitS = Math.min(LEG_STALL_LIMIT_S, robot.drive.stallLimitS);
    const move = new StretchMove(label, stretch, start, this.settings.caps, stallLimitS);
    // Reports point at the line that made the first leg.
    const task = robot.scheduler.spawn(Object.assign(move, { callSite: steps[0].callSite }));
    let passed = 0;
    const passUpTo = (end: number): void => {
      for (; passed < end; passed++) {
        if (items[passed].kind === "beside") this.startBeside(items[passed].step);
      }
    };
    while (!task.ending) {
      passUpTo(legs[move.legIndex].firstItem);
      this.rethrowBesides();
      if (!task.ending) yield () => legs[move.legIndex].firstItem > passed;
    }
    task.rethrow();
    passUpTo(Math.max(1, legs[move.isComplete ? legs.length - 1 : move.legIndex].nextItem));
    items.splice(0, passed);
    this.planned = move.isComplete ? endOfPieces(start, legs.map(({ piece }) => piece)) : undefined;
  }

  private *runItem(item: Item): StepRun {
    const { robot, items, planned } = this;
    let { step } = item;
    if (item.kind === "beside") return this.startBeside(step);
    if (step instanceof Defer && !this.deferred.has(item)) {
      const made = checkStep("What defer's function returns", step.factory(robot));
      const madeItems = toItems(made, this.settings.splits ?? false);
      for (const each of madeItems) {
        if (each.kind === "known") each.step.preflight(robot.preflight);
        this.deferred.add(each);
      }
      return void items.unshift(...madeItems);
    }
    yield* this.awaitBesides(drives(step) ? this.besidesSharingWith(step) : this.besides);
    const onward = openPiece(items.find(({ kind }) => kind !== "beside")?.step);
    if (step instanceof LineFollower && onward && isSameDirection(step.directionRad, onward.directionRad)) {
      step = step.withoutBraking();
    }
    const { driverCount } = robot.drive;
    const task = robot.scheduler.spawn(step);
    while (!task.ending) {
      this.rethrowBesides();
      yield TASK_END;
    }
    task.rethrow();
    const { pose } = robot.odometry;
    if (step instanceof StraightMove && step.options.heading === undefined) {
      this.planned = planned && pose.copy(planned.headingRad);
    } else if (robot.drive.driverCount !== driverCount) this.planned = undefined;
  }

  private startBeside(step: Step): void {
    this.rethrowBesides();
    this.besides = this.besides.filter((task) => !task.ending);
    const earlier = this.besidesSharingWith(step);
    this.besides.push(this.robot.scheduler.spawn(earlier.length > 0 ? new Queued(step, earlier) : step));
  }

  private besidesSharingWith(step: Step): Task[] {
    const wanted = expandResources(step.collectedResources());
    return this.besides.filter((task) =>
      expandResources(task.step.collectedResources()).some((each) => wanted.includes(each))
    );
  }

  private *awaitBesides(tasks: readonly Task[]): StepRun {
    this.rethrowBesides();
    while (tasks.some((task) => !task.ending)) {
      yield TASK_END;
      this.rethrowBesides();
    }
  }

  private rethrowBesides(): void {
    for (const task of this.besides) task.rethrow();
  }
}
