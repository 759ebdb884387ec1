import assert from "node:assert/strict";
import { htmlPage, startServer } from "../../../host/server/mod.ts";
import { findBrowser, openWindow } from "../../../host/window/mod.ts";
import { openUrlCommand } from "../../../host/window/open_url.ts";
import { BROWSER_TEST, observedBrowser, startDisplay, waitFor } from "../../support/browser.ts";
import { tempDir } from "../../support/files.ts";
import { processesWith } from "../../support/processes.ts";

const JOIN_SCRIPT = "data:text/javascript,new WebSocket(`ws://${location.host}/live`)";

Deno.test(
  "a full-screen window covers the screen, and closing it leaves no process",
  BROWSER_TEST,
  async () => {
    await using display = await startDisplay({ width: 800, height: 480 });
    using observed = observedBrowser(display);
    using profile = tempDir();
    const server = startServer();
    server.app.get("/", () => htmlPage({ title: "Robot", scripts: [JOIN_SCRIPT] }));
    const window = openWindow(server, {
      profileFolder: profile.path,
      fullscreen: true,
      browser: observed.program,
    });
    try {
      const { page } = await observed.connect();
      let size;
      const fits = ([width, height]) => Math.abs(width - 800) <= 1 && Math.abs(height - 480) <= 1;
      await waitFor(async () => fits(size = await page.evaluate(() => [innerWidth, innerHeight])))
        .catch(() => assert.fail(`The page is ${size}`));
    } finally {
      await window.close();
      await server.close();
    }
    await waitFor(() => processesWith(profile.path).length === 0);
  },
);

Deno.test("a browser that does not exist is named in the error", () => {
  assert.throws(() => findBrowser("/no/such/browser"), /DENKIT_BROWSER names "\/no\/such\/browser"/);
});

Deno.test("only a full address is handed to the system, as one argument", () => {
  assert.equal(
    openUrlCommand("https://example.com/?a=1&b=2", "windows").at(-1),
    "https://example.com/?a=1&b=2",
  );
  assert.throws(() => openUrlCommand("--help"), /not a full address/);
});
