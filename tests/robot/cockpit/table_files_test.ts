import assert from "node:assert/strict";
import * as fc from "fast-check";
import { TableFiles } from "../../../robot/cockpit/table_files.ts";
import { tableWith } from "../../../robot/cockpit/table_items.ts";
import { loadProject } from "../../../robot/config/load.ts";
import { tableOf } from "../../../robot/sim/table.ts";
import { snapped } from "../../../ui/cockpit/editor/geometry.ts";
import { perspectiveOnto } from "../../../ui/cockpit/editor/perspective.ts";
import { projectOf } from "../../support/recorded.ts";

const line = (x, more) => ({
  kind: "line",
  startX: x,
  startY: 10.123,
  endX: x,
  endY: 90,
  widthCm: 5,
  ...more,
});
const HEAD = { format: "flowchart-table-map", table: { widthCm: 200, heightCm: 105.918 }, author: "Zoë" };
const MAPS = [
  { ...HEAD, version: 1, lines: [line(50, { note: "kept" }), line(70)] },
  {
    ...HEAD,
    version: 2,
    layers: [{ id: "up", zCm: 9, lines: [line(30)] }, { id: "floor", zCm: 0, lines: [line(50), line(70)] }],
  },
];
const LISTS = `  pieces: # by the rules
    - { name: crate, kind: cube, x_cm: 80.0, y_cm: 25, mass_g: 9 } # the red one
  zones:
    - name: home
      x_cm: [0, 60] # up to the tape
      y_cm: [0, 50]
      points: { cube: 5 }
`;

function projectWith(map, { isInline = false } = {}) {
  const dir = projectOf(
    [],
    `simulation:\n  scene: ${isInline ? JSON.stringify(map) : "table.ftmap"}\n${LISTS}`,
  );
  dir.write("table.ftmap", `\ufeff${JSON.stringify(map, null, 4)}\n`.replaceAll("\n", "\r\n"));
  return dir;
}

async function edit(dir, change, photo) {
  const files = new TableFiles(dir.path);
  const before = await files.read();
  const draft = structuredClone(before);
  change(draft.items, draft);
  return { before, draft, written: await files.save(before, draft, photo) };
}

Deno.test("saving the table changes only the values that were edited, with y turned over in the map", async () => {
  using dir = projectWith(MAPS[0]);
  const [yaml, map] = [dir.read("raccoon.project.yml"), dir.read("table.ftmap")];
  assert.deepEqual((await edit(dir, () => {})).written, []);
  const { written } = await edit(dir, ([tape, , zone, piece]) => {
    tape.data.to_cm[1] = 5.918;
    zone.data.x_cm[1] = 61;
    piece.data.y_cm = 30;
  });
  assert.deepEqual(written, ["raccoon.project.yml", "table.ftmap"]);
  assert.equal(dir.read("table.ftmap"), map.replace('"endY": 90', '"endY": 100'));
  assert.equal(
    dir.read("raccoon.project.yml"),
    yaml.replace("[0, 60]", "[0, 61]").replace("y_cm: 25,", "y_cm: 30,"),
  );
});

Deno.test("whatever is added, moved and removed, the simulator gets the table that the editor showed", async () => {
  const cm = fc.integer({ min: 0, max: 999 }).map((mm) => mm / 10);
  const action = fc.tuple(fc.constantFrom("remove", "move", "lift", "tape", "wall", "piece"), fc.nat(), cm);
  const sorted = (table) => [
    table.layers.map(({ segments }) =>
      segments.map((each) =>
        JSON.stringify(Object.entries(each).sort(), (_, value) => value?.toFixed?.(5) ?? value)
      ).sort()
    ),
    table.pieces,
    table.zones,
  ];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...MAPS),
      fc.boolean(),
      fc.array(action, { minLength: 2 }),
      async (map, isInline, actions) => {
        using dir = projectWith(map, { isInline });
        const { before, draft } = await edit(dir, (items) =>
          actions.forEach(([what, some, xCm], count) => {
            const { data = {} } = items[some % items.length] ?? {};
            const add = (list, data) => items.push({ id: 100 + count, list, data });
            const ends = { from_cm: [xCm, 1], to_cm: [3, xCm], width_cm: 2 };
            if (what === "remove") items.splice(some % items.length, 1);
            if (what === "move" && data.from_cm) data.from_cm = [1, xCm];
            if (what === "lift" && map.version === 2) data.layer = "up";
            if (what === "tape") add("tape", ends);
            if (what === "wall") add("walls", { ...ends, height_cm: 4 });
            if (what === "piece") add("pieces", { name: `no: ${count}`, kind: "pom", x_cm: xCm, y_cm: 5 });
          }));
        assert.deepEqual(
          sorted(tableOf(loadProject(dir.path).config)),
          sorted(tableWith(before, draft.items).table),
        );
      },
    ),
    { seed: 1, numRuns: 25 },
  );
});

Deno.test("a piece of the built-in table is moved by one entry in the YAML", async () => {
  using dir = projectOf([]);
  new TableFiles(dir.path).create({ builtIn: "botball-2026" });
  const usual = tableOf(loadProject(dir.path).config).pieces;
  const { before } = await edit(
    dir,
    (items) => items.find(({ data }) => data.name === "large_red_cube").data.x_cm = 150,
  );
  const { config } = loadProject(dir.path);
  assert.match(
    dir.read("raccoon.project.yml"),
    /\n {2}pieces:\n {4}- \{ name: large_red_cube, .*x_cm: 150, .*\}\n$/,
  );
  // Any other could be written out in the same way.
  assert.deepEqual(tableWith(before, before.items).table.pieces, usual);
  assert.deepEqual(
    tableOf(config).pieces,
    usual.map((each) => each.name === "large_red_cube" ? { ...each, xCm: 150 } : each),
  );
});

Deno.test("a wrong table, or one whose files have changed meanwhile, is not saved", async () => {
  using dir = projectWith(MAPS[0]);
  const yaml = dir.read("raccoon.project.yml");
  await assert.rejects(edit(dir, (items) => items.at(-1).data.kind = "cueb"), /no kind of piece/);
  assert.equal(dir.read("raccoon.project.yml"), yaml);
  const changeBoth = (items) => {
    items.pop();
    dir.write("raccoon.project.yml", yaml.replace("crate", "box"));
  };
  await assert.rejects(edit(dir, changeBoth), /have changed since/);
  assert.match(dir.read("raccoon.project.yml"), /name: box/);
});

Deno.test("a new table and a photo take no other file's place", async () => {
  using dir = projectOf([]);
  for (const file of ["config/table.ftmap", "config/table-photo.jpg"]) dir.write(file, "mine");
  const files = new TableFiles(dir.path);
  files.create({ widthCm: 100, heightCm: 80 });
  const corners = [[0, 1], [1, 1], [0.8, 0], [0.2, 0]];
  await edit(dir, (_, draft) => draft.photo = { corners }, Uint8Array.of(1, 2));
  const { fixed, photo } = await files.read();
  assert.deepEqual([fixed.widthCm, photo, [...await files.readPhoto()]], [100, {
    file: "config/table-photo-2.jpg",
    corners,
  }, [1, 2]]);
  assert.deepEqual([dir.read("config/table.ftmap"), dir.read("config/table-photo.jpg")], ["mine", "mine"]);
});

Deno.test("a photo's perspective takes the table's middle to where its diagonals cross", () => {
  const corners = [[0, 1], [1, 1], [0.75, 0], [0.25, 0]];
  const placeOf = perspectiveOnto(corners);
  const near = (point) => point.map((value) => Number(value.toFixed(9)) + 0);
  assert.deepEqual([[0, 0], [1, 0], [1, 1], [0, 1]].map((point) => near(placeOf(...point))), corners);
  assert.deepEqual(near(placeOf(0.5, 0.5)), near([0.5, 1 / 3]));
});

Deno.test("a point snaps to a guide within reach, and otherwise to the grid", () => {
  assert.deepEqual(snapped([44.9, 10], { guides: [[44.3, 46], [12]], reachCm: 1, gridCm: 2.54 }), [
    44.3,
    10.16,
  ]);
});
