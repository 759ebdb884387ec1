import { activeRobot } from "../../runtime/active_robot.ts";
import { MissionError } from "../../runtime/errors.ts";
import type { Robot } from "../../runtime/robot.ts";
import { Step } from "../../runtime/step.ts";
import {
  ConfirmScreen,
  type MessageOptions,
  MessageScreen,
  WaitForButtonScreen,
} from "../../runtime/screens/built_in/messages.ts";
import { type Choice, ChoiceScreen } from "../../runtime/screens/built_in/choice.ts";
import {
  type NumberInputOptions,
  NumberInputScreen,
  type SliderInputOptions,
  SliderInputScreen,
  type TextInputOptions,
  TextInputScreen,
} from "../../runtime/screens/built_in/questions.ts";
import { nameArgumentsOrWarn, show } from "../../runtime/arguments.ts";
import type { OpenScreen } from "../../runtime/screens/open_screen.ts";
import type { UIScreen } from "../../runtime/screens/ui_screen.ts";
import { handleEvents, showBeside, showUntilClosed } from "./showing.ts";

/** A screen that `showing` has put up. It is its own `screen`, and `using` takes it away. */
export type Showing<Screen extends UIScreen> =
  & Screen
  & { readonly screen: Screen }
  & Disposable
  & AsyncDisposable;

export interface YesNoOptions {
  title?: string;
  yesLabel?: string;
  noLabel?: string;
  /** The same as `yesLabel` and `noLabel`. */
  confirmLabel?: string;
  cancelLabel?: string;
}

type NumberOptions = NumberInputOptions & { default?: number };
type ChooseOptions = { title?: string; options?: readonly Choice[]; cancelLabel?: string | null };

/** Screens that `display` has put up, each with the time of its last `pumpEvents`. */
const displayed = new WeakMap<OpenScreen, number>();

/**
 * An `async` step that talks to the operator on the touchscreen. Its screens close when it ends.
 *
 * @example
 * ```ts
 * class AskDistance extends UIStep {
 *   async executeStep(robot: Robot) {
 *     const cm = await this.inputNumber("How far?", { unit: "cm", minValue: 10, maxValue: 200 });
 *     if (cm !== null && await this.confirm(`Drive ${cm} cm?`)) await driveForward(cm).runStep(robot);
 *   }
 * }
 * ```
 */
export abstract class UIStep extends Step {
  /** Shows a screen, and waits until it closes. */
  show<Result>(screen: UIScreen<Result>): Promise<Result> {
    return showUntilClosed(activeRobot(), screen);
  }

  /** Shows a screen and returns at once. It replaces the last one, and its events wait for `pumpEvents`. */
  display(screen: UIScreen): Promise<void> {
    const { screens } = activeRobot();
    for (const open of screens.ofCaller()) if (displayed.has(open)) open.dismiss();
    displayed.set(screens.open(screen, { isAwaited: false }), NaN);
    return Promise.resolve();
  }

  /** Runs the handlers of a displayed screen. A second call within one tick waits for the next tick. */
  async pumpEvents(): Promise<void> {
    const robot = activeRobot();
    const open = robot.screens.ofCaller().findLast((each) => displayed.has(each));
    if (!open || displayed.get(open) === robot.clock.nowS) await robot.nextTick();
    if (!open) return;
    displayed.set(open, robot.clock.nowS);
    await handleEvents(open);
  }

  /** Takes this step's screens away. */
  closeUi(): Promise<void> {
    for (const open of activeRobot().screens.ofCaller()) open.dismiss();
    return Promise.resolve();
  }

  /**
   * Shows a screen while a function runs, or until the end of the block in
   * `using shown = this.showing(screen)`. Its handlers run by themselves.
   */
  showing<Screen extends UIScreen>(screen: Screen): Showing<Screen>;
  showing<Screen extends UIScreen, Result>(
    screen: Screen,
    work: (shown: Showing<Screen>) => Result | Promise<Result>,
  ): Promise<Result>;
  showing(screen: UIScreen, work?: (shown: Showing<UIScreen>) => unknown): unknown {
    const { open, served } = showBeside(activeRobot(), screen);
    const dismiss = { value: () => open.dismiss(), configurable: true };
    const shown = Object.defineProperties(screen, {
      screen: { value: screen, configurable: true },
      [Symbol.dispose]: dismiss,
      [Symbol.asyncDispose]: dismiss,
    }) as Showing<UIScreen>;
    if (work === undefined) return shown;
    const working = (async () => await work(shown))();
    return Promise.race([working, served.then(() => working)]).finally(dismiss.value);
  }

  /** Shows a screen while a function, a promise or a step runs, and gives its result. */
  runWithUi<Result = void>(
    screen: UIScreen,
    task: ((robot: Robot) => Result | Promise<Result>) | Promise<Result> | Step,
  ): Promise<Result> {
    const robot = activeRobot();
    if (typeof task !== "function" && !(task instanceof Step) && !(task instanceof Promise)) {
      throw new MissionError(`runWithUi needs a function, a promise or a step, but got ${show(task)}`);
    }
    return this.showing(screen, () => {
      const work = typeof task === "function" ? task.call(this, robot) : task;
      return (work instanceof Step ? work.runStep(robot) : work) as Promise<Result>;
    });
  }

  /** The same as `closeUi`. */
  closeUI(): Promise<void> {
    return this.closeUi();
  }

  /** The same as `runWithUi`. */
  runWithUI<Result = void>(
    screen: UIScreen,
    task: (() => Result | Promise<Result>) | Promise<Result> | Step,
  ): Promise<Result> {
    return this.runWithUi(screen, task);
  }

  /** Shows a message until OK is tapped or the robot's button pressed. */
  message(text: string, options?: MessageOptions): Promise<void>;
  message(...args: unknown[]): Promise<void> {
    return this.show(
      new MessageScreen(
        nameArgumentsOrWarn("message", ["message", "title", "buttonLabel", "iconName", "iconColor"], args),
      ),
    );
  }

  /** Asks yes or no. The robot's button means yes. */
  confirm(text: string, options?: YesNoOptions): Promise<boolean>;
  async confirm(...args: unknown[]): Promise<boolean> {
    const { yesLabel = "Yes", noLabel = "No", ...rest } = nameArgumentsOrWarn<
      YesNoOptions & { message: string }
    >(
      "confirm",
      ["message", "title", "yesLabel", "noLabel", "confirmLabel", "cancelLabel"],
      args,
    );
    return (await this.show(new ConfirmScreen({ confirmLabel: yesLabel, cancelLabel: noLabel, ...rest })))
      .confirmed;
  }

  /** Asks for a number. Null means that the operator cancelled. */
  inputNumber(prompt: string, options?: NumberOptions): Promise<number | null>;
  async inputNumber(...args: unknown[]): Promise<number | null> {
    const { default: initialValue, ...rest } = nameArgumentsOrWarn<NumberOptions>(
      "inputNumber",
      ["prompt", "title", "default", "unit", "minValue", "maxValue", "initialValue", "cancelLabel"],
      args,
    );
    return (await this.show(new NumberInputScreen({ initialValue, ...rest }))).value;
  }

  /** Asks for a line of text. Null means that the operator cancelled. */
  inputText(prompt: string, options?: TextInputOptions): Promise<string | null>;
  async inputText(...args: unknown[]): Promise<string | null> {
    const options = nameArgumentsOrWarn(
      "inputText",
      ["prompt", "title", "default", "placeholder", "cancelLabel"],
      args,
    );
    return (await this.show(new TextInputScreen(options))).value;
  }

  /** Asks for a number on a slider. Null means that the operator cancelled. */
  inputSlider(prompt: string, min: number, max: number, options?: SliderInputOptions): Promise<number | null>;
  inputSlider(prompt: string, options?: SliderInputOptions): Promise<number | null>;
  async inputSlider(...args: unknown[]): Promise<number | null> {
    const options = nameArgumentsOrWarn("inputSlider", [
      "prompt",
      "min",
      "max",
      "default",
      "title",
      "unit",
      "cancelLabel",
    ], args);
    return (await this.show(new SliderInputScreen(options))).value;
  }

  /** Offers some choices, and gives the one taken. Null means that the operator cancelled. */
  choose(prompt: string, options: readonly Choice[], more?: ChooseOptions): Promise<string | null>;
  choose(prompt: string, more: ChooseOptions): Promise<string | null>;
  async choose(...args: unknown[]): Promise<string | null> {
    const { options: choices, ...rest } = nameArgumentsOrWarn<ChooseOptions & { message: string }>(
      "choose",
      ["message", "options", "title", "cancelLabel"],
      args,
    );
    return (await this.show(new ChoiceScreen({ choices, ...rest }))).choice;
  }

  /** Shows a message until the robot's button is pressed. */
  waitForButton(message?: string, options?: Omit<MessageOptions, "buttonLabel">): Promise<void>;
  waitForButton(...args: unknown[]): Promise<void> {
    return this.show(
      new WaitForButtonScreen(
        nameArgumentsOrWarn("waitForButton", ["message", "iconName", "iconColor", "title"], args),
      ),
    );
  }
}
