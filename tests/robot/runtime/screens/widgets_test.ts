import assert from "node:assert/strict";
import * as fc from "fast-check";
import * as r from "../../../../robot/mod.ts";
import { OpenScreen } from "../../../../robot/runtime/screens/open_screen.ts";
import { parseScreenEvent } from "../../../../robot/io/screen_protocol.ts";
import { parseTyped, typeKey } from "../../../../robot/runtime/screens/typing.ts";
import { allWidgets } from "../../../../robot/io/widget_data.ts";
import * as widgets from "../../../../robot/runtime/screens/widgets/mod.ts";
import { Gallery } from "../../../../robot/touchscreen/gallery.ts";
import { GALLERY_PAGES } from "../../../../robot/touchscreen/gallery_pages.ts";
import { actionsOfLine, screenLines } from "../../../../robot/touchscreen/screen_text.ts";

const PAGES = Object.keys(GALLERY_PAGES);
const stateOf = (page) => new Gallery(page).nextState();

Deno.test("a widget takes its arguments by position or by name, with or without new", () => {
  const text = r.Text("a");
  for (
    const same of [
      [r.Spacer(8), r.Spacer({ height: 8 }), new r.Spacer(8)],
      [
        r.Row([text, text], { spacing: 4 }),
        r.Row({ children: [text, "a"], spacing: 4 }),
        r.Row(text, false, [text], { spacing: 4 }),
      ],
      [
        r.Slider("s", 1, 9, { value: 3 }),
        r.Slider("s", { min: 1, max: 9, value: 3 }),
        r.Slider({ id: "s", min: 1, max: 9, value: 3 }),
      ],
      [r.Split([text], [text]), r.Split({ left: [text], right: text, ratio: [1, 1] })],
      [r.SensorValue(2), r.SensorValue(new r.IRSensor(2)), r.SensorValue({ port: 2, sensorType: "analog" })],
      [r.ResultsTable([["a", 1]]), r.ResultsTable({ rows: [["a", "1"]] })],
      [r.LightBulb(true), r.LightBulb({ isOn: true })],
    ]
  ) for (const widget of same) assert.deepEqual(widget, same[0]);
});

Deno.test("a mistake in a widget is named", () => {
  assert.throws(() => r.Text("a", { size: "huge" }), /Text: size must be "medium" or/);
  assert.throws(() => r.Text("a", { blod: true }), /Text has no option "blod"/);
  assert.throws(() => r.Button(), /Button: id is missing/);
  assert.throws(() => r.Column([r.Divider]), /must be a widget, but is the function Divider/);
  assert.throws(() => r.SensorGraph(6), /analog port must be .* at most 5/);
  assert.throws(() => r.Slider("s", 5, 5), /min below its max/);
  assert.equal(r.DistanceBadge(NaN).value, 0);
});

Deno.test("the gallery holds every widget, and every page is plain data", () => {
  const bodies = PAGES.map((page) => stateOf(page).body);
  assert.deepEqual(JSON.parse(JSON.stringify(bodies)), bodies);
  const shown = new Set(bodies.flatMap((body) => allWidgets(body)).map(({ widget }) => widget));
  assert.deepEqual([...shown].sort(), Object.keys(widgets).sort());
});

Deno.test("an input keeps what was entered, until build() gives it another value", () => {
  const screen = new class extends r.UIScreen {
    speed = 10;
    build = () =>
      r.Column([
        r.Slider("speed", { value: this.speed }),
        r.NumericInput("cm", { value: 30 }),
        r.NumericKeypad(),
      ]);
  }();
  const open = new OpenScreen(screen, undefined, true);
  const after = (...events) => {
    events.forEach((event) => open.receive(event));
    open.handleEventsNow();
    open.model.draw();
    return [
      open.model.drawing.body.children.slice(0, 2).map(({ value }) => value),
      ["speed", "cm"].map((id) => screen.getValue(id)),
    ];
  };
  const keys = [..."12."].map((key) => ({ action: "keypad", key }));
  assert.deepEqual(after({ action: "slider", widgetId: "speed", value: 40 }, ...keys), [[40, "12."], [
    40,
    12,
  ]]);
  assert.deepEqual(after({ action: "change", widgetId: "speed", value: "fast" }), [[40, "12."], [40, 12]]);
  screen.speed = 0;
  screen.setValue("cm", 7);
  assert.deepEqual(after(), [[0, 7], [0, 7]]);
});

Deno.test("a number outside its limits never reaches the mission, and only a way out is left", () => {
  const heard = [];
  const screen = new class extends r.UIScreen {
    primaryButtonId = "ok";
    build = () =>
      r.Column([
        r.NumericInput("cm", { value: 30, maxValue: 50 }),
        r.NumericInput("deg", { value: 5 }),
        r.NumericKeypad(),
        r.Row([r.Button("cancel", "Cancel"), r.Button("ok", "OK")]),
      ]);
    _ = ["click", "change"].map((kind) => this.on(kind, (value) => heard.push(value)));
  }();
  const open = new OpenScreen(screen, undefined, true);
  const after = (...events) => {
    for (const event of events) open.receive(event.action ? event : { action: "keypad", key: event });
    open.handleEventsNow();
    return [open.model.drawing.body.children[0].value, screen.getValue("cm"), heard.splice(0)];
  };
  const [ok, cancel] = ["ok", "cancel"].map((buttonId) => ({ action: "click", buttonId }));
  assert.deepEqual(after(..."999", ok, { action: "button_press" }), ["999", 9, [9]]);
  assert.equal(open.model.drawing.typing.complaint, "Enter at most 50");
  assert.deepEqual(after(cancel), [9, 9, ["cancel"]]);
  assert.deepEqual(after({ action: "change", widgetId: "cm", value: 51 }, ok), ["51", 9, []]);
  assert.deepEqual(after("back", ok), ["5", 5, [5, "ok"]]);
  assert.deepEqual(after({ action: "edit", widgetId: "deg" }, "sign", ..."3.5"), [5, 5, [-5, -3, -3, -3.5]]);
});

Deno.test("no keys make anything but a number or an empty text", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(..."0123456789.", "back"), { maxLength: 30 }), (keys) => {
      const text = keys.reduce(typeKey, "");
      return text === "" || (Number.isFinite(parseTyped(text)) && !/^0\d/.test(text));
    }),
    { seed: 1 },
  );
});

Deno.test("no message from a page can break a screen", () => {
  const message = fc.record({
    screenId: fc.constant(1),
    action: fc.constantFrom(
      "click",
      "change",
      "slider",
      "keypad",
      "edit",
      "submit",
      "screen_tap",
      "button_press",
      "toString",
    ),
    buttonId: fc.constantFrom("sign", "__proto__", 3),
    widgetId: fc.constantFrom("value", "speed", "side", "claw", "name", "cm", "__proto__", null),
    key: fc.constantFrom("1", ".", "back", "sign", "x", {}),
    value: fc.anything(),
  });
  fc.assert(
    fc.property(
      fc.constantFrom(...PAGES),
      fc.array(fc.oneof(message, message, fc.anything())),
      (page, messages) => {
        const open = new OpenScreen(GALLERY_PAGES[page](), undefined, true);
        for (const event of messages.map(parseScreenEvent).filter(Boolean)) open.receive(event);
        open.handleEventsNow();
        assert.doesNotMatch(JSON.stringify(open.model.drawing.body), /NaN|"value":[{[]/);
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("in a terminal, a screen is text and a typed line answers it", () => {
  assert.deepEqual(screenLines(stateOf("confirm"), false), [
    "┌ Reset",
    "│ Forget the stored calibration?",
    "│ [Cancel]  [Yes, forget it] (the robot's button)",
  ]);
  assert.equal(
    screenLines({ id: 1, title: "a\x1b[2J", body: r.Text("b\x07") }, false).join(),
    "┌ a [2J,│ b ",
  );
  const click = (buttonId) => ({ action: "click", buttonId });
  for (
    const [page, line, actions] of [
      ["confirm", "", [click("confirm")]],
      ["confirm", "1", [click("cancel")]],
      ["confirm", "9", []],
      ["choice", " ramp ", [click("choice:ramp")]],
      ["number-input", "31,5", [{ action: "change", widgetId: "value", value: 31.5 }, click("ok")]],
      ["number-input", "far", []],
      ["number-input", ":1", [click("cancel")]],
      ["buttons", "claw = no", [{ action: "change", widgetId: "claw", value: false }]],
      ["light-armed", "", []],
      ["wait-for-button", ":b", []],
    ]
  ) assert.deepEqual(actionsOfLine(stateOf(page), line), actions, `${page}: ${line}`);
});

Deno.test("a key with a handler of its own goes to no other", () => {
  const heard = [];
  class Pad extends r.UIScreen {
    build = () => r.NumericKeypad();
    @r.onKeypad("back")
    erase() {
      heard.push("erased");
    }
    @r.onKeypad()
    type(key) {
      heard.push(key);
    }
  }
  const open = new OpenScreen(new Pad(), undefined, true);
  for (const key of ["4", "back", "."]) open.receive({ action: "keypad", key });
  open.handleEventsNow();
  assert.deepEqual(heard, ["4", "erased", "."]);
});
