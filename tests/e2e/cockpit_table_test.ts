// Drawing a table in the cockpit, and watching two robots play on it.
import assert from "node:assert/strict";
import { loadProject } from "../../robot/config/load.ts";
import { tableOf } from "../../robot/sim/table.ts";
import { BROWSER_TEST, launchBrowser, stepsOf, waitFor } from "../support/browser.ts";
import {
  button,
  dragOnTable,
  openCockpitPage,
  pagePoint,
  seekTo,
  shownPose,
  showTab,
  startCockpit,
  untilPose,
} from "../support/cockpit.ts";
import { builtExecutable } from "../support/executable.ts";
import { projectOf } from "../support/recorded.ts";

const startAt = (xCm, yCm, deg) =>
  `simulation:\n  start_pose: { x_cm: ${xCm}, y_cm: ${yCm}, theta_deg: ${deg} }\n`;

Deno.test("the cockpit's table", BROWSER_TEST, async (t) => {
  const step = stepsOf(t);
  const command = [await builtExecutable()];
  const grippers =
    "  grippers:\n    claw: { servo: claw, open: open, closed: closed, x_cm: 9, y_cm: 27, width_cm: 14 }\n";
  const steps = [
    "Defs.claw.open()",
    "r.driveForward(30)",
    "Defs.claw.closed()",
    "r.driveForward(40)",
    "Defs.claw.open()",
    "r.driveBackward(10)",
  ];
  using dir = projectOf(steps, startAt(30, 30, 0) + grippers);
  using partner = projectOf(["r.driveForward(50)"], startAt(180, 80, 180));
  await using browser = await launchBrowser();
  await using cockpit = await startCockpit(dir.path, [
    "run",
    "--sim",
    "--ui",
    "--noise",
    "0",
    "--with",
    partner.path,
  ], { command });
  const page = await openCockpitPage(browser, cockpit.url);
  const sees = (text) => page.getByText(text).filter({ visible: true }).first().waitFor();
  const saved = () => tableOf(loadProject(dir.path).config);
  const type = async (name, text) => {
    await page.getByRole("group", { name: "Selection" }).getByLabel(name, { exact: true }).selectText();
    await page.keyboard.type(text);
  };
  const reading = (name, text) =>
    page.locator(`[data-reading=${name}]`, { hasText: text }).waitFor({ state: "attached" });

  await step("is drawn with snapping, measured, and saved", async () => {
    await button(page, "Edit the table").click();
    await button(page, "Make an empty table").click();
    await button(page, "Photo").waitFor();
    await button(page, "Tape").click();
    await dragOnTable(page, [60.1, 0.7], [60.9, 80.1]);
    await sees("80 cm");
    await type("Length", "90.5");
    await button(page, "Wall").click();
    await dragOnTable(page, [60.6, 90], [20, 90.2]);
    await button(page, "Zone").click();
    await dragOnTable(page, [100, 10], [140, 50]);
    await type("Points", "cube: 5");
    await button(page, "Piece").click();
    await page.mouse.click(...await pagePoint(page, 78, 30));
    await button(page, "Measure").click();
    await dragOnTable(page, [100, 10], [130, 50]);
    await sees("50 cm at 53.1°");
    await page.keyboard.press("Control+s");
    await sees("Saved to");
    const { layers: [{ segments }], zones, pieces } = saved();
    const ends = segments.map((
      { kind, startX, startY, endX, endY },
    ) => [kind, ...[startX, startY, endX, endY].map((cm) => Number(cm.toFixed(3)))]);
    assert.deepEqual(ends, [["line", 60, 0, 60, 90.5], ["wall", 60, 90.5, 20, 90.5]]);
    assert.deepEqual(zones, [{ name: "zone_1", xCm: [100, 140], yCm: [10, 50], points: { cube: 5 } }]);
    assert.deepEqual(pieces.map(({ name, xCm, yCm }) => [name, xCm, yCm]), [["cube_1", 78, 30]]);
  });

  await step("shows what is held, the running score and the partner", async () => {
    await showTab(page, "Table");
    await reading("score", /^5$/);
    await untilPose(page, [90, 30]);
    assert.ok(Math.abs((await shownPose(page, "partner"))[0] - 130) < 2);
    await seekTo(page, 3.2);
    await reading("held", "claw holds cube_1");
    await page.locator(".piece.held").waitFor();
    await seekTo(page, 0.1);
    await reading("score", /^0$/);
    await reading("partner", /^1(79|80)/);
  });

  await step("undoes and redoes, and asks before its edits are lost", async () => {
    await showTab(page, "Editor");
    await button(page, "Select").click();
    await dragOnTable(page, [78, 30], [88, 70]);
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Delete");
    for (const key of ["Control+z", "Control+z", "Control+y"]) await page.keyboard.press(key);
    await page.keyboard.press("Control+w");
    await button(page, "Cancel").click();
    assert.equal(saved().pieces[0].xCm, 78);
    await button(page, "Save").click();
    await waitFor(() => saved().pieces[0].xCm === 88.5);
  });

  await step("lies over a photo, without its perspective", async () => {
    const url = await page.evaluate(() => {
      const pen = Object.assign(document.createElement("canvas"), { width: 400, height: 200 }).getContext(
        "2d",
      );
      for (const [colour, top] of [["red", 0], ["blue", 100]]) {
        Object.assign(pen, { fillStyle: colour }).fillRect(0, top, 400, 100);
      }
      return pen.canvas.toDataURL();
    });
    await button(page, "Photo").click();
    const choose = (text) =>
      page.getByLabel("Photo of the table").setInputFiles({
        name: "a.png",
        mimeType: "image/png",
        buffer: Buffer.from(text, "base64"),
      });
    await choose("AAAA");
    await sees("cannot be read");
    await choose(url.split(",")[1]);
    const mark = await page.locator(".photo-corners circle").last().boundingBox();
    await page.mouse.move(mark.x + mark.width / 2, mark.y + mark.height / 2);
    await page.mouse.down();
    await page.mouse.move(mark.x + 150, mark.y + 20);
    await page.mouse.up();
    await button(page, "Select").click();
    await button(page, "Save").click();
    await waitFor(() => dir.has("config/table-photo.jpg"));
    assert.ok(loadProject(dir.path).config.simulation.settings.photo.corners[3][0] > 0.15);
    const nearLeftColour = await page.locator("image.photo").evaluate(async (image) => {
      const pen = document.createElement("canvas").getContext("2d");
      pen.drawImage(await createImageBitmap(await (await fetch(image.href.baseVal)).blob()), 0, 0);
      return [...pen.getImageData(5, 5, 1, 1).data].map((level) => level > 127);
    });
    assert.deepEqual(nearLeftColour, [false, false, true, true]);
  });

  await step("shows one layer at a time, and names a collision", async () => {
    const yaml = dir.read("raccoon.project.yml").replace(/simulation:[^]*/, "");
    dir.write("raccoon.project.yml", `${yaml}${startAt(130, 60, 0)}  scene: botball-2026\n`);
    partner.write("raccoon.project.yml", `${yaml}${startAt(200, 60, 180)}`);
    await showTab(page, "Table");
    await page.getByRole("alert").getByText(/collide/).first().waitFor();
    const isFaint = (name) =>
      page.locator(".pieces .piece", { hasText: name }).evaluate(({ classList }) =>
        classList.contains("elsewhere")
      );
    assert.deepEqual([await isFaint("deck_pallet"), await isFaint("dock_pallet")], [true, false]);
    await page.getByLabel("Layer on show").selectOption("Upper deck");
    assert.deepEqual([await isFaint("deck_pallet"), await isFaint("dock_pallet")], [false, true]);
    await button(page, "Find a wait that avoids it").click();
    await sees(/wait of .* avoids it/);
    assert.deepEqual(page.errors, []);
    await page.close();
  });

  await step("comes back with its partner in `raccoon web`, also after a save", async () => {
    await using web = await startCockpit(dir.path, ["web"], { command });
    const page = await openCockpitPage(browser, web.url);
    await page.getByRole("alert").getByText(/collide/).first().waitFor();
    partner.setSteps(["r.waitForSeconds(1)"]);
    dir.setSteps(["r.driveBackward(5)"]);
    await untilPose(page, [125, 60]);
    assert.deepEqual((await shownPose(page, "partner")).slice(0, 2), [200, 60]);
  });
});
