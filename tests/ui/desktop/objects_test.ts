import * as fc from "fast-check";
import assert from "node:assert/strict";
import { ArgHandler } from "../../../ui/desktop/arg_handler.ts";
import { fitInside, WindowGeometry } from "../../../ui/desktop/geometry.ts";
import { commandFor, HostMenu } from "../../../ui/desktop/host_menu.ts";

Deno.test("ArgHandler passes each known flag its words as given", () => {
  const calls = [];
  const handler = new ArgHandler().newFlag("Load", (words) => calls.push(words));
  handler.handle(["app", "--load", "a b", "", "x--y", "-5", "--other", "1", "--L", "--Load=c=d"]);
  handler.handle({ load: [1, 2], other: 3 });
  assert.deepEqual(calls, [["a b", "", "x--y", "-5"], [], ["c=d"], ["1", "2"]]);
  assert.throws(() => handler.newFlag("list", () => {}), /both would be --l/);
});

Deno.test("a screen's menu replaces a shared one in place, and overrides end with the focus", () => {
  const menubar = new HostMenu();
  const shown = () =>
    menubar.entries.map(({ label, items }) => `${label}:${items?.[0].label}:${items?.[0].state}`);
  menubar.buildSharedMenu({ File: [{ label: "Save", state: "disabled" }], Edit: [{ label: "Undo" }] });
  menubar.setProjectItems([]);
  menubar.addProjectCommand("Help", () => {});
  const lasting = shown();
  menubar.setScreenItems([{ label: "Mine" }]);
  menubar.setScreenItems([{ label: "Cut" }], { label: "Edit" });
  menubar.applyOverrides({ File: { Save: { state: "normal" }, Nothing: {} }, None: {} });
  assert.deepEqual(shown().slice(1), ["File:Save:normal", "Edit:Cut:undefined", "Screen:Mine:undefined"]);
  menubar.clearScreenItems();
  menubar.resetOverrides();
  assert.deepEqual(shown(), lasting);
  assert.throws(() => menubar.setScreenItems([null]), /A menu is a list/);
});

Deno.test("a shortcut follows the letter, or the key's place where the layout has no Latin letters", () => {
  const entries = [{ label: "Quit", shortcut: "Ctrl+Q", command() {} }];
  const press = (key, code) =>
    commandFor(entries, { key, code, ctrlKey: true, shiftKey: false, altKey: false });
  assert.ok(press("q", "KeyA") && press("й", "KeyQ"));
  assert.equal(press("a", "KeyQ"), undefined);
});

function geometryAt(rect) {
  const bounds = () => ({ x: 0, y: 0, width: 2000, height: 1000 });
  return new WindowGeometry({ read: () => rect, write: (next) => rect = next, bounds });
}

Deno.test("setGeometry aligns, takes percentages and keeps what is left out", () => {
  const geometry = geometryAt({ x: 5, y: 6, width: 300, height: 200 });
  const windowRef = { windowGeometry: geometryAt({ x: 100, y: 100, width: 800, height: 600 }) };
  const after = (options) => (geometry.setGeometry(options), geometry.stripGeometry("all"));
  assert.deepEqual(after({ width: 400 }), [400, 200, 5, 6]);
  assert.deepEqual(after({ align: "se", x: 1 }), [400, 200, 1600, 800]);
  assert.deepEqual(after({ width: 50, sizeStyle: "screen_relative", align: "n" }), [1000, 200, 500, 0]);
  assert.deepEqual(after({ width: 50, sizeStyle: "window_relative", windowRef, align: "w" }), [
    400,
    200,
    100,
    300,
  ]);
  geometry.centerOn(windowRef);
  assert.deepEqual(geometry.stripGeometry(["x", "y"]), [300, 300]);
});

Deno.test("any window is brought wholly onto any screen", () => {
  const [place, side] = [fc.integer({ min: -9000, max: 9000 }), fc.integer({ min: 1, max: 9000 })];
  const rect = fc.record({ x: place, y: place, width: side, height: side });
  const isInside = (given, screen) => {
    const { x, y, width, height } = fitInside(given, screen);
    return x >= screen.x && y >= screen.y && x + width <= screen.x + screen.width &&
      y + height <= screen.y + screen.height;
  };
  fc.assert(fc.property(rect, rect, isInside), { seed: 1 });
});
