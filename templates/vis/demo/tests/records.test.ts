// Run these with `vis test`. Each test starts with an empty data folder, and so with the example records.
import assert from "node:assert/strict";
import { dataFolder, test } from "vis";
import { blankOrder } from "../modules/model.ts";
import { addMachine, loadRecords, saveOrder } from "../modules/records.server.ts";

test("a saved order gets the next number, and keeps its day", async () => {
  const due = new Date(2031, 0, 15);
  await saveOrder({ ...blankOrder(), title: " Oil the ways ", machine: "lathe", due });
  const { id, title, machine, due: day } = (await loadRecords()).orders.at(-1)!;
  assert.deepEqual([id, title, machine, day], [1052, "Oil the ways", "Lathe", due]);
});

test("an unknown machine and a second machine of one name are refused", async () => {
  await assert.rejects(saveOrder({ ...blankOrder(), title: "Oil", machine: "Forge" }), /no machine "Forge"/);
  await assert.rejects(addMachine({ name: "LATHE", area: "" }), /Lathe is listed already/);
});

test("a damaged file is never written over", async () => {
  await Deno.writeTextFile(dataFolder("records.json"), "{ half");
  await assert.rejects(addMachine({ name: "Forge", area: "" }), /cannot be read/);
  assert.equal(await Deno.readTextFile(dataFolder("records.json")), "{ half");
});
