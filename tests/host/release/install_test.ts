import assert from "node:assert/strict";
import * as fc from "fast-check";
import { packArchive } from "../../../host/release/archive.ts";
import { openDownload } from "../../../host/release/download.ts";
import { itemsToKeep } from "../../../host/release/earlier_choices.ts";
import { findRelease } from "../../../host/release/footer.ts";
import { install } from "../../../host/release/install.ts";
import { currentLog } from "../../../host/release/install_folder.ts";
import { itemsNamed, unmetNeeds } from "../../../host/release/items.ts";
import { rememberInstallFolder } from "../../../host/release/locations.ts";
import { ProgramMaker, writePlanned } from "../../../host/release/program_files.ts";
import { openReleased } from "../../../host/release/released.ts";
import { finishUpgrade, releasedApp } from "../../../host/release/released_app.ts";
import { uninstall, verifyInstall } from "../../../host/release/uninstall.ts";
import { registerCommands } from "../../../host/release/windows_registry.ts";
import { tempDir } from "../../support/files.ts";
import { BUNDLING, pretendVariables, shopProject, snapshot, tinyRuntime } from "./support.ts";

const ALL = ["Shop", "Kiosk", "Scale"];
const CHANGING_CALLS = ["renameSync", "removeSync", "mkdirSync", "openSync"];

/** Version 2 drops a launcher and a picture, and has a folder where a file was. */
async function twoVersions() {
  using project = shopProject({ "Images/old/a.png": "a", "Images/b": "file", "LICENSE": "Terms 1" });
  const first = await project.download({ suffix: "1" });
  Deno.removeSync(project.file("Images"), { recursive: true });
  project.write("Images/b/c.png", "c");
  project.write("LICENSE", "Terms 2");
  return [first, await project.download({ version: "2.0.0", screens: ["Home", "Kiosk"] })];
}

const [first, second] = await twoVersions();

/** Runs `action` with the disk failing at one change, or from it on as if the process had died there. */
async function withFaultAt(step, { isFatal }, action) {
  const originals = Object.fromEntries(CHANGING_CALLS.map((name) => [name, Deno[name]]));
  let count = 0;
  for (const name of CHANGING_CALLS) {
    Deno[name] = (...args) => {
      const isChange = name !== "openSync" || args[1]?.write;
      if (isChange && (++count === step || (isFatal && count > step))) {
        throw new Error("No space (os error 28)");
      }
      return originals[name](...args);
    };
  }
  await action().catch(() => {}).finally(() => Object.assign(Deno, originals));
  return count >= step;
}

/** Without the log, which holds a date and the folder's path. */
function installedFiles(folder) {
  const { ".VIS/install_log.json": _, ...files } = snapshot(folder);
  return files;
}

async function openApp(folder) {
  using released = await openReleased(findRelease(`${folder}/Shop`));
  return releasedApp(released);
}

for (const isFatal of [true, false]) {
  Deno.test(`an upgrade that ${isFatal ? "dies" : "fails"} at any step leaves one whole version`, async () => {
    using disk = tempDir();
    const expected = {};
    for (const download of [first, second]) {
      const { version } = download.registry;
      disk.write(`${version}/Images/mine.txt`, "mine");
      await install(download, { folder: disk.file(version), items: ALL });
      expected[version] = installedFiles(disk.file(version));
    }
    const seen = [];
    for (let step = 1, hasStruck = true; hasStruck; step++) {
      const folder = disk.file(`step ${step}`);
      disk.write(`step ${step}/Images/mine.txt`, "mine");
      await install(first, { folder, items: ALL });
      hasStruck = await withFaultAt(step, { isFatal }, () => install(second, { folder, items: ["Shop"] }));
      const { version } = (await openApp(folder)).registry;
      assert.equal(currentLog(folder).app_version, version, `step ${step}`);
      finishUpgrade(folder);
      assert.deepEqual(installedFiles(folder), expected[version], `step ${step}`);
      assert.deepEqual(await verifyInstall(folder, "Shop"), { version, faults: [] });
      seen.push(version);
    }
    if (isFatal) assert.deepEqual(seen, seen.toSorted(), "there is one moment of change");
    for (const version in expected) assert.ok(seen.filter((each) => each === version).length > 5, version);
  });
}

Deno.test("a first install that fails leaves nothing behind", async () => {
  using disk = tempDir();
  await withFaultAt(8, { isFatal: false }, () => install(first, { folder: disk.file("a/b"), items: ALL }));
  assert.deepEqual([...Deno.readDirSync(disk.path)], []);
});

Deno.test("a second install keeps the earlier items, mends what changed, and else does nothing", async () => {
  using disk = tempDir();
  const folder = disk.path;
  await install(first, { folder, items: ["Scale"] });
  const app = await openApp(folder);
  assert.deepEqual([app.missingScreens, app.registry.defaultScreen], [[
    "Home",
    "Reports",
    "Settings",
    "Kiosk",
  ], "Scale"]);
  assert.deepEqual((await install(first, { folder, items: ["Shop"] })).items, ["Shop", "Scale"]);
  assert.equal((await install(first, { folder, items: ["Shop"] })).isChanged, false);

  disk.write("LICENSE", "Terms 9");
  Deno.removeSync(disk.file("Scale"));
  assert.deepEqual((await verifyInstall(folder, "Shop")).faults, ["LICENSE has changed", "Scale is missing"]);
  assert.equal((await install(first, { folder, items: [] })).isChanged, true);
  assert.deepEqual((await verifyInstall(folder, "Shop")).faults, []);
});

Deno.test("the installer replaces no file of the user's, and follows no link out of its folder", async () => {
  using disk = tempDir({ "a/LICENSE": "my own", "b/.keep": "", "elsewhere/.keep": "", "file": "" });
  Deno.symlinkSync(disk.file("elsewhere"), disk.file("b/Icons"));
  const refusalOf = (name) =>
    install(first, { folder: disk.file(name), items: ALL }).catch(({ message }) => message);
  for (const [name, blocker] of [["a", "a/LICENSE"], ["b", "b/Icons"], ["file", "file"]]) {
    assert.equal(await refusalOf(name), `${disk.file(blocker)} is in the way`);
  }
  Deno.removeSync(disk.file("b/Icons"));
  assert.deepEqual(Object.keys(snapshot(disk.path)), ["a/LICENSE", "b/.keep", "elsewhere/.keep", "file"]);
});

Deno.test("uninstalling removes the logged files of the chosen items, and nothing else", async () => {
  using disk = tempDir({
    "app/Images/old/mine.png": "mine",
    "app/Settings/a.ini": "",
    "outside/VIS.svg": "",
  });
  const folder = disk.file("app");
  await install(first, { folder, items: ALL });
  await assert.rejects(uninstall("Shop", { folder, items: ["Kiosc"] }), /"Kiosc" is not installed/);
  await assert.rejects(uninstall("Other", { folder }), /Shop is installed in/);
  assert.deepEqual((await uninstall("Shop", { folder, items: ["Shop", "Kiosk"] })).remaining, ["Scale"]);
  assert.deepEqual(["Shop", "Kiosk", "Scale"].map((name) => disk.has(`app/${name}`)), [true, false, true]);
  assert.deepEqual((await verifyInstall(folder, "Shop")).faults, []);

  const log = disk.read("app/.VIS/install_log.json");
  disk.write("app/.VIS/install_log.json", log.replace('"Icons/VIS.svg"', '"../outside/VIS.svg"'));
  await assert.rejects(uninstall("Shop", { folder }), /log is damaged/);
  disk.write("app/.VIS/install_log.json", log.replace('"format": 1', '"format": 2'));
  await assert.rejects(uninstall("Shop", { folder }), /A newer installer/);
  disk.write("app/.VIS/install_log.json", log);
  Deno.removeSync(disk.file("app/Icons"), { recursive: true });
  Deno.symlinkSync(disk.file("outside"), disk.file("app/Icons"));
  assert.equal((await uninstall("Shop", { folder })).hasOtherFiles, true);
  Deno.removeSync(disk.file("app/Icons"));
  assert.deepEqual(Object.keys(snapshot(disk.path)), [
    "app/Images/old/mine.png",
    "app/Settings/a.ini",
    "outside/VIS.svg",
  ]);
  assert.ok(!disk.has("app/.VIS"));
});

Deno.test("an installer that is cut or altered anywhere is refused", BUNDLING, async () => {
  using project = shopProject();
  const whole = Deno.readFileSync((await project.release()).installer);
  const isRefused = async (bytes) => {
    project.write("download", bytes);
    await assert.rejects(
      async () => await openDownload(findRelease(project.file("download"))),
      /damaged|newer Denkit/,
    );
  };
  // Half of the cases fall into the footer and the archive's start, which are a small part of the file.
  const runtimeEnd = tinyRuntime().length;
  const places = fc.oneof(
    fc.nat(whole.length - 1),
    fc.integer({ min: whole.length - 192, max: whole.length - 1 }),
    fc.integer({ min: runtimeEnd - 20, max: runtimeEnd + 20 }),
  );
  await fc.assert(
    fc.asyncProperty(places, fc.integer({ min: 1, max: 255 }), async (at, flipped) => {
      await isRefused(whole.with(at, whole[at] ^ flipped));
      // Cut exactly there, it is Denkit again.
      if (at !== runtimeEnd) await isRefused(whole.subarray(0, at));
    }),
    { seed: 6, numRuns: 300 },
  );
  await isRefused(Uint8Array.from([...whole, 0]));
});

Deno.test("no entry of an archive can leave the install folder", async () => {
  using disk = tempDir();
  const entries = await Promise.all(
    [...first.archive.entries.keys()].map(async (name) => [name, await first.archive.read(name)]),
  );
  const paths = ["../up", "/etc/x", "Icons/../../up", "..\\up", "C:/up", ".. /up", "Shop", ".VIS/staging/0"];
  for (const [index, path] of paths.entries()) {
    const archive = await packArchive(new Map([...entries, [`files/${path}`, new Uint8Array(1)]]));
    const [file] = new ProgramMaker({ bytes: tinyRuntime(), isSigned: false }, archive).files(
      "",
      "installer",
    );
    await writePlanned(disk.file(`${index}`), file);
    await assert.rejects(openDownload(findRelease(disk.file(`${index}`))), /which it may not write/, path);
  }
});

Deno.test("names stand for items, and needs are found among them", () => {
  const named = (name) => itemsNamed(name, first.registry)?.map((item) => item.name);
  assert.deepEqual(["Floor", "Office", "Reports", "Scale", "Nobody"].map(named), [
    ["Kiosk"],
    ["Shop"],
    ["Shop"],
    ["Scale"],
    undefined,
  ]);
  const needs = ({ items }, ...chosen) =>
    unmetNeeds(items, new Set(chosen)).map(({ kind, screen }) => `${kind} ${screen}`);
  assert.deepEqual(needs(first, "Shop", "Kiosk"), ["suggests Scale", "requires Scale"]);
  assert.deepEqual(needs(first, ...ALL), []);
  assert.deepEqual(needs(second, "Kiosk"), ["absent Scale"]);
});

Deno.test("on Windows the uninstaller is registered", () => {
  const folder = String.raw`C:\Users\Zoë O'Neil\Shop`;
  const log = {
    app_name: "Shop",
    app_version: "1.2.3",
    company: "A & B",
    install_location: folder,
    files: [{ size: 2049 }],
  };
  const additions = registerCommands(log, "Icons/VIS.ico").map(({ command }) => command).filter(([program]) =>
    program === "reg"
  );
  assert.deepEqual([...new Set(additions.map((command) => command[2]))], [
    String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Shop`,
  ]);
  assert.deepEqual(
    Object.fromEntries(additions.map((command) => [command[4], `${command[6]} ${command[8]}`])),
    {
      DisplayName: "REG_SZ Shop",
      DisplayVersion: "REG_SZ 1.2.3",
      Publisher: "REG_SZ A & B",
      DisplayIcon: `REG_SZ ${folder}\\Icons\\VIS.ico`,
      InstallLocation: `REG_SZ ${folder}`,
      UninstallString: `REG_SZ "${folder}\\Shop.exe" --vis-uninstall`,
      QuietUninstallString: `REG_SZ "${folder}\\Shop.exe" --vis-uninstall --quiet`,
      EstimatedSize: "REG_DWORD 3",
      NoModify: "REG_DWORD 1",
      NoRepair: "REG_DWORD 1",
    },
  );
});

Deno.test("what a killed write left is swept by the next install and by the uninstaller", async () => {
  using disk = tempDir({ "share/applications/.mine.desktop.0123abcd.tmp": "the user's" });
  using _variables = pretendVariables({ XDG_DATA_HOME: disk.file("share"), DENKIT_HOME: disk.file("home") });
  const folder = disk.file("app");
  const installAll = async () => {
    await install(first, { folder, items: ALL, menu: ALL });
    rememberInstallFolder("Shop", folder);
  };
  await installAll();
  for (const action of [installAll, () => uninstall("Shop", { folder })]) {
    disk.write("share/applications/.Shop-Kiosk.desktop.0123abcd.tmp", "");
    disk.write("app/.VIS/.install_log.json.0123abcd.tmp", "");
    disk.write("home/settings/apps/Shop/.installed.json.0123abcd.tmp", "");
    await action();
    const left = Object.keys(snapshot(disk.path)).filter((path) => path.endsWith(".tmp"));
    assert.deepEqual(left, ["share/applications/.mine.desktop.0123abcd.tmp"]);
  }
  assert.ok(!disk.has("app"));
});

Deno.test("uninstalling a copy leaves the original's shortcuts, and a moved folder takes its own", async () => {
  using disk = tempDir();
  using _variables = pretendVariables({ XDG_DATA_HOME: disk.file("share") });
  await install(first, { folder: disk.file("original"), items: ALL, menu: ["Shop"] });
  assert.match(disk.read("share/applications/Shop.desktop"), /^StartupWMClass=Shop$/m);
  await new Deno.Command("cp", { args: ["-a", disk.file("original"), disk.file("copy")] }).output();
  await uninstall("Shop", { folder: disk.file("copy") });
  assert.deepEqual([disk.has("copy"), disk.has("share/applications/Shop.desktop")], [false, true]);
  Deno.renameSync(disk.file("original"), disk.file("moved"));
  await uninstall("Shop", { folder: disk.file("moved") });
  assert.ok(!disk.has("share/applications/Shop.desktop"));
});

Deno.test("an upgrade adds what is new and on by default, and nothing that was declined", async () => {
  using disk = tempDir();
  const kept = (download) => itemsToKeep(download.items, disk.path, currentLog(disk.path));
  await install(first, { folder: disk.path, items: ["Shop"] });
  assert.deepEqual(kept(second), ["Shop"]);
  await install(second, { folder: disk.path, items: ["Shop"] });
  const added = (name, isDefault) => ({ name, isDefault });
  assert.deepEqual(kept({ items: [...second.items, added("Labels", true), added("Scale", false)] }), [
    "Shop",
    "Labels",
  ]);
});
