import * as fc from "fast-check";
import assert from "node:assert/strict";
import { findPackage, placePackages } from "../../../host/release/packages.ts";
import { tempDir } from "../../support/files.ts";
import { BUNDLING, shopProject, tinyRuntime } from "./support.ts";

const LINUX = { os: "linux", cpu: "x64" };
const addOn = (symbol) => `\x7fELF${"\0".repeat(14)}\x3e\0${symbol}`;
const NODE_API = addOn("napi_register_module_v1");

const UNRELEASABLE = [
  [{ dependencies: { absent: "1" } }, {}, /needs absent, which is not installed/],
  [{}, { "binding.gyp": "" }, /has not been built/],
  [{}, { "build/Release/a.node": addOn("node_module_register") }, /only add-ons for Node-API/],
  [{}, { "build/Release/a.node": NODE_API }, /no native add-on for Windows on x64/, "x86_64-pc-windows-msvc"],
  [{}, { "prebuilds/a.node": NODE_API }, /no native add-on for Linux on arm64/, "aarch64-unknown-linux-gnu"],
  [{ os: ["!linux"] }, {}, /not made for Linux/],
  [{ optionalDependencies: { "odd-linux-x64": "1" } }, {}, /build for Linux on x64 is not installed/],
];

Deno.test("a package that could not work stops the release, with the reason", BUNDLING, async () => {
  for (const [manifest, files, why, target] of UNRELEASABLE) {
    using project = shopProject({
      "Home.tsx": 'import { go } from "./go.server.ts";\nexport const setup = go;',
      "go.server.ts": 'export { go } from "odd";',
      "node_modules/odd/index.js": "exports.go = () => __dirname;",
      "node_modules/odd/package.json": JSON.stringify(manifest),
      "runtime": tinyRuntime(target),
    });
    for (const [path, text] of Object.entries(files)) project.write(`node_modules/odd/${path}`, text);
    await assert.rejects(project.release(), { message: "The package odd cannot be released", why });
    assert.ok(!project.has("dist"));
  }
});

Deno.test("each package finds in a release the versions that it finds in the project", () => {
  const names = ["a", "b", "@s/c"];
  const versions = fc.tuple(...names.map(() => fc.option(fc.integer({ min: 0, max: 1 }))));
  fc.assert(
    fc.property(fc.array(versions, { minLength: 6, maxLength: 6 }), (needs) => {
      // As pnpm lays them out. A package needs only those after it, so there is no loop.
      using disk = tempDir();
      const home = (at, version) => `store/${at}-${version}/node_modules`;
      const link = (
        target,
        path,
      ) => (disk.write(`${path}.keep`, ""), Deno.symlinkSync(disk.file(target), disk.file(path)));
      needs.forEach((wanted, index) => {
        const [at, version] = [index >> 1, index & 1];
        const dependencies = names.filter((_, other) => other > at && wanted[other] !== null);
        const manifest = { dependencies: Object.fromEntries(dependencies.map((name) => [name, "*"])) };
        disk.write(`${home(at, version)}/${names[at]}/package.json`, JSON.stringify(manifest));
        for (const name of dependencies) {
          link(
            `${home(names.indexOf(name), wanted[names.indexOf(name)])}/${name}`,
            `${home(at, version)}/${name}`,
          );
        }
      });
      const direct = [`${home(0, 0)}/a`, `${home(0, 1)}/a`, `${home(2, 0)}/@s/c`].map((path) =>
        disk.file(path)
      );
      const placed = placePackages(direct, LINUX);
      for (const { folder, place } of placed) disk.write(`out/${place}/origin`, folder);
      for (const { folder, place } of placed) {
        for (
          const name of Object.keys(JSON.parse(Deno.readTextFileSync(`${folder}/package.json`)).dependencies)
        ) {
          const found = findPackage(name, disk.file(`out/${place}`));
          assert.equal(Deno.readTextFileSync(`${found}/origin`), findPackage(name, folder));
        }
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});
