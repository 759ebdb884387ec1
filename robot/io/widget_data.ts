// The widgets as they cross to the renderer: plain data, with every default filled in.

export type TextSize = "small" | "medium" | "large" | "xlarge" | "title";
export type ButtonStyle = "primary" | "secondary" | "success" | "danger" | "warning";
export type SensorType = "analog" | "digital";
export type Alignment = "start" | "center" | "end" | "stretch" | "space_between" | "space_around";
/** A name such as "green" or "amber", or a hex code such as "#4caf50". Null is the widget's own colour. */
export type Color = string | null;

/** A horizontal line in a chart. */
export interface Threshold {
  value: number;
  label: string;
  color: Color;
}

/** The fields of each widget, by its name. */
export interface WidgetFields {
  Text: {
    text: string;
    size: TextSize;
    color: Color;
    bold: boolean;
    muted: boolean;
    align: "left" | "center" | "right";
  };
  Icon: { name: string; size: number; color: Color };
  Spacer: { height: number; width: number };
  Divider: { thickness: number; color: Color };
  StatusBadge: { text: string; color: Color; glow: boolean };
  StatusIcon: { icon: string; color: Color; animated: boolean };
  HintBox: { text: string; icon: string; style: "normal" | "prominent" };
  DistanceBadge: { value: number; unit: string; color: Color };
  ResultsTable: { rows: [label: string, value: string, color: Color][] };

  Button: {
    id: string;
    label: string;
    style: ButtonStyle;
    icon: string | null;
    disabled: boolean;
    detail: string;
  };
  Slider: { id: string; min: number; max: number; value: number; label: string; showValue: boolean };
  Checkbox: { id: string; label: string; value: boolean };
  Dropdown: { id: string; options: string[]; value: string | null; label: string };
  NumericKeypad: Record<never, never>;
  NumericInput: {
    id: string;
    /** Text while it is being typed, as in "12.". */
    value: number | string;
    unit: string;
    minValue: number | null;
    maxValue: number | null;
  };
  TextInput: { id: string; value: string; label: string; placeholder: string };

  SensorValue: { port: number; sensorType: SensorType };
  SensorGraph: { port: number; sensorType: SensorType; maxPoints: number; thresholds: Threshold[] };
  LightBulb: { isOn: boolean };
  AnimatedRobot: { moving: boolean; size: number };
  CircularSlider: { id: string; min: number; max: number; value: number; label: string };
  ProgressSpinner: { size: number; color: Color };
  ProgressBar: { percent: number };
  PulsingArrow: { direction: "up" | "down" | "left" | "right" };
  RobotDrivingAnimation: { targetDistance: number };
  MeasuringTape: { distance: number };
  CalibrationChart: { samples: number[]; thresholds: Threshold[]; height: number };

  Row: { children: Widget[]; align: Alignment; spacing: number };
  Column: { children: Widget[]; align: Alignment; spacing: number };
  Center: { children: Widget[] };
  Card: { children: Widget[]; title: string; padding: number };
  Container: { children: Widget[]; bgColor: Color; padding: number };
  Split: { left: Widget[]; right: Widget[]; ratio: [number, number] };
  Expanded: { child: Widget; flex: number };
}

export type WidgetName = keyof WidgetFields;
export type WidgetOf<Name extends WidgetName> = {
  [Each in Name]: { widget: Each } & WidgetFields[Each];
}[Name];
/** One piece of a screen. */
export type Widget = WidgetOf<WidgetName>;
/** A widget that holds a value. */
export type InputWidget = Extract<Widget, { id: string; value: unknown }>;
export type InputValue = number | string | boolean | null;

export function isInput(widget: Widget): widget is InputWidget {
  return "id" in widget && "value" in widget;
}

export function childrenOf(widget: Widget): readonly Widget[] {
  if ("children" in widget) return widget.children;
  if (widget.widget === "Split") return [...widget.left, ...widget.right];
  return widget.widget === "Expanded" ? [widget.child] : [];
}

/** The widget and all inside it, in reading order. */
export function allWidgets(root: Widget, found: Widget[] = []): Widget[] {
  found.push(root);
  for (const child of childrenOf(root)) allWidgets(child, found);
  return found;
}

/** The buttons that can be tapped. */
export function enabledButtons(root: Widget): WidgetOf<"Button">[] {
  return allWidgets(root).filter((each) => each.widget === "Button").filter((button) => !button.disabled);
}

const WAY_OUT = /\b(cancel|abort|back|retry|again|reset|stop|quit|exit|no|skip)\b/i;

/** Whether a button's words say that it leaves a question, and does not answer it. */
export function isWayOut({ id, label }: WidgetOf<"Button">): boolean {
  return !id.startsWith("choice:") && WAY_OUT.test(`${id.replaceAll("_", " ")} ${label}`);
}

/** What an input asks: its label, or else the last text before it. */
export function questionOf(root: Widget, input: InputWidget): string {
  if ("label" in input && input.label) return input.label;
  const widgets = allWidgets(root);
  const before = widgets.slice(0, widgets.findIndex((each) => isInput(each) && each.id === input.id));
  return before.findLast((each) => each.widget === "Text")?.text ?? "";
}
