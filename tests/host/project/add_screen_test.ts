import assert from "node:assert/strict";
import { addScreen } from "../../../host/project/add_screen.ts";
import { createProject } from "../../../host/project/create.ts";
import { requireTitle, titleFromFolder } from "../../../host/project/names.ts";
import { tempDir } from "../../support/files.ts";
import { shop, snapshot } from "./support.ts";

Deno.test("a new screen has its entry, script and folders, and only the first becomes the default", () => {
  using dir = shop();
  addScreen(dir.path, "Clock", { tabbed: false, icon: "clock.ico", desc: '"</script>', script: "punch" });
  assert.deepEqual(Object.entries(dir.json().Screens.Clock), [
    ["script", "punch.tsx"],
    ["release", true],
    ["icon", "clock"],
    ["desc", '"</script>'],
    ["version", "1.0.0"],
    ["current", null],
    ["tabbed", false],
    ["single_instance", false],
    ["docs", null],
  ]);
  assert.equal(dir.json().defaults.default_screen, "Home");
  assert.ok(["punch.tsx", "Screens/Clock", "modules/Clock"].every(dir.has));
});

Deno.test("names that cannot be code or files are refused, and leave nothing behind", () => {
  using dir = shop();
  const before = snapshot(dir);
  for (const name of ["", "a b", "a-b", "1x", "a.b", "..", "a/b", "NUL", "com1", "x".repeat(300)]) {
    assert.throws(() => addScreen(dir.path, name), { name: "UserError" }, name);
    assert.throws(() => addScreen(dir.path, "New", { elements: ["ok", name] }), { name: "UserError" }, name);
    assert.throws(() => addScreen(dir.path, "Home", { menu: name }), { name: "UserError" }, name);
  }
  for (const name of ["Home", "HOME", "__VIS_QUIT__"]) assert.throws(() => addScreen(dir.path, name));
  assert.deepEqual(snapshot(dir), before);
});

Deno.test("the author's files are never replaced", () => {
  using dir = shop(["Home"], { "Mine.tsx": "// mine", "Screens/Home/f_top.tsx": "export const build = 1;" });
  addScreen(dir.path, "Mine");
  assert.deepEqual(addScreen(dir.path, "Home", { elements: ["top"] }).created, ["modules/Home/m_top.ts"]);
  assert.deepEqual([dir.read("Mine.tsx"), dir.read("Screens/Home/f_top.tsx")], [
    "// mine",
    "export const build = 1;",
  ]);

  using folder = tempDir({ "README.txt": "mine" });
  assert.deepEqual(createProject(folder.path, { title: "App" }).kept, ["README.txt"]);
  assert.equal(folder.read("README.txt"), "mine");
});

Deno.test("the project's own templates are used, unless they are VIStk's Python ones", () => {
  using dir = shop([]);
  dir.write(".VIS/Templates/screen.txt", `// '<title>' '<icon>'\n${dir.read(".VIS/Templates/screen.txt")}`);
  dir.write(".VIS/Templates/f_element.txt", "export const build = () => '<frame>';");
  addScreen(dir.path, "Home", { icon: "it's${x}", elements: ["top"] });
  assert.match(dir.read("Home.tsx"), /^\/\/ 'Home' 'it_s__x_'\n/);
  assert.equal(dir.read("Screens/Home/f_top.tsx"), "export const build = () => 'f_top';");

  dir.write(".VIS/Templates/screen.txt", "#%Default Imports\nfrom tkinter import *\n");
  addScreen(dir.path, "Parts");
  assert.match(dir.read("Parts.tsx"), /export function setup/);
});

Deno.test("a menu is wired into the hooks module, unless that would hide another menu", () => {
  using dir = shop(["Home", "Parts", "Own"], {
    "modules/Parts/m_Parts.ts": "export function onFocused() {}\n// export function configureMenu() {}",
    "Own.tsx": "export function configureMenu(bar) { bar.clearScreenItems(); }",
  });
  for (const screen of ["Home", "Parts"]) {
    assert.deepEqual(addScreen(dir.path, screen, { menu: "File" }).warnings, []);
    assert.match(
      dir.read(`modules/${screen}/m_${screen}.ts`),
      /^export \{ configureMenu \} from "\.\/m_File\.ts";$/m,
    );
  }
  assert.equal(addScreen(dir.path, "Home", { menu: "View" }).warnings.length, 1);
  assert.match(dir.read("modules/Home/m_Home.ts"), /^\/\/ +m_View\.configureMenu\(menubar\);$/m);
  assert.equal(addScreen(dir.path, "Own", { menu: "File" }).warnings.length, 1);
  assert.ok(!dir.has("modules/Own/m_Own.ts"));
  assert.throws(() => addScreen(dir.path, "Home", { menu: "File" }), /already exists/);
});

Deno.test("any folder's name gives a usable title", () => {
  const titles = ["shop", "work orders", "my-app.v2", "2031", "docs", "Café"].map(titleFromFolder);
  assert.deepEqual(titles, ["shop", "WorkOrders", "MyAppV2", "MyApp", "MyApp", "Café"]);
});

Deno.test("a project's title may be several words, and a group's name may not", () => {
  assert.equal(requireTitle("Work Orders 2"), "Work Orders 2");
  for (const title of ["Work  Orders", "Orders ", "2 Orders", "A $B"]) {
    assert.throws(() => requireTitle(title), /cannot name/);
  }
  assert.throws(() => requireTitle("Work Orders", "group"), /cannot name/);
});
