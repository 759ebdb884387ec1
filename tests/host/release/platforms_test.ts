import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { NtExecutable, NtExecutableResource, Resource } from "resedit";
import { drawIcon } from "../../../host/desktop/icon_drawing.ts";
import { openDownload } from "../../../host/release/download.ts";
import { findRelease } from "../../../host/release/footer.ts";
import { tempDir } from "../../support/files.ts";
import { BUNDLING, shopProject, tinyRuntime } from "./support.ts";

const WIDE_ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><rect width="2" height="1"/></svg>';
const sizeOf = (png) => [16, 20].map((offset) => Buffer.from(png).readUint32BE(offset));

Deno.test(
  "a Windows release has the app's name, version and icon, and asks for no console",
  BUNDLING,
  async () => {
    using project = shopProject({
      "runtime": tinyRuntime("x86_64-pc-windows-msvc"),
      "Icons/VIS.svg": WIDE_ICON,
    });
    const { app, installer, warnings } = await project.release();
    assert.deepEqual(warnings, []);
    for (const file of [app, installer]) {
      const program = NtExecutable.from(Deno.readFileSync(file));
      const { entries } = NtExecutableResource.from(program);
      const [info] = Resource.VersionInfo.fromEntries(entries);
      const { ProductName, ProductVersion, CompanyName } = info.getStringValues({
        lang: 1033,
        codepage: 1200,
      });
      assert.deepEqual([ProductName, ProductVersion, CompanyName], ["Shop", "1.2.3", "A & B"]);
      assert.equal(info.fixedInfo.fileVersionMS, 0x0001_0002);
      assert.equal(Resource.IconGroupEntry.fromEntries(entries)[0].icons.length, 6);
      assert.ok(entries.some(({ type }) => type === 24), "the manifest stays");
      assert.equal(program.newHeader.optionalHeader.subsystem, 2);
      assert.ok(Buffer.from(program.getExtraData()).toString().startsWith("#!/bin/false"));
    }
    using download = await openDownload(findRelease(installer));
    assert.equal(download.files[0].path, "Shop.exe");
  },
);

Deno.test("a macOS release has an .app folder with the whole app in it", BUNDLING, async () => {
  using project = shopProject({ "runtime": tinyRuntime("aarch64-apple-darwin"), "Icons/VIS.svg": WIDE_ICON });
  const { bundle, app } = await project.release();
  assert.deepEqual(Deno.readFileSync(`${bundle}/Contents/MacOS/Shop`), Deno.readFileSync(app));
  assert.ok(Deno.statSync(`${bundle}/Contents/MacOS/Shop`).mode & 0o100);
  assert.ok(project.has("dist/Shop.app/Contents/MacOS/Icons/VIS.svg"));
  const info = project.read("dist/Shop.app/Contents/Info.plist");
  assert.match(info, /<key>CFBundleExecutable<\/key><string>Shop<\/string>/);
  assert.match(info, /<key>CFBundleIdentifier<\/key><string>[a-zA-Z\d.-]+<\/string>/);
  const icns = Buffer.from(Deno.readFileSync(`${bundle}/Contents/Resources/app.icns`));
  assert.deepEqual([icns.toString("latin1", 0, 4), icns.readUint32BE(4)], ["icns", icns.length]);
  assert.deepEqual([icns.toString("latin1", 8, 12), sizeOf(icns.subarray(16))], ["ic11", [32, 32]]);
});

Deno.test("an icon of any shape becomes a square, and a damaged one a warning", async () => {
  using dir = tempDir({ "wide.svg": `\ufeff${WIDE_ICON}`, "cut.png": "no picture", "old.xbm": "" });
  const warnings = [];
  const [picture] = await drawIcon(dir.file("wide.svg"), [64], warnings);
  dir.write("square.png", picture);
  const pictures = [picture, ...await drawIcon(dir.file("square.png"), [16], warnings)];
  assert.deepEqual([pictures.map(sizeOf), warnings], [[[64, 64], [16, 16]], []]);
  for (const name of ["cut.png", "old.xbm"]) {
    assert.deepEqual(await drawIcon(dir.file(name), [16], warnings), await drawIcon(undefined, [16], []));
    assert.equal(warnings.pop().at.file, dir.file(name));
  }
});
