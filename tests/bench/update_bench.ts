// Updates, from the built executable: their size, their cost at launch, and what a cut leaves.
import * as fc from "fast-check";
import { listFiles } from "../../tools/files.ts";
import { launchBrowser, openPage } from "../support/browser.ts";
import { builtExecutable } from "../support/executable.ts";
import { cutUpdate, updatingShop } from "../support/updates.ts";
import { visProject } from "../support/vis_app.ts";
import { median, report } from "./report.ts";

const CUTS = 20;
const LAUNCHES = 21;

async function measureSize() {
  await using demo = visProject({ screens: { None: {} }, command: [await builtExecutable()] });
  Deno.removeSync(demo.file(".VIS"), { recursive: true });
  await demo.vis("new", "--template", "demo", "--yes");
  await demo.vis("release", "--publish", "feed");
  const bytes = listFiles(demo.file("feed")).reduce(
    (sum, name) => sum + Deno.statSync(demo.file(`feed/${name}`)).size,
    0,
  );
  report("An update of the demo", bytes / 1e6, { unit: "MB", atMost: 1 });
  report(
    "Its share of the installer",
    100 * bytes / Deno.statSync(demo.file("dist/Workshop_Installer")).size,
    { unit: "%", atMost: 2 },
  );
}

async function measureLaunch() {
  await using silent = await updatingShop({ isOnWeb: true });
  await using plain = await updatingShop({ hasFeed: false });
  await using browser = await launchBrowser();
  const silence = Promise.withResolvers();
  silent.web.answer = () => silence.promise.then(() => new Response());
  const page = await openPage(browser, "about:blank");
  async function launchMs(shop) {
    const startMs = performance.now();
    const app = shop.start();
    await page.goto(await app.nextUrl());
    await page.evaluate(() =>
      new Promise((resolve) => {
        const look = () => document.querySelector("h1") ? resolve() : setTimeout(look);
        look();
      })
    );
    const elapsedMs = performance.now() - startMs;
    await shop.run("--vis-stop");
    await app.child.status;
    return elapsedMs;
  }
  const rounds = [];
  for (let round = 0; round <= LAUNCHES; round++) {
    rounds.push([await launchMs(silent), await launchMs(plain)]);
  }
  silence.resolve();
  const [silentMs, plainMs] = [0, 1].map((column) => median(rounds.slice(1).map((row) => row[column])));
  report("Launch with a feed that never answers, over none", silentMs / plainMs, {
    unit: "x",
    atMost: 1.05,
    note: `(${Math.round(silentMs)} ms against ${Math.round(plainMs)} ms)`,
  });
}

async function measureCuts(isOnWeb) {
  await using shop = await updatingShop({ isOnWeb });
  await shop.publish();
  const startMs = performance.now();
  await shop.run("--vis-update");
  const wholeMs = performance.now() - startMs;
  const left = { old: 0, new: 0 };
  let patch = 1;
  await shop.publish();
  for (const permille of await fc.sample(fc.noBias(fc.nat(1200)), { seed: 1, numRuns: CUTS })) {
    const version = await cutUpdate(shop, wholeMs * permille / 1000).catch(String);
    if (version === `1.0.${patch}`) left.old++;
    if (version !== `1.0.${patch + 1}`) continue;
    left.new++;
    patch++;
    await shop.publish();
  }
  const canGoOn = (await shop.run("--vis-update")).code === 0;
  report(
    `Cut updates from a ${isOnWeb ? "server" : "folder"} that leave a whole version`,
    canGoOn ? left.old + left.new : 0,
    {
      atLeast: CUTS,
      note: `(${left.old} the old one; a whole update takes ${(wholeMs / 1000).toFixed(1)} s)`,
    },
  );
}

await measureSize();
await measureLaunch();
await measureCuts(false);
await measureCuts(true);
