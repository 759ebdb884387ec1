import assert from "node:assert/strict";
import { relocated } from "../../../robot/link/remote_run.ts";
import { fetchRuns } from "../../../robot/link/run_folders.ts";
import { openOnRobot } from "../../../robot/link/sync/sync.ts";
import { startTimeOf } from "../../../robot/record/run_store.ts";
import { filesOf, pair, withSession } from "./pair.ts";

const RUN = ".raccoon/runs/20200101T120000Z";

function sentFiles(folder) {
  const { "run.json": entry, ...sent } = filesOf(folder);
  assert.equal(JSON.parse(entry).kind, "robot");
  return sent;
}

function fetchTo(laptop, { clockMs = undefined, withRecording = false, wire = {} } = {}) {
  return withSession(async (session) => {
    await openOnRobot(session, laptop.project);
    const call = session.call.bind(session);
    session.call = async (name, ...args) => {
      const answer = await call(name, ...args);
      return name === "listRuns" && clockMs ? { ...answer, clockMs } : answer;
    };
    return await fetchRuns(session, laptop.path, { withRecording });
  }, wire);
}

Deno.test("a run is fetched as it grows, beside a simulated one of the same second", async () => {
  using both = pair({ [`${RUN}/log.jsonl`]: "simulated\n" });
  const { laptop, robot } = both;
  const start = "x".repeat(5000);
  robot.write(`${RUN}/log.jsonl`, start);
  robot.write(`${RUN}/recording.bin`, "r".repeat(5000));
  await fetchTo(laptop);
  assert.deepEqual(sentFiles(laptop.file(`${RUN}-2`)), { "log.jsonl": start });

  robot.write(`${RUN}/log.jsonl`, `${start}more`);
  robot.write(`${RUN}/report.json`, JSON.stringify({ runFolder: RUN }));
  await assert.rejects(fetchTo(laptop, { withRecording: true, wire: { cutAtBytes: 3000 } }), /was lost/);
  assert.deepEqual(Object.keys(sentFiles(laptop.file(`${RUN}-2`))), ["log.jsonl"]);
  const wire = {};
  const [run] = await fetchTo(laptop, { withRecording: true, wire });
  assert.ok(run.hasJustEnded && wire.bytes < 7000, `${wire.bytes}`);
  const report = JSON.stringify({ runFolder: `${RUN}-2` });
  assert.deepEqual(sentFiles(laptop.file(run.folder)), {
    ...filesOf(robot.file(RUN)),
    "report.json": report,
  });
  assert.equal(laptop.read(`${RUN}/log.jsonl`), "simulated\n");
});

Deno.test("a robot whose clock is years behind still gives the newest run", async () => {
  using both = pair();
  both.robot.write(`${RUN}/log.jsonl`, "x");
  const beforeMs = Date.now();
  const [{ folder }] = await fetchTo(both.laptop, { clockMs: Date.parse("2020-01-01T12:00:30Z") });
  const startMs = startTimeOf(folder.split("/").at(-1)).getTime();
  assert.ok(startMs >= beforeMs - 31_000 && startMs <= Date.now() - 30_000, folder);
});

Deno.test("a program from Windows gets the robot's paths", () => {
  const root = "C:\\Teams\\Bot";
  const at = { file: `${root}\\src\\m.ts`, line: 3 };
  const moved = relocated({
    root,
    config: { name: root, locations: { a: at } },
    declaredAt: { M: at },
    bundle: {},
  }, "/b");
  const there = { file: "/b/src/m.ts", line: 3 };
  assert.deepEqual(moved, {
    root: "/b",
    config: { name: root, locations: { a: there } },
    declaredAt: { M: there },
    bundle: {},
  });
});
