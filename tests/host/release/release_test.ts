import assert from "node:assert/strict";
import { basename } from "node:path";
import { describeError } from "../../../host/base/errors.ts";
import { readRegistry } from "../../../host/project/registry.ts";
import { Release } from "../../../host/api/release.ts";
import { openDownload } from "../../../host/release/download.ts";
import { findRelease } from "../../../host/release/footer.ts";
import { releasedApp } from "../../../host/release/released_app.ts";
import { tempCopy, tempDir } from "../../support/files.ts";
import { BUNDLING, shopProject, snapshot, tinyRuntime } from "./support.ts";

const namesOf = (entries) => entries.map(({ name }) => name);

/** The names and the unpacked contents of all entries. */
async function allText({ archive }) {
  const names = [...archive.entries.keys()];
  return [...names, ...await Promise.all(names.map((name) => archive.readText(name)))].join("\n");
}

Deno.test(
  "a release holds minified code and packages, and nothing of the author's machine",
  BUNDLING,
  async () => {
    using outside = tempDir({ "shared.ts": 'export const far = "from afar";' });
    using project = shopProject({
      "Home.tsx": `import { shout } from "shouter";
      import { far } from "../${basename(outside.path)}/shared.ts";
      import { load } from "./modules/Home/data.server.ts";
      export const setup = () => <p onClick={load}>{shout(far)}</p>;`,
      "modules/Home/data.server.ts":
        'import { shout } from "shouter";\nexport const load = async () => shout("served");',
      "node_modules/shouter/index.js": 'exports.shout = (text) => text + " from a package";',
      "Images/notes.ts": "const secretSource = 1;",
      "Images/.DS_Store": "hidden",
      ".VIS/Templates/screen.txt": "a template",
    });
    const { installer, warnings } = await project.release({ note: "Now with <b>" });
    using download = await openDownload(findRelease(installer));
    const text = await allText(download);
    for (const kept of ["Kiosk speaks", "Settings speaks", "from a package", "from afar", "served"]) {
      assert.ok(text.includes(kept), kept);
    }
    const gone = [
      "longLocalName",
      "A comment of",
      "sourceMap",
      "secretSource",
      "a template",
      "DS_Store",
      "/home/author",
    ];
    for (const word of [...gone, "denkit t"]) assert.ok(!text.includes(word), word);
    assert.deepEqual(warnings.map(({ message }) => message), ["Images/notes.ts is left out"]);
    assert.equal(project.read("dist/Shop/RELEASE_NOTES.txt"), "Shop 1.2.3\n\nNow with <b>\n");
    assert.deepEqual(namesOf(download.items), ["Shop", "Kiosk", "Scale"]);
    assert.ok(
      Deno.statSync(project.file("dist/Shop/Kiosk")).size < 500 && !project.has("dist/Shop/Settings"),
    );

    const app = releasedApp(download);
    const [imported] = (await app.units("browser", "screen:Home")).imports;
    assert.match((await app.units("browser", imported)).code, /from afar/);
    const picture = await app.picture(new Request("http://host/"), "Icons", "VIS");
    assert.deepEqual([picture.headers.get("content-type").split(";")[0], await picture.text()], [
      "image/svg+xml",
      "<svg/>",
    ]);
    assert.equal(
      (await app.picture(new Request("http://host/"), "Icons", "../.VIS/project.json")).status,
      404,
    );
  },
);

Deno.test(
  "the same project gives the same bytes in another folder, and checksums list them",
  BUNDLING,
  async () => {
    using project = shopProject();
    using copy = tempCopy(project.path);
    await project.release();
    await new Release({ runtime: copy.file("runtime") }, copy.path).release();
    const { "Shop.sha256": _, ...hashes } = snapshot(project.file("dist"));
    assert.deepEqual(snapshot(copy.file("dist")), snapshot(project.file("dist")));
    const listed = project.read("dist/Shop.sha256").trimEnd().split("\n").map((line) =>
      line.split("  ").reverse()
    );
    assert.deepEqual(Object.fromEntries(listed), hashes);
  },
);

Deno.test("a subset leaves the other screens out of the code and the registry", BUNDLING, async () => {
  using project = shopProject();
  const { installer, warnings } = await project.release({
    groups: ["Office", "Flor"],
    screens: ["Kiosk"],
    suffix: "x",
  });
  assert.equal(installer, project.file("dist/Shop-x_Installer"));
  assert.deepEqual(warnings.map(({ message }) => message), [
    'There is no group named "Flor"',
    "Kiosk requires Scale, which is not in this release",
  ]);
  using download = await openDownload(findRelease(installer));
  const { screens, groups, defaultScreen } = readRegistry(project.file("dist/Shop-x"));
  assert.deepEqual([namesOf(screens), screens[0].suggests, defaultScreen], [
    ["Reports", "Kiosk"],
    [],
    "Reports",
  ]);
  assert.deepEqual(groups.map((group) => namesOf(group.screens)), [["Kiosk"], ["Reports"]]);
  assert.doesNotMatch(await allText(download), /Home|Settings|Scale speaks/);
  await assert.rejects(project.release({ screens: ["Nobody"] }), /no screen to release/);

  const before = project.read(".VIS/project.json");
  const script = new Release({ runtime: project.file("runtime") }, project.path);
  script.getScreen("Settings").isolate();
  assert.deepEqual((await script.release()).screens, ["Settings"]);
  assert.ok(project.has("dist/Shop/Settings") && project.has("dist/Shop-x/Kiosk"));
  assert.equal(project.read(".VIS/project.json"), before);
});

Deno.test(
  "a failure names the author's line, and leaves the version and dist as they were",
  BUNDLING,
  async () => {
    using project = shopProject({
      "Scale.tsx": 'import { weigh } from "./modules/scale.server.ts";\nexport const setup = weigh;',
      "modules/scale.server.ts": "export const weigh = async () => 1;",
    });
    await project.release({ version: "1.3.0" });
    assert.equal(readRegistry(project.path).version, "1.3.0");
    project.write("modules/scale.server.ts", "\n\nexport const weigh = (;");
    const before = snapshot(project.path);
    const error = await project.release({ version: "2.0.0" }).catch((error) => error);
    assert.match(describeError(error), /modules\/scale\.server\.ts:3: Unexpected ";"/);
    assert.deepEqual(snapshot(project.path), before);
  },
);

Deno.test(
  "a module that two screens import exists once, even if it is named like an element",
  BUNDLING,
  async () => {
    const importing =
      'import { count } from "./modules/Home/m_count.ts";\nimport "./modules/m_all.ts";\nexport const setup = () => count;';
    using project = shopProject({
      "Kiosk.tsx": importing,
      "Scale.tsx": importing,
      "modules/Home/m_count.ts": "export const count = [];",
      "modules/m_all.ts": 'import "./m_more.ts";',
      "modules/m_more.ts": "globalThis.more = 1;",
    });
    using download = await project.download();
    const importsOf = async (id) => (await releasedApp(download).units("browser", id)).imports;
    for (const name of ["Kiosk", "Scale"]) {
      assert.deepEqual(await importsOf(`screen:${name}`), ["modules/Home/m_count.ts", "modules/m_all.ts"]);
    }
    assert.deepEqual(await importsOf("modules/m_all.ts"), ["modules/m_more.ts"]);
  },
);

Deno.test("a release refuses to replace what is not a release", BUNDLING, async () => {
  using project = shopProject({ "Shop/plans.txt": "mine" });
  const registry = JSON.parse(project.read(".VIS/project.json"));
  registry.Shop.release_info.location = ".";
  project.write(".VIS/project.json", JSON.stringify(registry));
  await assert.rejects(project.release(), /is not an earlier release/);
  await assert.rejects(project.release({ suffix: "../up" }), /cannot name a release/);
  assert.equal(project.read("Shop/plans.txt"), "mine");
});

Deno.test("--runtime decides the platform's names and launchers", BUNDLING, async () => {
  const machO = Uint8Array.of(0xcf, 0xfa, 0xed, 0xfe, 1, 2, 3);
  using project = shopProject({
    "windows": tinyRuntime("x86_64-pc-windows-msvc"),
    "macos": machO,
    "older": tinyRuntime(undefined, "0.0.1"),
  });
  const releaseFor = (name) => project.release({ runtime: project.file(name), suffix: name });
  assert.equal(basename((await releaseFor("windows")).installer), "Shop-windows_Installer.exe");
  assert.ok(project.has("dist/Shop-windows/Shop.exe"));
  assert.match(project.read("dist/Shop-windows/Kiosk.cmd"), /\r\n"%~dp0Shop\.exe" "Kiosk" %\* /);

  const { app, installer } = await releaseFor("macos");
  assert.deepEqual(Deno.readFileSync(app), machO, "a signed program is not touched");
  using download = await openDownload(findRelease(installer));
  assert.deepEqual(download.files.slice(0, 2).map(({ path }) => path), ["Shop.archive", "Shop"]);

  await assert.rejects(releaseFor("older"), /This is Denkit 0\.0\.1/);
  await assert.rejects(releaseFor("Home.tsx"), /not a whole Denkit executable/);
});

Deno.test("the author's own files in the release's folder outlive the next release", BUNDLING, async () => {
  using project = shopProject({ "Images/old.png": "old" });
  await project.release();
  const own = { "notes/to do.txt": "mine", "Icons/VIS.svg": "edited", "Images/new.png": "also mine" };
  for (const [path, text] of Object.entries(own)) project.write(`dist/Shop/${path}`, text);
  Deno.renameSync(project.file("Images/old.png"), project.file("Images/new.png"));
  assert.equal((await project.release()).warnings.length, 3);
  await project.release();
  const read = (path) => project.read(`dist/Shop/${path}`);
  const paths = [
    "notes/to do.txt",
    "Icons-VIS.svg.yours",
    "Images-new.png.yours",
    "Icons/VIS.svg",
    "Images/new.png",
  ];
  assert.deepEqual(paths.map(read), ["mine", "edited", "also mine", "<svg/>", "old"]);
  assert.deepEqual([project.has("dist/Shop/Images/old.png"), project.has(".VIS/changes/1")], [false, false]);
});
