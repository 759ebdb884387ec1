import assert from "node:assert/strict";
import { join } from "node:path";
import { loadTableMapData } from "../../../robot/config/ftmap.ts";
import { loadProject } from "../../../robot/config/load.ts";
import { MapSegment, TableMap } from "../../../robot/config/table_map.ts";
import { HAS_SAMPLES, SAMPLES } from "../../support/files.ts";
import { assertAllMatch, DEMO, demoProject, problemsIn } from "./projects.ts";

const MAP = "config/practice-table.ftmap";

Deno.test("queries measure to a segment's centre line, up to its ends", () => {
  const map = new TableMap(100, 50, [
    new MapSegment(10, 20, 40, 20, 4),
    new MapSegment(70, 5, 70, 5, 2, "wall"),
  ]);
  assert.deepEqual([map.lines.length, map.walls.length, map.allSegments[0].length], [1, 1, 30]);
  assert.deepEqual([map.distanceToNearestLine(20, 27), map.distanceToNearestLine(43, 24)], [7, 5]);
  assert.deepEqual([map.isOnLine(20, 21.9), map.isOnLine(20, 22), map.isOnWall(70, 5.5)], [
    true,
    false,
    true,
  ]);
  assert.equal(map.distanceToNearestWall(73, 9), 5);
  assert.equal(new TableMap(1, 1).distanceToNearestLine(0, 0), Infinity);
  const frontLeft = { forwardCm: 10, strafeCm: 5 };
  assert.deepEqual(map.sensorFieldPosition(30, 10, Math.PI / 2, frontLeft), [25, 20]);
  assert.ok(map.sensorIsOnLine(30, 10, Math.PI / 2, frontLeft) && map.sensorIsOnWall(60, 0, 0, frontLeft));
});

Deno.test("a file's y is turned upward on loading, and back on saving", () => {
  const map = TableMap.load(join(DEMO, MAP));
  assert.deepEqual([map.isOnLine(100, 90), map.isOnLine(100, 30)], [true, false]);
  assert.deepEqual(map.toFtmap(), JSON.parse(Deno.readTextFileSync(join(DEMO, MAP))));
});

Deno.test("a map of version 1 is read like the first layer of version 2", () => {
  const { table, layers: [{ lines }] } = JSON.parse(Deno.readTextFileSync(join(DEMO, MAP)));
  const flat = TableMap.fromFtmap({ format: "flowchart-table-map", version: 1, table, lines });
  assert.deepEqual(flat.allSegments, TableMap.load(join(DEMO, MAP)).allSegments);
  assert.ok(flat.lines.length > 0);
});

Deno.test("the real game table loads in both versions", { ignore: !HAS_SAMPLES }, () => {
  for (const version of [1, 2]) {
    const path = join(SAMPLES, `tables/2026-game-table-v${version}.ftmap`);
    const data = loadTableMapData(path);
    assert.equal(data.layers.length, version);
    assert.deepEqual(
      TableMap.fromFtmap(TableMap.fromData(data).toFtmap()).lines.length,
      TableMap.load(path).lines.length,
    );
    if (version === 1) continue;
    assert.ok(TableMap.fromData(data).isOnLine(20, 105.918 - 30.97));
    assert.deepEqual([TableMap.fromData(data, "layer-2").walls.length, data.transitions[0].from.endY], [
      8,
      0,
    ]);
    assert.throws(() => TableMap.fromData(data, "layer2"), { fix: /"layer-2"/ });
  }
});

Deno.test("a mistake in a map is reported with its line", () => {
  const cases = [
    ['"startX": 120', '"startX": "far"', /ftmap:13 .*layers.0.lines.2.startX must be a number, not "far"/],
    ['"kind": "wall", ', '"kind": "fence", ', /ftmap:16 .* "line" or "wall"/],
    [', "widthCm": 2 }', " }", /ftmap:16 .*widthCm must be a number, but it is missing/],
    ['"version": 2', '"version": 3', /ftmap:3 .* 1 or 2/],
    ['"zCm": 0,', '"zCm": zero,', /ftmap:9 .* not valid JSON/],
    ['"transitions": [],', '"transitions": [,],', /ftmap:20 .* not valid JSON/],
  ];
  for (const [old, now, pattern] of cases) {
    using dir = demoProject({ [MAP]: [old, now] });
    assertAllMatch(problemsIn(dir, () => loadProject(dir.path)), [pattern]);
  }
});

Deno.test("a map may stand inline in the YAML", () => {
  const inline = (width) => `
    format: flowchart-table-map
    version: 1
    table: {widthCm: ${width}, heightCm: 50}
    lines: [{kind: line, startX: 0, startY: 10, endX: 5, endY: 10, widthCm: 2}]`;
  using good = demoProject({ "config/robot.yml": [MAP, inline(80)] });
  assert.equal(loadProject(good.path).config.simulation.map.layers[0].segments[0].startY, 40);
  using bad = demoProject({ "config/robot.yml": [MAP, inline(0)] });
  assertAllMatch(problemsIn(bad, () => loadProject(bad.path)), [/robot.yml:51 .*widthCm must be above 0/]);
});
