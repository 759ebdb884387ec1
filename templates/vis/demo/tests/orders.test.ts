// These tests use a screen as a person would, in a browser that does not show.
import assert from "node:assert/strict";
import { test } from "vis";
import { loadRecords } from "../modules/records.server.ts";

test("what is typed is what is saved", async ({ open }) => {
  const screen = await open("Orders");
  await screen.click("New order");
  await screen.type("Title", "Oil the ways");
  await screen.type("Estimated hours", "2,5");
  await screen.type("Due", "30.2.2031");
  await screen.press("Ctrl+S");
  await screen.see("There is no such day");
  await screen.type("Due", "15.1.2031");
  await screen.press("Ctrl+S");
  await screen.see("Saved order 1052");
  const { hours, due } = (await loadRecords()).orders.at(-1)!;
  assert.deepEqual([hours, due], [2.5, new Date(2031, 0, 15)]);
});

test("a refresh asks before it drops an edit", async ({ open }) => {
  const screen = await open("Orders");
  await screen.type("Search orders", "tailstock");
  await screen.see("1 of 11 rows");
  await screen.click("Align the tailstock");
  await screen.type("Notes", "Half done");
  await screen.press("F5");
  await screen.click("Cancel");
  assert.equal(await screen.read("Notes"), "Half done");
});
