import assert from "node:assert/strict";
import { notificationCommand } from "../../../host/desktop/notify.ts";
import { findPicture } from "../../../host/desktop/pictures.ts";
import { readLayout } from "../../../host/desktop/saved_layout.ts";
import { desktopEntry, launchAgent, windowsCommand } from "../../../host/desktop/start_at_login.ts";
import { tempDir } from "../../support/files.ts";

Deno.test("a notification's text is never part of a script", () => {
  const text = `"); $(say) <b>`;
  assert.deepEqual(notificationCommand("-t", text, "linux").command, [
    "notify-send",
    "--",
    "-t",
    `"); $(say) &lt;b>`,
  ]);
  assert.equal(notificationCommand("T", text, "darwin").command.at(-1), text);
  const { command, env } = notificationCommand("T", text, "windows");
  assert.ok(!command.join().includes("say"));
  assert.equal(env.VIS_MESSAGE, text);
});

Deno.test("login items quote their paths", () => {
  const item = { title: "Shop", command: ["/a b/100%$/vis", "Shop"], folder: "/R&D" };
  assert.match(desktopEntry(item), /^Exec="\/a b\/100%%\\\\\$\/vis" "Shop"\nPath=\/R&D$/m);
  assert.match(launchAgent(item), /<string>\/R&amp;D<\/string>/);
  assert.equal(windowsCommand(item), 'cmd /c start "" /d "/R&D" "/a b/100%$/vis" "Shop"');
});

Deno.test("a picture is found by its name, its stem, then its start", () => {
  using dir = tempDir({
    "a/logo-big.png": "",
    "a/logo.xbm": "",
    "a/logo.png": "",
    "a/b/c.svg": "",
    "out.png": "",
  });
  const find = (name) => findPicture(dir.file("a"), name)?.slice(dir.path.length);
  assert.deepEqual(["logo", "logo-", "b/c"].map(find), ["/a/logo.png", "/a/logo-big.png", "/a/b/c.svg"]);
  for (const name of ["../out", "..", "b/", "x/y", "logo.png/z"]) assert.equal(find(name), undefined, name);
});

Deno.test("a damaged or newer layout file counts as none", () => {
  const broken = [
    "",
    "null",
    '{"version":2}',
    '{"version":1,"windows":[{"rect":{"x":"1"}}],"standalone":{"A":{}}}',
  ];
  for (const text of broken) {
    using dir = tempDir({ "layout.json": text });
    const { windows, standalone } = readLayout(dir.file("layout.json"));
    assert.deepEqual([windows, standalone], [[], {}]);
  }
});
