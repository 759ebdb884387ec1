import assert from "node:assert/strict";
import { htmlPage, serveFolder, startServer } from "../../../host/server/mod.ts";
import { Peer } from "../../../host/server/peer.ts";
import { tempDir } from "../../support/files.ts";

function testServer(options = {}) {
  const server = startServer(options);
  server.app.get("/", () => htmlPage({ title: "</title><b>", data: "</script><b>" }));
  return { ...server, [Symbol.asyncDispose]: server.close };
}

/** Sends a request as written: `fetch` would mend its path and its Host. */
async function statusOf(server, path, headers = {}) {
  using socket = await Deno.connect({ hostname: "127.0.0.1", port: server.port });
  const lines = Object.entries({ Host: `127.0.0.1:${server.port}`, ...headers }).map((pair) =>
    pair.join(": ")
  );
  await socket.write(new TextEncoder().encode([`GET ${path} HTTP/1.1`, ...lines, "", ""].join("\r\n")));
  const answer = new Uint8Array(12);
  await socket.read(answer);
  return Number(new TextDecoder().decode(answer).slice(9));
}

const UPGRADE = {
  "Connection": "Upgrade",
  "Upgrade": "websocket",
  "Sec-WebSocket-Version": "13",
  "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
};

for (const [path, base, success] of [["/", {}, 200], ["/live", UPGRADE, 101]]) {
  Deno.test(`${path} needs the token, our origin and our Host`, async () => {
    await using server = testServer();
    const Cookie = `other=1; denkit-${server.port}=${server.token}`;
    const status = (headers) => statusOf(server, path, { ...base, ...headers });
    assert.equal(await status({ Cookie, Origin: server.origin }), success);
    assert.equal(await status({ Authorization: `Bearer ${server.token}` }), success);
    assert.equal(await status({}), 401);
    assert.equal(await status({ Cookie: `denkit-${server.port}=${"0".repeat(48)}` }), 401);
    assert.equal(await status({ Cookie, Origin: "http://127.0.0.1:1" }), 403);
    assert.equal(await status({ Cookie, Origin: "null" }), 403);
    assert.equal(await status({ Cookie, "Sec-Fetch-Site": "same-site" }), 403);
    assert.equal(await status({ Cookie, Host: `example.test:${server.port}` }), 403);
  });
}

Deno.test("a one-time address gives the cookie once, and does not hold the token", async () => {
  await using server = testServer();
  const url = server.oneTimeUrl();
  assert.ok(!url.includes(server.token));
  const response = await fetch(url);
  assert.match(
    response.headers.get("set-cookie"),
    new RegExp(`=${server.token};.*HttpOnly; SameSite=Strict`),
  );
  assert.doesNotMatch(await response.text(), /<b>/);
  assert.equal(await statusOf(server, `/${new URL(url).search}`), 401);
});

Deno.test("only a folder's own assets are served", async () => {
  using dir = tempDir({ "secret.txt": "", "a/é b.png": "", "a/.env": "", "a/x.server.js": "", "a/y.ts": "" });
  Deno.symlinkSync(dir.file("secret.txt"), dir.file("a/link.png"));
  await using server = testServer();
  server.app.get("/a/:path{.+}", serveFolder(dir.file("a")));
  const status = (name) => statusOf(server, `/a/${name}?token=${server.token}`);
  assert.equal(await status("%C3%A9%20b.png"), 200);
  const refused = ["../secret.txt", "..%2Fsecret.txt", "%2e%2e%5Csecret.txt", "link.png", ".env", "%00", "%"];
  for (const name of [...refused, "x.server.js", "y.ts"]) assert.equal(await status(name), 404, name);
});

Deno.test("a taken port is replaced by a free one", async () => {
  await using first = testServer();
  await using second = testServer({ preferredPort: first.port });
  assert.notEqual(second.port, first.port);
  assert.equal(await statusOf(second, `/?token=${second.token}`), 200);
});

Deno.test("calls go both ways on the live channel, and fail when it closes", async () => {
  const handlersFor = (peer) => ({
    relay: (value) => peer.call("double", value),
    fail: () => Promise.reject(Object.assign(new Error("no"), { retry() {} })),
    hang: () => new Promise(() => {}),
  });
  await using server = testServer({ handlersFor });
  const socket = new WebSocket(`ws://127.0.0.1:${server.port}/live?token=${server.token}`);
  const page = new Peer(socket, { double: (value) => value * 2 });
  await new Promise((resolve) => socket.onopen = resolve);
  assert.equal(await page.call("relay", 21), 42);
  await assert.rejects(page.call("fail"), { message: "no" });
  await assert.rejects(page.call("constructor"), /no handler/);
  const hanging = page.call("hang");
  socket.send("not a message");
  await assert.rejects(hanging, /was lost/);
});
