// A screen as lines of text, and a typed line as what a finger would have done.
import type { ScreenAction, ScreenState } from "../io/screen_protocol.ts";
import { parseTyped, shortNumber } from "../runtime/screens/typing.ts";
import {
  allWidgets,
  childrenOf,
  enabledButtons,
  type InputWidget,
  isInput,
  type Widget,
} from "../io/widget_data.ts";

/** The screen's title, content and buttons. `canType` adds how to answer it. */
export function screenLines(state: ScreenState, canType: boolean): string[] {
  const { title, body, primaryButtonId, listensTo, simulator } = state;
  const inputs = allWidgets(body).filter(isInput);
  const prefix = inputs.length > 0 ? ":" : "";
  const buttons = enabledButtons(body).map(({ id, label }, index) =>
    `[${canType ? `${prefix}${index + 1} ` : ""}${label}]${
      id === primaryButtonId ? " (the robot's button)" : ""
    }`
  );
  const tapeCm = simulator?.tapeCm ?? null;
  const help = [
    inputs.length === 1 && "a value",
    inputs.length > 1 && "name=value",
    buttons.length > 0 && `a button's number`,
    primaryButtonId !== undefined && buttons.length > 0 && "nothing for the marked button",
    listensTo?.includes("screen_tap") && ":tap",
    simulator && ":b for the robot's button",
    typeof simulator?.isLampOn === "boolean" && `:l to switch the lamp ${simulator.isLampOn ? "off" : "on"}`,
  ].filter(Boolean);
  const content = [
    ...contentOf(body, state).flatMap((text) => text.split("\n")),
    state.typing?.complaint ?? "",
    tapeCm === null ? "" : `The simulated tape reads ${tapeCm} cm`,
    buttons.join("  "),
    canType && help.length > 0 ? `Type ${help.join(", or ")}, then Enter.` : "",
  ];
  // A mission's text must not be able to send commands to the terminal.
  return [`┌ ${title}`, ...content.filter(Boolean).map((line) => `│ ${line}`)]
    .map((line) => line.replace(/\p{Cc}/gu, " "));
}

function contentOf(widget: Widget, state: ScreenState): string[] {
  const inside = childrenOf(widget).flatMap((child) => contentOf(child, state));
  switch (widget.widget) {
    case "Text":
    case "HintBox":
    case "StatusBadge":
      return [widget.text];
    case "DistanceBadge":
      return [`${shortNumber(widget.value)} ${widget.unit}`];
    case "ResultsTable":
      return widget.rows.map(([label, value]) => `${label}: ${value}`);
    case "ProgressBar":
      return [`${Math.round(widget.percent)} %`];
    case "SensorValue": {
      const { port, sensorType } = widget;
      const { analog, digitalBits = 0 } = state.readings ?? {};
      return analog
        ? [`${sensorType} ${port}: ${sensorType === "analog" ? analog[port] : digitalBits >> port & 1}`]
        : [];
    }
    case "Card":
      return [widget.title, ...inside];
    case "Row":
      return [inside.join("  ")];
    default:
      return isInput(widget) ? [describeInput(widget)] : inside;
  }
}

function describeInput(input: InputWidget): string {
  const about = [
    "label" in input && input.label,
    "unit" in input && input.unit,
    "min" in input && `${input.min} to ${input.max}`,
    "options" in input && input.options.join(", "),
    input.widget === "Checkbox" && "yes or no",
  ].filter(Boolean).join("; ");
  const value = input.widget === "Checkbox" ? (input.value ? "yes" : "no") : input.value ?? "";
  return `${input.id} = ${value}${about && ` (${about})`}`;
}

/** What a typed line does on a screen. It is empty for a line that makes no sense there. */
export function actionsOfLine(state: ScreenState, typed: string): ScreenAction[] {
  const { body, primaryButtonId, simulator } = state;
  const line = typed.trim();
  const buttons = enabledButtons(body);
  const inputs = allWidgets(body).filter(isInput);
  const click = (buttonId?: string): ScreenAction[] =>
    buttonId === undefined ? [] : [{ action: "click", buttonId }];
  if (line === "" && primaryButtonId !== undefined) return click(primaryButtonId);
  if (line === "" || line === ":b") return simulator ? [{ action: "sim_button" }] : [];
  if (line === ":l") return simulator ? [{ action: "sim_lamp", isOn: !simulator.isLampOn }] : [];
  if (line === ":tap") return [{ action: "screen_tap" }];
  if (line.startsWith(":") || inputs.length === 0) {
    const name = line.replace(/^:/, "").toLowerCase();
    return click(
      (buttons[Number(name) - 1] ?? buttons.find(({ label }) => label.toLowerCase() === name))?.id,
    );
  }
  const named = inputs.find(({ id }) => line.split("=")[0].trim() === id && line.includes("="));
  if (named) return change(named, line.slice(line.indexOf("=") + 1).trim());
  const changes = inputs.length === 1 ? change(inputs[0], line) : [];
  return changes.length > 0 ? [...changes, ...click(primaryButtonId)] : [];
}

function change(input: InputWidget, text: string): ScreenAction[] {
  const widgetId = input.id;
  switch (input.widget) {
    case "TextInput":
      return [{ action: "change", widgetId, value: text }];
    case "Checkbox":
      return /^(y|yes|n|no)$/i.test(text) ? [{ action: "change", widgetId, value: /^y/i.test(text) }] : [];
    case "Dropdown":
      return input.options.includes(text) ? [{ action: "change", widgetId, value: text }] : [];
    default: {
      const value = parseTyped(text);
      const action = input.widget === "NumericInput" ? "change" : "slider";
      return Number.isNaN(value) ? [] : [{ action, widgetId, value }];
    }
  }
}
