// The touchscreen's page under a finger, with the real screens behind it and no robot.
import assert from "node:assert/strict";
import { sleep } from "../../host/base/time.ts";
import { SeededRandom } from "../../robot/control/random.ts";
import { allWidgets, childrenOf } from "../../robot/io/widget_data.ts";
import * as r from "../../robot/mod.ts";
import { OpenScreen } from "../../robot/runtime/screens/open_screen.ts";
import { endingScreen } from "../../robot/touchscreen/ending.ts";
import { Gallery } from "../../robot/touchscreen/gallery.ts";
import { GALLERY_PAGES } from "../../robot/touchscreen/gallery_pages.ts";
import { ScreenServer } from "../../robot/touchscreen/screen_server.ts";
import { BROWSER_TEST, launchBrowser, openPage, waitFor } from "../support/browser.ts";
import { layoutFlaws, withLabels } from "../support/screen_layout.ts";
import { DISPLAY } from "../support/touchscreen.ts";

const WORD = "Donaudampfschifffahrtskapitaen";
const LONG_LABELS = [
  WORD,
  "W".repeat(60),
  "Put the robot back where it was, and see that its claw is empty. ".repeat(2),
];
const FULL_HEADER = {
  simulator: { isLampOn: true, tapeCm: 100.5 },
  setupTimer: { seconds: -75, paused: false },
};
const PAGES = Object.keys(GALLERY_PAGES).map((
  name,
) => [name, { ...new Gallery(name).nextState(), hasPages: false }]);

function sheet(...widgets) {
  return new class extends r.UIScreen {
    primaryButtonId = "ok";
    build = () => r.Column([widgets, r.Row([r.Button("cancel", "Cancel"), r.Button("ok", "OK")])]);
    _ = this.on("click", (id) => this.close(id === "ok" ? this.getValue("n") : null));
  }();
}

async function openDisplay(browser) {
  let [open, id] = [undefined, 0];
  const draw = (state) => (screens.show({ ...state, id }), screens.drawn());
  const take = (event) => {
    open.receive(event);
    open.handleEventsNow();
    return draw(open.model.drawing);
  };
  const screens = await ScreenServer.start((event) => event.screenId === id && take(event));
  const page = await openPage(browser, screens.server.url, { ...DISPLAY, hasTouch: true });
  await screens.server.live.firstPeer;
  const input = await page.context().newCDPSession(page);
  const touch = (type, point) =>
    input.send("Input.dispatchTouchEvent", { type, touchPoints: point ? [point] : [] });
  const find = (name) => page.getByRole("button", { name, exact: true }).last();
  const middleOf = async (target) => {
    await target.tap({ trial: true });
    const { x, y, width, height } = await target.boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  };
  return {
    ...{ page, touch, find, middleOf },
    draw: (state) => (id++, draw(state)),
    show: (screen) => (id++, draw((open = new OpenScreen(screen, undefined, true)).model.drawing)),
    pressButton: () => take({ action: "button_press" }),
    result: () => waitFor(() => open.isOver).then(() => open.result),
    sees: (text) => page.locator(".ts-layer:not([inert])").getByText(text).first().waitFor(),
    async tap(...names) {
      for (const name of names) await find(name).tap();
    },
    /** The page's timers stand still meanwhile, so the second landing is in time however slow this machine is. */
    async bounce(target) {
      const { x, y } = await middleOf(target);
      await page.evaluate(() => {
        const { setTimeout } = globalThis;
        const waiting = [];
        globalThis.setTimeout = (...timer) => void waiting.push(timer);
        globalThis.goOn = () => waiting.forEach((timer) => (globalThis.setTimeout = setTimeout)(...timer));
      });
      await page.touchscreen.tap(x, y);
      await sleep(40);
      await page.touchscreen.tap(x + 5, y - 5);
      await page.evaluate(() => goOn());
    },
    [Symbol.asyncDispose]: () => screens.server.close(),
  };
}

Deno.test("the touchscreen under a finger", BROWSER_TEST, async (test) => {
  await using browser = await launchBrowser();
  await using display = await openDisplay(browser);
  const { page, draw, show, tap, find, sees, result, pressButton, bounce, touch, middleOf } = display;
  const assertWhole = async (what) => assert.deepEqual(await page.evaluate(layoutFlaws), [], what);
  const shownNumber = (text) => page.locator(".ts-number span").getByText(text, { exact: true }).waitFor();

  await test.step("every page fits without scrolling, has a Stop, and is whole with long labels", async () => {
    for (const [name, state] of PAGES) {
      await draw({ ...state, ...FULL_HEADER, title: "Title" });
      await assertWhole(name);
      assert.deepEqual([await find("Stop").count(), await find("Scroll down").count()], [1, 0], name);
      for (const label of LONG_LABELS) {
        await draw({ ...withLabels(state, label), ...FULL_HEADER });
        await assertWhole(`${name} with ${label}`);
      }
    }
    await draw(endingScreen({ outcome: "error", matchSeconds: 3, error: LONG_LABELS.join("\n").repeat(9) }));
    await assertWhole("ending");
    assert.equal(await find("Stop").count(), 0);
  });

  await test.step("rows of four and random layouts are whole", async () => {
    const leaves = PAGES.flatMap(([, { body }]) => allWidgets(body)).filter((each) =>
      childrenOf(each).length === 0
    );
    for (const leaf of new Map(leaves.map((each) => [each.widget, each])).values()) {
      const four = [0, 1, 2, 3].map((index) => ({ ...leaf, ..."id" in leaf && { id: `${index}` } }));
      await draw({ title: "", body: r.Column([r.Row(four), r.Row(four.map((each) => r.Expanded(each)))]) });
      await assertWhole(`four of ${leaf.widget}`);
    }
    const random = new SeededRandom(1, 1);
    const pick = (list) => list[Math.floor(random.uniform() * list.length)];
    const some = (depth) => Array.from({ length: pick([1, 2, 3]) }, () => widgetOf(depth - 1));
    const layouts = [
      r.Row,
      r.Column,
      r.Center,
      r.Card,
      (all) => r.Expanded(all[0]),
      (all) => r.Split(all, some(1)),
    ];
    const widgetOf = (depth) =>
      depth === 0 ? { ...pick(leaves), key: random.uniform() } : pick(layouts)(some(depth));
    for (let round = 0; round < Number(Deno.env.get("LAYOUTS") ?? 30); round++) {
      const state = { title: "Random", body: widgetOf(3) };
      await draw(round % 2 ? withLabels(state, pick(LONG_LABELS)) : state);
      await assertWhole(`layout ${round}`);
    }
  });

  await test.step("a list and the keyboard are whole too, and the keyboard shows the question", async () => {
    await show(sheet(r.Dropdown("n", [..."abcde"].map((letter) => WORD + letter))));
    await page.getByRole("combobox").tap();
    await sees(`${WORD}e`);
    await assertWhole("list");
    await show(new r.TextInputScreen("Robot", "What is it called?", { default: "Bot" }));
    await bounce(page.getByRole("textbox"));
    await sees("What is it called?");
    await assertWhole("keyboard");
    assert.equal(await find("Scroll down").count(), 0);
    await page.getByRole("textbox").last().evaluate((field) => field.setSelectionRange(2, 2));
    await tap("Backspace", "a", "Shift", "S");
    await waitFor(async () => await page.locator("[inert] textarea").inputValue() === "BaSt");
    await pressButton();
    assert.equal((await result()).value, "BaSt");
  });

  await test.step("a number screen has one keypad, and the button takes what it shows", async () => {
    await show(new r.NumberInputScreen("Distance", "How far?", { initialValue: 49.9 }));
    await tap("value", ..."53.2");
    await shownNumber("53.2");
    assert.equal(await page.locator(".ts-keypad").count(), 1);
    await pressButton();
    assert.equal((await result()).value, 53.2);

    await show(new r.NumberInputScreen("Offset", "How far?", { initialValue: 5 }));
    await tap("±");
    await bounce(find("3"));
    await tap(...".5", "OK");
    assert.equal((await result()).value, -3.5);
  });

  await test.step("a field's editor gives its number to the button, and Back leaves the screen open", async () => {
    const screen = sheet(r.Text("How far?"), r.Expanded(r.NumericInput("n", { value: 49.9, maxValue: 60 })));
    await show(screen);
    await bounce(find("n"));
    await sees("How far?");
    await shownNumber("49.9");
    await tap("7");
    await bounce(find("Back"));
    await tap("n", ..."532");
    await sees("Enter at most 60");
    await assertWhole("editor");
    await pressButton();
    assert.deepEqual([screen.isClosed, screen.getValue("n")], [false, 49.9]);
    await tap("Backspace", ...".2");
    await shownNumber("53.2");
    await pressButton();
    assert.equal(await result(), 53.2);
  });

  await test.step("a touch that lifts on the next screen does not answer it", async () => {
    await show(new r.ConfirmScreen("First", "First"));
    await touch("touchStart", await middleOf(find("Cancel")));
    await show(new r.ConfirmScreen("Second", "Second"));
    await touch("touchEnd");
    await tap("Confirm");
    assert.deepEqual(await result(), { confirmed: true });
  });

  await test.step("a dial stays at its end, and a slider's step fits its value", async () => {
    await show(sheet(r.CircularSlider("n", { min: 0, max: 180, value: 90 })));
    const { x, y } = await middleOf(page.getByRole("slider"));
    const at = (deg) => ({
      x: x + 76 * Math.sin(deg * Math.PI / 180),
      y: y - 76 * Math.cos(deg * Math.PI / 180),
    });
    await touch("touchStart", at(0));
    for (let deg = -30; deg >= -240; deg -= 30) await touch("touchMove", at(deg));
    await touch("touchEnd");
    await tap("OK");
    assert.equal(await result(), 0);

    await show(sheet(r.Slider("n", { min: 0, max: 10, value: 2.9 })));
    await tap("More", "More", "OK");
    assert.equal(await result(), 3.1);
  });
  assert.deepEqual(page.errors, []);
});
