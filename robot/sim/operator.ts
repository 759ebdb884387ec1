import type { Field } from "../config/field.ts";
import { clamp } from "../control/numbers.ts";
import type { Cue, ScreenAction, ScreenState } from "../io/screen_protocol.ts";
import { parseTyped } from "../runtime/screens/typing.ts";
import { allWidgets, enabledButtons, type InputWidget, isInput, isWayOut } from "../io/widget_data.ts";
import type { Inputs } from "../io/robot_io.ts";
import type { SimIo } from "./sim_io.ts";

const REACTION_TICKS = 30;
const SILENT_SETUP_TICKS = 1000;
/** A wheel is seen to turn from this speed on. */
const VISIBLE_SPEED_UNITS = 10;
const STYLE_ORDER = ["success", "primary", "secondary", "warning", "danger"];
/** The other buttons get this many turns each before a way out such as "Cancel" is tried. */
const ROUNDS_BEFORE_WAY_OUT = 12;
/** On a screen that only reports on work in progress, a way out would cut that work short. */
const TURNS_BEFORE_INTERRUPTING = 100;
/** A question that keeps coming back, such as a menu, wants another answer. */
const SAME_ANSWERS = 25;
/** A lamp that came on with a passing shadow is not counted, and is tried again after a pause. */
const LAMP_ON_TURNS = 15;
const LAMP_PAUSE_TURNS = 6;

type Move = ScreenAction | "button";
type Answer = string | number | boolean;

/** The person at the table, who answers every screen, measures distances and gives the start signal. */
export class SimOperator {
  private readonly answers: [question: string, answer: Answer][];
  private readonly timesAsked = new Map<string, number>();
  private screenId = 0;
  private ticksWaited = 0;
  private silentTicks = 0;
  private turns = 0;
  private lampTurns = 0;
  private firstChoice = 0;
  private wasBlocked = false;

  constructor(section: Field, private readonly world: Pick<SimIo, "hands" | "lamp" | "motors" | "body">) {
    this.answers = section.entries().map((entry) => {
      const answer = entry.node!.value;
      if (typeof answer === "object") entry.error(`${entry.path} must be a text, a number, true or false`);
      return [entry.key.toLowerCase(), answer as Answer];
    });
  }

  /** Call it in each tick in which there is a screen. */
  act(screen: ScreenState, inputs: Inputs): void {
    if (screen.id !== this.screenId) {
      this.screenId = screen.id;
      this.ticksWaited = this.turns = 0;
    }
    if (screen.id === 0 || ++this.ticksWaited < REACTION_TICKS || this.world.hands.isPressing) return;
    this.ticksWaited = 0;
    for (const move of screen.cue ? this.follow(screen.cue, screen) : this.answer(screen)) {
      if (move === "button") this.world.hands.pressButton();
      else inputs.events.push({ ...move, screenId: screen.id });
    }
    this.turns++;
  }

  /** Call it in each tick before the start signal. A start gate may wait for button or lamp without saying so. */
  watchSetup(screen: ScreenState | null): void {
    const { hands, lamp } = this.world;
    this.silentTicks = screen?.id ? 0 : this.silentTicks + 1;
    if (this.silentTicks < SILENT_SETUP_TICKS) return;
    this.silentTicks = 0;
    hands.pressButton();
    lamp.isOn = !lamp.isOn;
  }

  private follow(cue: Cue, screen: ScreenState): Move[] {
    const { lamp, hands, motors, body } = this.world;
    switch (cue.task) {
      case "lampOn":
      case "lampOff": {
        this.lampTurns = cue.task === "lampOn" ? this.lampTurns + 1 : 0;
        const isPause = this.lampTurns % (LAMP_ON_TURNS + LAMP_PAUSE_TURNS) > LAMP_ON_TURNS;
        const wasRight = lamp.isOn === (cue.task === "lampOn");
        lamp.isOn = cue.task === "lampOn" && !isPause;
        return wasRight && takesButton(screen) ? ["button"] : [];
      }
      case "watchDrive":
        this.wasBlocked = (this.turns > 0 && this.wasBlocked) || body.touches.heldUpBy !== null;
        return [];
      case "measure":
        // The wheels have spun at a wall, or the screen has refused the true distance as unlikely.
        if (this.wasBlocked || body.touches.heldUpBy !== null || this.turns > 0) return [click("cancel")];
        return [{ action: "change", widgetId: inputsOf(screen)[0].id, value: hands.tapeCm! }, "button"];
      case "watchWheel":
        return Math.abs(motors[cue.port].speedUnits) > VISIBLE_SPEED_UNITS ? ["button"] : [];
      case "giveUp":
        return [click(cue.buttonId)];
    }
  }

  private answer(screen: ScreenState): Move[] {
    const moves = this.usualMoves(screen);
    if (this.turns > 0) {
      const ticks = inputsOf(screen).filter((input) => input.widget === "Checkbox" && !input.value);
      // A check list may hold back its button until all is ticked.
      const filling = this.turns === 2 ? ticks.map((box) => enter(box, true)) : [];
      return [...filling, ...pick(moves, this.firstChoice + this.turns)];
    }
    const question = textOf(screen);
    const asked = this.timesAsked.get(question) ?? 0;
    this.timesAsked.set(question, asked + 1);
    const given = this.answers.find(([words]) => question.includes(words))?.[1];
    const entries = (given === undefined ? undefined : scriptedMoves(screen, given)) ??
      inputsOf(screen).flatMap(fillIn);
    // The buttons wait a turn, since what is entered may enable them.
    this.firstChoice = entries.length > 0 ? -1 : asked < SAME_ANSWERS ? 0 : asked;
    if (entries.length > 0) return entries;
    return pick(asked < SAME_ANSWERS ? moves : [...moves, ...waysOut(screen)], this.firstChoice);
  }

  /** What might close the screen, the likeliest first. They are tried in turn. */
  private usualMoves(screen: ScreenState): Move[] {
    const { body, listensTo = [], primaryButtonId, isAwaited } = screen;
    const buttons = enabledButtons(body).filter((button) =>
      !isWayOut(button) && button.id !== primaryButtonId
    )
      .sort((a, b) => STYLE_ORDER.indexOf(a.style) - STYLE_ORDER.indexOf(b.style));
    const hasPrimary = enabledButtons(body).some(({ id }) => id === primaryButtonId);
    const moves: Move[] = [
      ...hasPrimary ? [click(primaryButtonId!)] : [],
      ...buttons.map(({ id }) => click(id)),
    ];
    if (takesButton(screen) && (!hasPrimary || listensTo.includes("button_press"))) moves.push("button");
    if (listensTo.includes("submit")) {
      moves.push({ action: "submit", widgetId: inputsOf(screen)[0]?.id ?? "" });
    }
    if (listensTo.includes("screen_tap")) moves.push({ action: "screen_tap" });
    if (moves.length === 0 && allWidgets(body).some(({ widget }) => widget === "NumericKeypad")) {
      moves.push({ action: "keypad", key: "1" });
    }
    // Some screens close as soon as an input changes.
    if (moves.length === 0 && isAwaited) moves.push(...inputsOf(screen).map(touch));
    const patience = isAwaited ? moves.length * ROUNDS_BEFORE_WAY_OUT : TURNS_BEFORE_INTERRUPTING;
    return this.turns < patience ? moves : [...moves, ...waysOut(screen)];
  }
}

const click = (buttonId: string): Move => ({ action: "click", buttonId });
const pick = (moves: Move[], turn: number): Move[] => moves.length > 0 ? [moves[turn % moves.length]] : [];
const inputsOf = (screen: ScreenState): InputWidget[] => allWidgets(screen.body).filter(isInput);
const waysOut = (screen: ScreenState): Move[] =>
  enabledButtons(screen.body).filter(isWayOut).map(({ id }) => click(id));

function takesButton({ body, primaryButtonId, listensTo }: ScreenState): boolean {
  const primary = allWidgets(body).find((each) => each.widget === "Button" && each.id === primaryButtonId);
  if (listensTo?.includes("button_press")) return true;
  return primaryButtonId !== undefined && !(primary?.widget === "Button" && primary.disabled);
}

export function textOf({ title, body }: ScreenState): string {
  return [title, ...allWidgets(body).flatMap((each) => "text" in each ? each.text : [])].join("\n")
    .toLowerCase();
}

function enter(input: InputWidget, value: Answer): Move {
  return { action: "min" in input ? "slider" : "change", widgetId: input.id, value };
}

/** A valid value for an input that has none. */
function fillIn(input: InputWidget): Move[] {
  if (input.widget === "TextInput") return input.value === "" ? [enter(input, "simulated")] : [];
  if (input.widget === "Dropdown") return input.value === null ? [touch(input)] : [];
  if (input.widget !== "NumericInput") return [];
  const shown = parseTyped(input.value);
  const value = clamp(shown || 0, input.minValue ?? -Infinity, input.maxValue ?? Infinity);
  return value === shown ? [] : [enter(input, value)];
}

function touch(input: InputWidget): Move {
  if (input.widget === "Checkbox") return enter(input, true);
  return enter(input, input.value ?? (input.widget === "Dropdown" ? input.options[0] ?? "" : ""));
}

/** The moves for an answer from `simulation.answers`: a button's label or id, yes or no, or an input's value. */
function scriptedMoves(screen: ScreenState, answer: Answer): Move[] | undefined {
  const [input] = inputsOf(screen);
  const name = String(answer).toLowerCase();
  const button = enabledButtons(screen.body).find(({ id, label }) =>
    [id.replace(/^choice:/, ""), label].some((text) => text.toLowerCase() === name)
  );
  if (button) return [click(button.id)];
  if (answer === false && input?.widget !== "Checkbox") return pick(waysOut(screen), 0);
  if (!input || (answer === true && input.widget !== "Checkbox")) return undefined;
  return [enter(input, answer)];
}
