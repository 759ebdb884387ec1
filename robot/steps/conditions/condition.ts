import { checkFunction, checkInstance, checkMethod, checkNumber, show } from "../../runtime/arguments.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Preflight, Step } from "../../runtime/step.ts";
import { warnOfExtraArguments } from "../../runtime/slips.ts";

/** One run of a condition. It is called once a tick, and says whether the condition holds. */
export type Watch = () => boolean;

/**
 * Says when a move or a wait ends. Extend it and write `check`, and `start` if it has state to set up.
 *
 * @example
 * ```ts
 * class LateInMatch extends StopCondition {
 *   check(robot: Robot) {
 *     return robot.clock.matchS > 100;
 *   }
 * }
 * ```
 */
export abstract class StopCondition {
  /** Called each time the condition comes into force. */
  start(_robot: Robot): void {}

  /** Called once a tick. True ends the step. */
  abstract check(robot: Robot): boolean;

  /** What the condition is called in logs and reports. */
  describe(): string {
    return this.constructor.name || "condition";
  }

  /** Throws if the condition cannot work on this robot. `step` is the one that it belongs to. */
  preflight(_context: Preflight, _step: Step): void {
    checkMethod(this, "check");
  }

  /** Starts a run of the condition. */
  watch(robot: Robot): Watch {
    this.start(robot);
    return () => checkAnswer(this, this.check(robot));
  }

  /** Holds when either holds. Both start together. */
  or(other: StopCondition): StopCondition {
    warnOfExtraArguments(".or()", arguments.length, 1, "Write a.or(b).or(c).");
    return new CombinedCondition("or", this, other);
  }

  /** Holds when both hold in the same tick. Both start together. */
  and(other: StopCondition): StopCondition {
    warnOfExtraArguments(".and()", arguments.length, 1, "Write a.and(b).and(c).");
    return new CombinedCondition("and", this, other);
  }

  /** Waits for this condition, then starts `other` from there and waits for that. */
  andThen(other: StopCondition): StopCondition {
    warnOfExtraArguments(".andThen()", arguments.length, 1, "Write a.andThen(b).andThen(c).");
    return new CombinedCondition("andThen", this, other);
  }

  /** Refuses Python's operators, which would quietly make a number or a text of the condition. */
  valueOf(): never {
    throw new MissionError(`${this.describe()} cannot be joined with an operator`, {
      fix: "Write a.or(b) for a | b, a.and(b) for a & b, and a.andThen(b) for a + b or a > b.",
    });
  }
}

/** A condition whose state lives in its runs, so that one object can be used in many places at once. */
export abstract class StatelessCondition extends StopCondition {
  /** Only for a step of the user's that calls `start` and `check` itself. */
  private started: Watch | undefined;

  abstract override watch(robot: Robot): Watch;

  override start(robot: Robot): void {
    this.started = this.watch(robot);
  }

  check(robot: Robot): boolean {
    return (this.started ??= this.watch(robot))();
  }
}

export class CombinedCondition extends StatelessCondition {
  constructor(
    readonly operator: "or" | "and" | "andThen",
    readonly first: StopCondition,
    readonly second: StopCondition,
  ) {
    super();
    checkCondition(`The argument of .${operator}()`, second);
  }

  override describe(): string {
    return `${this.first.describe()}.${this.operator}(${this.second.describe()})`;
  }

  override preflight(context: Preflight, step: Step): void {
    this.first.preflight(context, step);
    this.second.preflight(context, step);
  }

  watch(robot: Robot): Watch {
    const first = this.first.watch(robot);
    if (this.operator === "andThen") {
      let next: Watch | undefined;
      return () => {
        if (next) return next();
        if (first()) next = this.second.watch(robot);
        return false;
      };
    }
    const second = this.second.watch(robot);
    if (this.operator === "or") return () => first() || second();
    if (robot.drive.movesLikePython) return () => first() && second();
    // The second is asked even while the first does not hold, or one with stages would miss its first stage.
    return () => {
      const firstHolds = first();
      return second() && firstHolds;
    };
  }
}

class DefinedCondition extends StatelessCondition {
  constructor(
    private readonly label: string,
    readonly watch: (robot: Robot) => Watch,
    preflight?: StopCondition["preflight"],
  ) {
    super();
    if (preflight) this.preflight = preflight;
  }

  override describe(): string {
    return this.label;
  }
}

/** Makes a condition from a function that starts a run of it. */
export function defineCondition(
  label: string,
  watch: (robot: Robot) => Watch,
  preflight?: StopCondition["preflight"],
): StopCondition {
  return new DefinedCondition(label, watch, preflight);
}

export function checkCondition(what: string, value: unknown): StopCondition {
  if (typeof value === "function") {
    throw new MissionError(`${what} must be a stop condition, but is ${show(value)}`, {
      fix: "Call it, or wrap a function of your own in custom(…).",
    });
  }
  if (typeof value === "boolean") {
    throw new MissionError(`${what} must be a stop condition, but is ${value}`, {
      why: "A comparison or a ! is worked out once, as the mission is built, and not while the robot moves.",
      fix:
        "Take the opposite condition, such as onWhite for !onBlack, or write custom(() => sensor.read() > 2000).",
    });
  }
  return checkInstance(what, value, StopCondition, "a stop condition");
}

function checkAnswer(condition: StopCondition, answer: unknown): boolean {
  if (answer instanceof StopCondition) {
    throw new MissionError(
      `${condition.describe()} must return true or false, but returned ${answer.describe()}`,
      {
        fix: "Give that condition as it is, without a function around it.",
      },
    );
  }
  if (!(answer instanceof Promise)) return Boolean(answer);
  throw new MissionError(`${condition.describe()} must answer at once, but returned a promise`, {
    fix: "Remove the async.",
  });
}

/**
 * Holds when a function of yours returns true. It is called once a tick.
 *
 * @example
 * ```ts
 * driveForward(80).until(custom((robot) => robot.clock.matchS > 110));
 * ```
 */
export function custom(check: (robot: Robot) => boolean): StopCondition {
  checkFunction("custom: the check", check);
  const condition = defineCondition(
    `custom(${check.name})`,
    (robot) => () => checkAnswer(condition, check(robot)),
  );
  return condition;
}

/**
 * Holds once this many seconds have passed.
 *
 * @example
 * ```ts
 * driveForward().until(onBlack(Defs.front.right).or(afterSeconds(3)));
 * ```
 */
export function afterSeconds(seconds: number): StopCondition {
  checkNumber("afterSeconds: the time", seconds, { min: 0 });
  return defineCondition(`afterSeconds(${show(seconds)})`, ({ clock }) => {
    const endS = clock.nowS + seconds;
    return () => clock.hasReached(endS);
  });
}
