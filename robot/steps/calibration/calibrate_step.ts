import { activeRobot } from "../../runtime/active_robot.ts";
import { DEFAULT_IR_SET } from "../../runtime/calibration.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import { checkStep, type Step } from "../../runtime/step.ts";
import { nameArgumentsOrWarn } from "../../runtime/arguments.ts";
import { list } from "../../runtime/screens/widgets/fields.ts";
import { UIStep } from "../ui/ui_step.ts";
import { checkName } from "./ir_sets.ts";

type Fields = Record<string, unknown>;
type SetChoice = string | { setName?: string };

function setNameOf(caller: string, set: SetChoice | undefined): string {
  const { setName = DEFAULT_IR_SET } = nameArgumentsOrWarn<{ setName: string }>(caller, ["setName"], [set]);
  return checkName(`${caller}: the set`, setName);
}

/**
 * Reads and writes your own sections of the calibration file, from inside a running step.
 *
 * @example
 * ```ts
 * run(() => new CalibrationStore().store("drum", { empty: 210, full: 2900 }));
 * ```
 */
export class CalibrationStore {
  /** Keeps numbers, texts, booleans and lists of them. Fields that are not named stay as they are. */
  store(section: string, fields: Fields, set?: SetChoice): void {
    const key = setNameOf("store", set);
    const plain = JSON.parse(JSON.stringify(fields ?? null, (name, value) => {
      if (typeof value !== "number" || Number.isFinite(value)) return value;
      throw new MissionError(`The calibration "${section}" is not stored, because its ${name} is ${value}`);
    }));
    if (!(plain instanceof Object) || Array.isArray(plain)) {
      throw new MissionError(`The calibration "${section}" must be an object of named values`, {
        fix: "Write it as { value: … }.",
      });
    }
    activeRobot().calibration.store([{
      section: checkName("store: the section", section),
      key,
      fields: plain,
    }]);
  }

  load(section: string, set?: SetChoice): Fields | undefined {
    return structuredClone(activeRobot().calibration.data[section]?.[setNameOf("load", set)]);
  }

  hasData(section: string, set?: SetChoice): boolean {
    return this.load(section, set) !== undefined;
  }
}

export interface CalibrateStepOptions {
  storeSection?: string;
  /** The default is "default". */
  storeSet?: string;
  /** Run before each attempt. */
  setupSteps?: readonly Step[];
}

/** Yes or no, perhaps with the data as the operator has corrected it. */
export type Confirmation<Data> = boolean | readonly [confirmed: boolean, data: Data] | {
  confirmed: boolean;
  data?: Data;
};

/**
 * A calibration of your own. It runs the setup steps, `collect` and `confirm` until the operator agrees, then
 * `apply`, and stores the data. Under `--no-calibrate` it applies the stored data, if there is any.
 *
 * @example
 * ```ts
 * class CalibrateGrip extends CalibrateStep<{ closed: number }> {
 *   collect() {
 *     return { closed: Defs.front.left.read() };
 *   }
 *   apply(robot: Robot, data: { closed: number }) {
 *     robot.log.info(`Closed reads ${data.closed}`);
 *   }
 * }
 * new CalibrateGrip("grip", { setupSteps: [Defs.claw_servo.closed()] });
 * ```
 */
export abstract class CalibrateStep<Data = Fields> extends UIStep {
  readonly storeSection: string;
  readonly storeSet: string;
  readonly setupSteps: readonly Step[];

  constructor(storeSection: string, options?: CalibrateStepOptions);
  constructor(options: CalibrateStepOptions);
  constructor(...args: unknown[]) {
    super();
    const name = new.target.name;
    const { storeSection, storeSet = DEFAULT_IR_SET, setupSteps } = nameArgumentsOrWarn<CalibrateStepOptions>(
      name,
      ["storeSection", "storeSet", "setupSteps"],
      args,
    );
    this.storeSection = checkName(`${name}: the storeSection`, storeSection);
    this.storeSet = checkName(`${name}: the storeSet`, storeSet);
    this.setupSteps = list(setupSteps, `${name}: setupSteps`).map((step) =>
      checkStep(`${name}: a setup step`, step)
    );
  }

  /** Takes the measurement. Null starts another attempt. */
  abstract collect(robot: Robot): Data | null | Promise<Data | null>;

  /** Puts the data to use. */
  abstract apply(robot: Robot, data: Data): unknown;

  /** Override it as `confirm(robot, data)` to judge the data on a screen of your own. With a text, it asks that. */
  // deno-lint-ignore no-explicit-any
  override confirm(robotOrText: Robot | string, data?: Data | object): Promise<any> {
    if (typeof robotOrText === "string") return super.confirm(robotOrText, data as object);
    const lines = Object.entries(this.serialize(data as Data)).map(([key, value]) =>
      `${key}: ${JSON.stringify(value)}`
    );
    return super.confirm(lines.join("\n"), {
      title: this.storeSection,
      yesLabel: "Use this",
      noLabel: "Try again",
    });
  }

  /** The data as the file holds it: an object of numbers, texts, booleans and lists. */
  serialize(data: Data): Fields {
    return (data instanceof Object && !Array.isArray(data) ? data : { _value: data }) as Fields;
  }

  deserialize(fields: Fields): Data {
    return ("_value" in fields ? fields._value : fields) as Data;
  }

  override childSteps(): readonly Step[] {
    return this.setupSteps;
  }

  async executeStep(robot: Robot): Promise<void> {
    const store = new CalibrationStore();
    const stored = robot.flags.noCalibrate && store.load(this.storeSection, this.storeSet);
    if (stored) return void await this.hook("apply")(robot, this.hook("deserialize")(stored));
    while (true) {
      for (const step of this.setupSteps) await step.runStep(robot);
      const collected = await this.hook("collect")(robot) ?? undefined;
      const answer = collected !== undefined &&
        await this.hook("confirm")(robot, collected) as Confirmation<Data>;
      const [isConfirmed, data = collected] = Array.isArray(answer)
        ? answer
        : answer instanceof Object && "confirmed" in answer
        ? [answer.confirmed, answer.data]
        : [answer];
      if (isConfirmed) {
        await this.hook("apply")(robot, data);
        return store.store(this.storeSection, this.hook("serialize")(data) as Fields, this.storeSet);
      }
      await robot.nextTick();
    }
  }

  /** One of the methods above. The Python library's names for them begin with an underscore, and work too. */
  private hook(name: string): (...args: unknown[]) => unknown {
    const methods = this as unknown as Record<string, unknown>;
    const method = methods[`_${name}`] ?? methods[name];
    if (typeof method === "function") return method.bind(this);
    throw new MissionError(`${this.describe()} has no ${name}() method`, { site: this.callSite });
  }
}
