// Numbers that are typed in during set-up, and used by the missions.
import { runningRobot } from "../../runtime/active_robot.ts";
import type { Robot } from "../../runtime/robot.ts";
import { defineStep, type Step } from "../../runtime/step.ts";
import { ChoiceScreen } from "../../runtime/screens/built_in/choice.ts";
import { NumberInputScreen } from "../../runtime/screens/built_in/questions.ts";
import { callLabel, checkInstance, checkNumber, nameArgumentsOrWarn } from "../../runtime/arguments.ts";
import { parseTyped } from "../../runtime/screens/typing.ts";
import { list } from "../../runtime/screens/widgets/fields.ts";
import { ResultsTable } from "../../runtime/screens/widgets/mod.ts";
import { ask as askOperator, type Procedure } from "../ui/ask.ts";
import { PanelScreen } from "./screens.ts";

const SECTION = "params";
const [TABLE_KEY, SIDE_KEY] = ["last_table", "last_side"];
const PYTHON_PROFILE_KEY = "_active_profile";

export interface NumberParamOptions {
  /** The value until another is set. The default is 0. */
  default?: number;
  unit?: string;
  /** Whether it is kept in the calibration file for the next run. */
  persist?: boolean;
  /** Whether one value is kept for each table and side of `configureMission`. */
  scoped?: boolean;
  /** Its key in that file. Without one, it is made from the prompt. */
  name?: string;
  minValue?: number;
  maxValue?: number;
}

/** This run's values, and the table and side that they are for. */
class ParamValues {
  readonly values = new Map<NumberParam, number>();
  table: number | undefined;
  side: string | undefined;

  constructor(robot: Robot) {
    const table = storedNumber(robot, TABLE_KEY);
    const side = robot.calibration.data[SECTION]?.[SIDE_KEY]?.value;
    const python = Object(robot.calibration.data[SECTION]?.[PYTHON_PROFILE_KEY]?.value);
    if (typeof table === "number" && typeof side === "string") Object.assign(this, { table, side });
    else if (Number.isInteger(parseTyped(python.table)) && typeof python.side === "string") {
      Object.assign(this, { table: parseTyped(python.table), side: python.side });
    }
  }
}

/** A hand-edited file may have it in quotes. */
function storedNumber({ calibration }: Robot, key: string): number | undefined {
  const value = parseTyped(calibration.data[SECTION]?.[key]?.value);
  return Number.isFinite(value) ? value : undefined;
}

/**
 * A number that the operator types in during set-up. A main mission is built when it starts, so its
 * `sequence()` can call `get()`.
 *
 * @example
 * ```ts
 * const gapCm = new NumberParam({ name: "gap", default: 20, unit: "cm", persist: true });
 * seq([gapCm.ask("How wide is the gap?"), defer(() => driveForward(gapCm.get()))]);
 * ```
 */
export class NumberParam {
  private readonly options: NumberParamOptions;
  private name: string | undefined;
  /** What was set outside a run, such as at the top of a file. */
  private preset: number | undefined;

  constructor(options?: NumberParamOptions);
  constructor(nameOrDefault: string | number, options?: NumberParamOptions);
  constructor(...args: unknown[]) {
    const name = typeof args[0] === "string" ? args.shift() as string : undefined;
    const names = ["default", "unit", "persist", "scoped", "name", "minValue", "maxValue"] as const;
    this.options = { name, ...nameArgumentsOrWarn<NumberParamOptions>("NumberParam", names, args) };
    this.name = this.options.name;
    checkNumber("NumberParam: the default", this.options.default ?? 0);
  }

  /** The same as its `name`. */
  get key(): string | undefined {
    return this.name;
  }

  get unit(): string {
    return this.options.unit ?? "";
  }

  get default(): number {
    return this.options.default ?? 0;
  }

  /** The value that was set in this run, or else the stored one, or else the default. */
  get(): number {
    return this.given() ?? this.default;
  }

  /** Whether `get` gives more than the default. */
  isSet(): boolean {
    return this.given() !== undefined;
  }

  set(value: number): void {
    checkNumber("The value of a NumberParam", value);
    const robot = runningRobot();
    if (!robot) return void (this.preset = value);
    robot.getService(ParamValues).values.set(this, value);
    const key = this.keyIn(robot);
    if (key) robot.calibration.store([{ section: SECTION, key, fields: { value } }]);
    else if (this.isKept) robot.log.warn("A NumberParam that is never asked for needs a name to be stored");
  }

  /** A step that asks for the value, and offers the present one. `--no-calibrate` skips it. */
  ask(prompt: string, { title = "Setup" }: { title?: string } = {}): Step {
    this.name ??= String(prompt).toLowerCase().match(/[\p{L}\d]+/gu)?.join("_");
    const { unit, minValue, maxValue } = this.options;
    const screen = () =>
      new NumberInputScreen({
        title,
        prompt,
        unit,
        minValue,
        maxValue,
        initialValue: this.get(),
        cancelLabel: null,
      });
    const set = (value: number) => this.set(value);
    return defineStep(callLabel("ask", prompt), function* (robot) {
      if (!robot.flags.noCalibrate) set((yield* askOperator(robot, screen())).value!);
    });
  }

  toString(): string {
    return `${this.get()} ${this.unit}`.trim();
  }

  private get isKept(): boolean {
    return Boolean(this.options.persist || this.options.scoped);
  }

  private keyIn(robot: Robot): string | undefined {
    const { table, side } = robot.getService(ParamValues);
    if (!this.isKept || !this.name) return undefined;
    return this.options.scoped && table !== undefined ? `${this.name}_table${table}_${side}` : this.name;
  }

  private given(): number | undefined {
    const robot = runningRobot();
    const key = robot && this.keyIn(robot);
    if (!robot) return this.preset;
    const { values, table, side } = robot.getService(ParamValues);
    const pythonKey = key === this.name ? key : `${table}::${side}::${this.name}`;
    const stored = key ? storedNumber(robot, key) ?? storedNumber(robot, pythonKey!) : undefined;
    return values.get(this) ?? stored ?? this.preset;
  }
}

/**
 * A group of parameters, as the static fields of a class. `all()` lists them.
 *
 * @example
 * ```ts
 * class Params extends ParamSet {
 *   static gap = new NumberParam({ name: "gap", default: 20, unit: "cm", persist: true });
 * }
 * seq(Params.all().map((param) => param.ask(`Enter ${param.key}`)));
 * ```
 */
export class ParamSet {
  static all(): NumberParam[] {
    return Object.values(this).filter((value) => value instanceof NumberParam);
  }
}

/**
 * The same as `param.ask(prompt)`.
 *
 * @example
 * ```ts
 * ask(new NumberParam({ default: 20, unit: "cm" }), "How wide is the gap?");
 * ```
 */
export function ask(param: NumberParam, prompt: string, options?: { title?: string }): Step {
  return checkInstance("ask: the parameter", param, NumberParam, "a NumberParam").ask(prompt, options);
}

class TableScreen extends NumberInputScreen {
  protected override complaintAbout(table: number): string | undefined {
    return Number.isInteger(table) && table >= 0 ? undefined : "Enter a whole number";
  }
}

function* chooseProfile(robot: Robot, title: string): Procedure {
  const profile = robot.getService(ParamValues);
  const options = { initialValue: profile.table ?? 1, minValue: 0, cancelLabel: null };
  profile.table = (yield* askOperator(robot, new TableScreen(title, "Which table is this?", options))).value!;
  const sides = new ChoiceScreen(title, "Which side is yours?", [["A", "Side A"], ["B", "Side B"]], {
    cancelLabel: null,
  });
  sides.primaryButtonId = `choice:${profile.side === "B" ? "B" : "A"}`;
  profile.side = (yield* askOperator(robot, sides)).choice!;
  robot.calibration.store([
    { section: SECTION, key: TABLE_KEY, fields: { value: profile.table } },
    { section: SECTION, key: SIDE_KEY, fields: { value: profile.side } },
  ]);
}

/**
 * Asks for the table and the side, offers the values that were stored for them, and else asks for each.
 * `--no-calibrate` takes the last table and side.
 *
 * @example
 * ```ts
 * const gapCm = new NumberParam({ name: "gap", unit: "cm", default: 20, scoped: true });
 * configureMission([[gapCm, "Gap to the wall"]], { title: "Table" });
 * ```
 */
export function configureMission(
  params: readonly (readonly [param: NumberParam, prompt: string])[],
  options?: { title?: string },
): Step {
  const { title = "Setup" } = nameArgumentsOrWarn<{ title: string }>("configureMission", ["title"], [
    options,
  ]);
  const entries = list(params, "configureMission: the parameters").map((entry) => {
    const [given, prompt] = list(entry, "configureMission: each [parameter, prompt]");
    const param = checkInstance("configureMission: a parameter", given, NumberParam, "a NumberParam");
    return { param, prompt: String(prompt), question: param.ask(String(prompt), { title }) };
  });
  return defineStep("configureMission()", function* (robot) {
    if (robot.flags.noCalibrate) return;
    yield* chooseProfile(robot, title);
    const { table, side, values } = robot.getService(ParamValues);
    for (const { param } of entries) values.delete(param);
    if (entries.every(({ param }) => param.isSet())) {
      const content = () => [ResultsTable(entries.map(({ param, prompt }) => [prompt, param.toString()]))];
      const stored = new PanelScreen(`Table ${table}, side ${side}`, content, {
        accept: "Use these",
        retry: "Change",
      });
      if ((yield* askOperator(robot, stored)) === "accept") return;
    }
    for (const { question } of entries) yield question;
  });
}
