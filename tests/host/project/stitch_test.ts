import assert from "node:assert/strict";
import { addScreen } from "../../../host/project/add_screen.ts";
import { stitchScreen } from "../../../host/project/stitch.ts";
import { shop, snapshot } from "./support.ts";

const ELEMENT = "export function build() {}";
const script = (modules = "", elements = "") =>
  `const a = 1;\n//#%Screen Modules\n${modules}//#%Handle Arguments\nconst b = 2;\n` +
  `//#%Screen Elements\n${elements}//#%Screen Grid\nconst c = 3;`;

Deno.test("stitching links sorted files between the markers, and a second run changes nothing", () => {
  using dir = shop(["Home"], {
    "Home.tsx": script().replaceAll("\n", "\r\n"),
    "Screens/Home/f_top.tsx": ELEMENT,
    "Screens/Home/f_my part.tsx": "export default () => null;",
    "Screens/Home/helper.tsx": "",
    "modules/Home/m_top.ts": "",
    "modules/Home/m_db.server.ts": "",
  });
  const expected = script(
    'import "./modules/Home/m_top.ts";\n',
    'import * as f_my_part from "./Screens/Home/f_my part.tsx";\n' +
      'import * as f_top from "./Screens/Home/f_top.tsx";\n' +
      "const elements = {\n  my_part: f_my_part.default,\n  top: f_top.build,\n};\n",
  ).replaceAll("\n", "\r\n");
  for (const _run of [1, 2]) {
    assert.deepEqual(stitchScreen(dir.path, "Home").warnings, []);
    assert.equal(dir.read("Home.tsx"), expected);
  }
  Deno.removeSync(dir.file("Screens/Home/f_top.tsx"));
  stitchScreen(dir.path, "Home");
  assert.doesNotMatch(dir.read("Home.tsx"), /f_top/);
});

Deno.test("a missing or repeated marker stops stitching and adding, and nothing changes", () => {
  using dir = shop();
  const whole = dir.read("Home.tsx");
  const damaged = ["Screen Modules", "Handle Arguments", "Screen Elements", "Screen Grid"]
    .map((marker) => [marker, whole.replace(`//#%${marker}\n`, "")]);
  for (const [marker, text] of [...damaged, ["Screen Elements", `${whole}//#%Screen Elements\n`]]) {
    dir.write("Home.tsx", text);
    const before = snapshot(dir);
    assert.throws(() => stitchScreen(dir.path, "Home"), new RegExp(marker));
    assert.throws(() => addScreen(dir.path, "Home", { elements: ["top"] }), new RegExp(marker));
    assert.deepEqual(snapshot(dir), before);
  }
});

Deno.test("markers in VIStk's order, inside setup, get their imports at the top", () => {
  const text = (imports = "", table = "") =>
    `//#%Handle Arguments\n//#%Screen Modules\n${imports}//#%Define Loop Modules\n` +
    `export function setup() {\n  //#%Screen Grid\n  //#%Screen Elements\n${table}  //#%Update Loop\n}\n`;
  using dir = shop(["Home"], { "Home.tsx": text(), "Screens/Home/f_top.tsx": ELEMENT });
  stitchScreen(dir.path, "Home");
  assert.equal(
    dir.read("Home.tsx"),
    text(
      'import * as f_top from "./Screens/Home/f_top.tsx";\n',
      "  const elements = {\n    top: f_top.build,\n  };\n",
    ),
  );
});

Deno.test("stitching prints the author's lines that it replaces", () => {
  using dir = shop(["Home"], { "Home.tsx": script("const mine = 4;\n") });
  assert.match(stitchScreen(dir.path, "Home").warnings[0].message, /const mine = 4;/);
});
