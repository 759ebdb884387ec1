import assert from "node:assert/strict";
import { Peer } from "../../host/server/peer.ts";
import { waitFor } from "../support/browser.ts";
import { visProject } from "../support/vis_app.ts";

const APP = { screens: { Home: {}, Orders: {} } };

/** Stands in for the page, and collects what the host asks of it. */
async function fakePage(url) {
  const socket = new WebSocket(url.replace("http", "ws").replace("/?", "/live?"));
  const requests = [];
  const peer = new Peer(socket, { request: (request) => requests.push(request) > 0, changed() {} });
  await new Promise((resolve) => socket.onopen = resolve);
  await peer.call("ready");
  return { peer, requests };
}

async function sendPlain(project, text) {
  using connection = await Deno.connect({
    hostname: "127.0.0.1",
    port: Number(Deno.readTextFileSync(project.portFile)),
  });
  await connection.write(new TextEncoder().encode(text));
  await connection.closeWrite().then(() => connection.read(new Uint8Array(1))).catch(() => {});
}

Deno.test("stale files, a recycled process id and three launches at once end with one host", async () => {
  await using project = visProject(APP);
  Deno.mkdirSync(project.appFolder, { recursive: true });
  const stale = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  Deno.writeTextFileSync(project.portFile, String(stale.addr.port));
  const address = { version: 1, pid: Deno.pid, origin: `http://127.0.0.1:${stale.addr.port}`, token: "old" };
  Deno.writeTextFileSync(`${project.appFolder}/host.json`, JSON.stringify(address));
  assert.equal((await project.vis("stop")).stdout, "No host is running for Shop.\n");

  const urls = await Promise.all([project.start("Orders"), project.start("Orders"), project.start("Orders")]);
  assert.equal(new Set(urls).size, 1);
  assert.notEqual(Deno.readTextFileSync(project.portFile), String(stale.addr.port));
  stale.close();
  const { peer, requests } = await fakePage(urls[0]);
  assert.deepEqual(requests, Array(2).fill({ action: "open", screen: "Orders", args: [] }));

  Deno.kill(project.hostPid(), "SIGKILL");
  await peer.closed;
  assert.notEqual(await project.start(), urls[0]);
});

Deno.test("the plain port acts only on an exact known message, in time and size", async () => {
  await using project = visProject({ ...APP, files: { "secret.ts": "export const key = 1;" } });
  const url = await project.start();
  const { peer, requests } = await fakePage(url);
  const pid = project.hostPid();
  const port = Number(Deno.readTextFileSync(project.portFile));
  using slow = await Deno.connect({ hostname: "127.0.0.1", port });
  using neverClosing = await Deno.connect({ hostname: "127.0.0.1", port });
  await slow.write(new TextEncoder().encode("Hom"));
  await neverClosing.write(new TextEncoder().encode("Home\n"));

  const ignored = [
    "",
    "home",
    " Home",
    "Home --load 1",
    "__VIS_QUIT__x",
    "__VIS_CLOSE__:Nope",
    "Home".padEnd(5000),
  ];
  for (const text of [...ignored, "POST / HTTP/1.1\r\n\r\n__VIS_QUIT__"]) await sendPlain(project, text);
  for (const held of [slow, neverClosing]) assert.equal(await held.read(new Uint8Array(1)), null);
  for (const text of ["Orders", "__VIS_CLOSE__:Orders\n"]) await sendPlain(project, text);
  const post = (body) =>
    fetch(url.replace("/?", "/ipc?"), { method: "POST", body }).then(({ status }) => status);
  assert.deepEqual([await post("Home"), await post("{")], [200, 400]);
  await waitFor(() => requests.length === 4);
  assert.deepEqual(requests.map(({ action, screen }) => `${action} ${screen}`), [
    "open Home",
    "open Orders",
    "close Orders",
    "open Home",
  ]);

  assert.match((await peer.call("bundle", "secret.ts", [])).problems[0].message, /not a screen/);
  await assert.rejects(peer.call("callServer", "secret.ts", "key", []), /No screen imports/);
  await sendPlain(project, "__VIS_QUIT__");
  await peer.closed;
  await project.ended(pid);
});

Deno.test("a browser that fails is reported by the launch, and no host stays", async () => {
  await using project = visProject({ ...APP, env: { DENKIT_BROWSER: "false" } });
  const { code, stderr } = await project.vis("Shop");
  assert.equal(code, 1);
  assert.match(stderr, /^The browser .*false failed\n.*\n {2}Fix: /);
  assert.throws(() => Deno.statSync(project.portFile), Deno.errors.NotFound);
});

Deno.test("a project starts from a copy of the installed app's data, and runs beside it", async () => {
  const script = `import { dataFolder } from "vis";
Deno.writeTextFileSync(dataFolder("deep/orders.txt"), " tried", { append: true });`;
  await using project = visProject({ ...APP, files: { "try.ts": script } });
  const installed = `${project.home}/settings/apps/Shop`;
  Deno.mkdirSync(`${installed}/data`, { recursive: true });
  Deno.mkdirSync(`${project.home}/share`);
  Deno.writeTextFileSync(`${project.home}/share/orders.txt`, "real");
  Deno.symlinkSync(`${project.home}/share`, `${installed}/data/deep`);
  using installedLock = Deno.openSync(`${installed}/host.lock`, { create: true, write: true });
  installedLock.lockSync(true);

  await project.start();
  assert.equal((await project.vis("run", "try.ts")).stderr, "");
  assert.equal((await project.vis("stop")).stdout, "Stopped Shop.\n");
  assert.equal(Deno.readTextFileSync(`${project.appFolder}/data/deep/orders.txt`), "real tried");
  assert.equal(Deno.readTextFileSync(`${installed}/data/deep/orders.txt`), "real");
});
