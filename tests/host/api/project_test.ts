import assert from "node:assert/strict";
import { Project } from "../../../host/api/project.ts";
import { shop } from "../project/support.ts";

Deno.test("a script's changes are saved, and the screens it holds follow them", () => {
  using dir = shop();
  const project = new Project(dir.file("Screens"));
  const orders = project.verScreen("Orders", { tabbed: false });
  assert.equal(project.verScreen("Orders"), orders);
  project.editScreen("Orders", "version", orders.sVersion.minor());
  project.editScreen("Orders", "requires", ["Home"]);
  project.editScreen("Orders", "singleInstance", true);
  project.setDefaultScreen("Orders");
  project.setVersion(project.Version.major());
  project.setScreen("Orders");
  project.renameScreen("Orders", "Jobs");

  assert.deepEqual([orders.name, orders.script, orders.path], ["Jobs", "Jobs.tsx", dir.file("Screens/Jobs")]);
  assert.equal(project.getInfo(), "Shop Jobs 1.0.0");
  assert.equal(project.getScreen("Orders"), null);
  const { Screens: { Jobs }, defaults } = dir.json();
  assert.deepEqual([Jobs.version, Jobs.requires, Jobs.single_instance], ["1.1.0", ["Home"], true]);
  assert.equal(defaults.default_screen, "Jobs");
  assert.throws(() => project.setDefaultScreen("Job"), { fix: 'Did you mean "Jobs"?' });
});

Deno.test("a screen lists the modules it reaches, through cycles and imports without an extension", () => {
  using dir = shop(["Home"], { "modules/store.ts": 'import "./Home/m_top.ts";', "modules/unused.ts": "" });
  const home = new Project(dir.path).getScreen("Home");
  home.addElement("top");
  dir.write("modules/Home/m_top.ts", 'export * from "../store";');
  assert.deepEqual(home.getModules(), [
    "Screens/Home/f_top.tsx",
    "Screens/styles.css",
    "modules/Home/m_top.ts",
    "modules/store.ts",
  ]);
});

Deno.test("isolating a screen is undone by restoreAll, and never reaches the file", () => {
  using dir = shop([]);
  const project = new Project(dir.path);
  const screens = ["A", "B"].map((name) => project.newScreen(name, { release: true }));
  screens[0].isolate();
  assert.deepEqual(screens.map((screen) => screen.release), [true, false]);
  assert.equal(dir.json().Screens.B.release, true);
  project.restoreAll();
  assert.deepEqual(screens.map((screen) => screen.release), [true, true]);
});
