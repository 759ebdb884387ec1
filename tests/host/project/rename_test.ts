import assert from "node:assert/strict";
import { addScreen } from "../../../host/project/add_screen.ts";
import { editScreen } from "../../../host/project/edit_screen.ts";
import { addGroup, assignToGroup } from "../../../host/project/groups.ts";
import { renameScreen } from "../../../host/project/rename_screen.ts";
import { shop, snapshot } from "./support.ts";

const references = (name) => `
import { a } from "../../modules/${name}/m_${name}.ts";
import { b } from '../${name}/f_top';
export * from "../../${name}.tsx";
import { c } from "../../modules/HomePage/m_Home.ts";
host.open("${name}", { args: [] });
tab.navigate('${name}');
project.getScreen("${name}");
sendToHost("Shop", "__VIS_CLOSE__:${name}");
const item = <MenuItem path="${name}" text="Home" />;
database.open("Home");
const picture = <VIMG path="Home" />;
host.open("HomePage");
`;

function linkedShop() {
  const dir = shop(["Home", "HomePage"], {
    "modules/Home/m_Home.ts": "export const a = 1;",
    "Screens/HomePage/f_links.tsx": references("Home"),
    "Screens/menu.json": '{"a": {"text": "Go", "path": "Home"}}',
    "node_modules/x/index.js": 'open("Home")',
  });
  dir.write("Screens/Home/f_own.tsx", 'import "../../modules/Home/m_Home.ts";\nexport function build() {}');
  addScreen(dir.path, "Home", { elements: ["top"] });
  editScreen(dir.path, "HomePage", "requires", "Home");
  editScreen(dir.path, "HomePage", "suggests", "HomePage,Home");
  addGroup(dir.path, "Core");
  assignToGroup(dir.path, "Home", "Core", false);
  return dir;
}

Deno.test("renaming updates every reference, keeps the order, and lists the strings it left", () => {
  using dir = linkedShop();
  const registry = dir.read(".VIS/project.json");
  const { warnings } = renameScreen(dir.path, "Home", "Start");

  assert.equal(dir.read(".VIS/project.json"), registry.replace(/"Home(\.tsx)?"/g, '"Start$1"'));
  assert.equal(dir.read("Screens/HomePage/f_links.tsx"), references("Start"));
  assert.match(dir.read("Screens/Start/f_own.tsx"), /"\.\.\/\.\.\/modules\/Start\/m_Start\.ts"/);
  assert.match(dir.read("Start.tsx"), /import "\.\/modules\/Start\/m_Start\.ts";/);
  assert.doesNotMatch(dir.read("Start.tsx"), /Home\/|m_Home/);
  assert.equal(dir.read("Screens/menu.json"), '{"a": {"text": "Go", "path": "Start"}}');
  assert.equal(dir.read("node_modules/x/index.js"), 'open("Home")');
  assert.ok(!["Home.tsx", "Screens/Home", "modules/Home"].some(dir.has));
  assert.deepEqual(warnings.map(({ at }) => at.line), [10, 11, 12]);
});

Deno.test("renaming there and back restores every file, also when only the case changes", () => {
  using dir = linkedShop();
  const before = snapshot(dir);
  for (const name of ["Start", "HOME"]) {
    renameScreen(dir.path, "Home", name);
    renameScreen(dir.path, name, "Home");
    assert.deepEqual(snapshot(dir), before);
  }
});

Deno.test("a rename that cannot finish changes nothing", () => {
  using dir = linkedShop();
  dir.write("modules/Taken/keep.ts", "");
  const before = snapshot(dir);
  for (const name of ["Taken", "top", "HomePage", "Core", "a-b", "Home"]) {
    assert.throws(() => renameScreen(dir.path, "Home", name), { name: "UserError" }, name);
    assert.deepEqual(snapshot(dir), before, name);
  }
});

Deno.test("a script with a name of its own keeps it", () => {
  using dir = shop([]);
  addScreen(dir.path, "Home", { script: "main", elements: ["top"] });
  renameScreen(dir.path, "Home", "Start");
  assert.equal(dir.json().Screens.Start.script, "main.tsx");
  assert.match(dir.read("main.tsx"), /Screens\/Start\/f_top\.tsx/);
});
