import assert from "node:assert/strict";
import { join } from "node:path";
import { openDownload } from "../../../host/release/download.ts";
import { findRelease } from "../../../host/release/footer.ts";
import { install } from "../../../host/release/install.ts";
import { openReleased } from "../../../host/release/released.ts";
import { fetchUpdate } from "../../../host/release/update/fetch_update.ts";
import { keyFile } from "../../../host/release/update/keys.ts";
import { installReadyUpdate } from "../../../host/release/update/switch_version.ts";
import { listFiles } from "../../../tools/files.ts";
import { tempDir } from "../../support/files.ts";
import { BUNDLING, pretendVariables, shopProject, snapshot, tinyRuntime } from "./support.ts";

/** Shop 1.2.3, installed, with its feed in a folder and its key in a home of its own. */
async function installedShop() {
  const stack = new DisposableStack();
  const project = stack.use(shopProject());
  stack.use(pretendVariables({ DENKIT_HOME: stack.use(tempDir()).path }));
  const [feed, folder] = [project.file("feed"), project.file("installed")];
  const setReleaseInfo = (fields) => {
    const registry = JSON.parse(project.read(".VIS/project.json"));
    Object.assign(registry.Shop.release_info, fields);
    project.write(".VIS/project.json", JSON.stringify(registry));
  };
  setReleaseInfo({ update_url: feed });
  await install(stack.use(await project.download()), { folder, items: ["Shop"] });
  const released = stack.use(await openReleased(findRelease(join(folder, "Shop"))));
  return {
    ...{ ...project, feed, folder, released, setReleaseInfo },
    publish: (version, options) => project.release({ version, publish: feed, ...options }),
    fetch: () => fetchUpdate(released, { isAsked: true }),
    inFeed: (ending) => join(feed, listFiles(feed).find((name) => name.endsWith(ending))),
    [Symbol.dispose]: () => stack.dispose(),
  };
}

Deno.test(
  "an update holds only the app, and becomes the very installer that was released",
  BUNDLING,
  async () => {
    using shop = await installedShop();
    await assert.rejects(shop.fetch(), /cannot be reached/);
    Deno.mkdirSync(shop.feed);
    assert.equal(await shop.fetch(), undefined);
    await shop.publish("1.2.4");
    const { installer } = await shop.publish("1.10.0", { note: "Two\nlines" });
    assert.deepEqual(listFiles(shop.feed).map((name) => name.split(".").at(-1)).sort(), [
      "archive",
      "update",
    ]);
    assert.equal((await shop.fetch()).note, "Two\nlines");
    assert.deepEqual(
      Deno.readFileSync(`${shop.folder}/.VIS/update/ready/Installer`),
      Deno.readFileSync(installer),
    );

    const secret = Deno.readTextFileSync(keyFile("Shop")).split("\n")[1];
    assert.equal(Deno.statSync(keyFile("Shop")).mode & 0o077, 0);
    for (const file of listFiles(shop.path)) assert.ok(!shop.read(file).includes(secret), file);
  },
);

Deno.test("an update that is altered, cut, unsigned, older or another's is refused", BUNDLING, async () => {
  using shop = await installedShop();
  await shop.publish("2.0.0");
  const before = snapshot(shop.folder);
  for (const file of [shop.inFeed(".update"), shop.inFeed(".archive")]) {
    const whole = Deno.readFileSync(file);
    const places = Array.from({ length: 30 }, (_, step) => Math.floor(step * (whole.length - 1) / 29));
    const unsigned = whole.subarray(0, whole.indexOf(10) + 1);
    const changed = places.flatMap((at) => [whole.with(at, whole[at] ^ 1), whole.subarray(0, at)]);
    for (const bytes of [...changed, unsigned, Uint8Array.of(...whole, 0)]) {
      Deno.writeFileSync(file, bytes);
      await assert.rejects(shop.fetch(), /is refused/);
    }
    Deno.writeFileSync(file, whole);
  }
  const notice = shop.inFeed(".update");
  const other = await shop.publish("3.0.0", { suffix: "office", publish: shop.file("other") });
  Deno.copyFileSync(other.update, notice);
  await assert.rejects(shop.fetch(), ({ why }) => why.startsWith("It is for Shop-office"));
  await shop.publish("1.2.2");
  await assert.rejects(shop.fetch(), ({ why }) => why === "It is version 1.2.2, and 1.2.3 is installed.");
  Deno.removeSync(keyFile("Shop"));
  await assert.rejects(shop.publish("4.0.0"), /key of Shop is not on this computer/);
  shop.setReleaseInfo({ update_key: undefined });
  await shop.publish("4.0.0");
  await assert.rejects(shop.fetch(), ({ why }) => why.includes("not signed with the key"));
  const { ".VIS/update/lock": _, ...after } = snapshot(shop.folder);
  assert.deepEqual(after, before);
});

Deno.test(
  "an update on another runtime brings it, and one that cannot run changes nothing",
  BUNDLING,
  async () => {
    using shop = await installedShop();
    shop.write("runtime", Uint8Array.of(...new TextEncoder().encode("#!/bin/true\n"), ...tinyRuntime()));
    const { installer } = await shop.publish("2.0.0");
    const program = snapshot(shop.folder).Shop;
    for (let attempt = 0; attempt < 2; attempt++) {
      await fetchUpdate(shop.released, { isAsked: false });
      using ready = await openDownload(findRelease(`${shop.folder}/.VIS/update/ready/Installer`));
      assert.equal(ready.footer.sha256, findRelease(installer).footer.sha256);
      await assert.rejects(
        installReadyUpdate(shop.released, "refuse"),
        /could not be installed, so 1\.2\.3 stays/,
      );
    }
    assert.equal(snapshot(shop.folder).Shop, program);
    assert.equal(await fetchUpdate(shop.released, { isAsked: false }), undefined);
  },
);

Deno.test("an address that other computers cannot find stops the release", BUNDLING, async () => {
  using shop = await installedShop();
  for (const update_url of ["../feed", "~/feed", "ftp://files/feed", "https://"]) {
    shop.setReleaseInfo({ update_url });
    await assert.rejects(shop.release(), /Other computers cannot find/);
  }
});

Deno.test("publishing beside the folder in which the copies look gets a warning", BUNDLING, async () => {
  using shop = await installedShop();
  const missed = async (version, publish) =>
    (await shop.publish(version, { publish })).warnings.filter(({ message }) => /copies look/.test(message));
  // Other computers may know the folder by a path that this one does not have.
  assert.equal((await missed("1.2.4", shop.file("mount"))).length, 0);
  Deno.mkdirSync(shop.feed);
  assert.equal((await missed("1.2.5", shop.file("fed"))).length, 1);
  Deno.symlinkSync(shop.feed, shop.file("link"));
  assert.equal((await missed("1.2.6", shop.file("link"))).length, 0);
  assert.equal((await missed("1.2.7", shop.file("fed"))).length, 1);
});
