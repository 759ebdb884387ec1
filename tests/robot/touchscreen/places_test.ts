import assert from "node:assert/strict";
import { Peer } from "../../../host/server/peer.ts";
import { Button } from "../../../robot/mod.ts";
import { endingScreen } from "../../../robot/touchscreen/ending.ts";
import { kioskFiles } from "../../../robot/touchscreen/kiosk_client.ts";
import { openTouchscreen } from "../../../robot/touchscreen/mod.ts";
import { ScreenServer } from "../../../robot/touchscreen/screen_server.ts";
import { BROWSER_TEST, observedBrowser, startDisplay, waitFor } from "../../support/browser.ts";
import { builtExecutable } from "../../support/executable.ts";
import { tempDir } from "../../support/files.ts";
import { processesWith } from "../../support/processes.ts";
import { screenProject } from "../../support/touchscreen.ts";

const ignore = Deno.build.os !== "linux";
const screenOf = (id, label) => ({ id, title: "Test", body: Button("go", label) });

/** Sets variables until `using` puts the old ones back. */
function withEnv(env) {
  const old = Object.keys(env).map((name) => [name, Deno.env.get(name)]);
  for (const [name, value] of Object.entries(env)) Deno.env.set(name, value);
  return {
    [Symbol.dispose]: () =>
      old.forEach(([name, value]) => value === undefined ? Deno.env.delete(name) : Deno.env.set(name, value)),
  };
}

Deno.test(
  "a slow page is sent only the newest screen, and only checked events come back",
  BROWSER_TEST,
  async () => {
    const [events, shown] = [[], []];
    const screens = await ScreenServer.start((event) => events.push(event));
    const { origin, token } = screens.server;
    const drawn = Promise.withResolvers();
    screens.show(screenOf(1, "First"));
    const socket = new WebSocket(`${origin.replace("http", "ws")}/live`, {
      headers: { origin, cookie: `denkit-${screens.server.port}=${token}` },
    });
    const page = new Peer(socket, { show: ({ id }) => (shown.push(id), drawn.promise) });
    await waitFor(() => shown.length > 0);
    for (let id = 2; id <= 500; id++) screens.show(screenOf(id, "Later"));
    drawn.resolve();
    await waitFor(() => shown.length > 1);
    for (
      const event of [null, { action: "click" }, { screenId: 500, action: "click", buttonId: "go", more: 1 }]
    ) await page.call("event", event);
    assert.deepEqual([shown, events], [[1, 500], [{ screenId: 500, action: "click", buttonId: "go" }]]);
    await screens.server.close();
  },
);

Deno.test("the robot's display stays open between runs, and comes back if its browser dies", {
  ...BROWSER_TEST,
  ignore,
}, async () => {
  await using display = await startDisplay({ width: 800, height: 480 });
  using browser = observedBrowser(display);
  using home = tempDir();
  using _env = withEnv({ ...browser.env, DENKIT_HOME: home.path });
  const { folder } = kioskFiles();
  // The display's process is the one that works in its folder.
  const kiosks = () =>
    processesWith("--kiosk").filter((pid) => {
      try {
        return Deno.readLinkSync(`/proc/${pid}/cwd`) === folder;
      } catch {
        return false;
      }
    });
  const events = [];
  const openRun = () =>
    openTouchscreen({ place: "robot", fallback: "nowhere", onEvent: (event) => events.push(event) });
  let run;
  try {
    run = await openRun();
    run.show(screenOf(1, "First run"));
    const first = await browser.connect();
    assert.ok(first.args.includes("--kiosk"));
    await first.page.getByText("First run").click();
    await waitFor(() => events.length === 1);
    run.show(null);
    await first.page.getByText("Running").waitFor();
    await first.page.getByRole("button", { name: "Stop" }).click();
    await waitFor(() => events.length === 2);
    assert.equal(events.pop().action, "stop");
    run.show(endingScreen({ outcome: "watchdog", matchSeconds: 2, error: "The arm took too long" }));
    await run.close();
    await first.page.getByText("The arm took too long").waitFor();

    run = await openRun();
    run.show(screenOf(1, "Second run"));
    await first.page.getByText("Second run").waitFor();
    Deno.kill(first.pid, "SIGKILL");
    const { page } = await browser.connect();
    await page.getByText("Second run").click();
    await waitFor(() => events.length === 2);
    assert.deepEqual(events, Array(2).fill({ screenId: 1, action: "click", buttonId: "go" }));
    await run.close();
    await page.getByText("vanished without a report").waitFor();
    await page.getByRole("button", { name: "Close" }).click({ noWaitAfter: true }).catch(() => {});
    await waitFor(() => kiosks().length === 0, "the display to close");
  } finally {
    await run?.close();
    for (const pid of kiosks()) Deno.kill(pid, "SIGTERM");
    await waitFor(() => kiosks().length === 0, "the display to end");
  }
});

Deno.test("without a browser the robot's screens go to the terminal, or nowhere", async () => {
  using _env = withEnv({ DENKIT_BROWSER: "none" });
  for (const fallback of ["terminal", "nowhere"]) {
    const touchscreen = await openTouchscreen({ place: "robot", fallback, onEvent() {} });
    await touchscreen.close();
    assert.equal(touchscreen.place, fallback);
  }
});

async function typeAnswers(browser, notice) {
  const top = `class Ask extends r.UIStep {
    async executeStep(robot) { robot.log.info("Got " + await this.inputNumber("How far?", { unit: "cm" })); }
  }`;
  using project = screenProject("new Ask(), r.waitForButton('Ready?')", { top });
  // `script` gives the command a terminal.
  const child = new Deno.Command("script", {
    args: ["-qec", 'exec "$DENKIT" raccoon run --sim --screen --no-wait', "/dev/null"],
    cwd: project.path,
    env: {
      DENKIT: await builtExecutable(),
      DENKIT_BROWSER: browser,
      DENKIT_HOME: project.file(".home"),
      NO_COLOR: "1",
      SHELL: "/bin/sh",
    },
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  let text = "";
  const collected = child.stdout.pipeThrough(new TextDecoderStream()).pipeTo(
    new WritableStream({ write: (more) => void (text += more) }),
  );
  const keys = child.stdin.getWriter();
  const answer = async (pattern, line) => {
    await waitFor(() => pattern.test(text), `${pattern}`);
    await keys.write(new TextEncoder().encode(`${line}\n`));
  };
  try {
    await waitFor(() => notice.test(text), `${notice}`);
    await answer(/How far\?[^]*Type a value/, "12.5");
    await answer(/Got 12\.5[^]*│ Ready\?/, ":b");
    assert.equal((await child.status).code, 0, text);
  } finally {
    await Promise.resolve().then(() => child.kill()).catch(() => {});
    await Promise.all([collected, child.status, keys.close().catch(() => {})]);
  }
}

Deno.test("when no window opens, typed lines answer the screens", { ignore }, async () => {
  await builtExecutable();
  await Promise.all([typeAnswers("false", /No window opened/), typeAnswers("none", /http:/)]);
});
