import assert from "node:assert/strict";
import * as fc from "fast-check";
import { UserError, UserErrors } from "../../../host/base/errors.ts";
import { loadTableMapData } from "../../../robot/config/ftmap.ts";
import { TableMap } from "../../../robot/config/table_map.ts";
import { tempDir } from "../../support/files.ts";

const SEEDED = { seed: 11, numRuns: Number(Deno.env.get("FUZZ_RUNS") ?? 300) };
const edge = (startX) => ({ startX, startY: 10, endX: startX, endY: 40 });
const layer = (id, zCm) => ({ id, name: id, zCm, lines: [{ kind: "wall", ...edge(5), widthCm: 2 }] });
const MAP = {
  format: "flowchart-table-map",
  version: 2,
  table: { widthCm: 200, heightCm: 100 },
  layers: [layer("ground", 0), layer("upper", 20)],
  transitions: [{ id: "ramp", fromLayer: "ground", toLayer: "upper", from: edge(50), to: edge(120) }],
  activeLayerId: "ground",
};

const pathsIn = (value, path = []) =>
  value && typeof value === "object"
    ? [path, ...Object.keys(value).flatMap((key) => pathsIn(value[key], [...path, key]))]
    : [path];

/** Whether it loaded. A refusal must name the file and one of its lines. */
function loads(dir, text) {
  dir.write("table.ftmap", text);
  try {
    const data = loadTableMapData(dir.file("table.ftmap"));
    new TableMap(data);
    JSON.stringify(
      data,
      (key, value) => (assert.ok(typeof value !== "number" || Number.isFinite(value), key), value),
    );
    return true;
  } catch (error) {
    assert.ok(error instanceof UserError || error instanceof UserErrors, error.stack);
    for (const { at } of error.problems ?? [error]) {
      assert.ok(
        at.file === dir.file("table.ftmap") && (at.line ?? 1) <= text.split(/\r\n?|\n/).length,
        error.message,
      );
    }
    return false;
  }
}

Deno.test("a map with any value in any place loads, or is refused with its line", () => {
  using dir = tempDir();
  assert.ok(loads(dir, JSON.stringify(MAP)));
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(1e308, -1e308, "1e999", "ground", undefined),
  );
  fc.assert(
    fc.property(fc.constantFrom(...pathsIn(MAP).slice(1)), value, (path, value) => {
      const map = structuredClone(MAP);
      path.slice(0, -1).reduce((parent, key) => parent[key], map)[path.at(-1)] = value;
      loads(dir, JSON.stringify(map, null, 1));
    }),
    SEEDED,
  );
});

Deno.test("a map with damaged text loads, or is refused with its line", () => {
  using dir = tempDir();
  const text = JSON.stringify(MAP, null, 1);
  const noise = fc.oneof(
    fc.string({ maxLength: 3 }),
    fc.constantFrom("e999", "[".repeat(20_000), '"kind": 1,', "\r"),
  );
  fc.assert(
    fc.property(fc.nat(text.length), fc.nat(12), noise, (at, length, inserted) => {
      loads(dir, text.slice(0, at) + inserted + text.slice(at + length));
    }),
    SEEDED,
  );
  assert.ok(!loads(dir, text.replace("200", "[".repeat(50_000) + "]".repeat(50_000))));
});
