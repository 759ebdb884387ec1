import assert from "node:assert/strict";
import { waitFor } from "../../support/browser.ts";
import { CHECKOUT } from "../../support/cli.ts";
import { tempDir } from "../../support/files.ts";

Deno.test("at a terminal, `new` asks its questions, and asks again after a bad answer", async () => {
  using dir = tempDir();
  const tmux = async (...args) => {
    const options = { args: ["-S", dir.file("tmux"), "-f", "/dev/null", ...args], cwd: dir.path };
    return new TextDecoder().decode((await new Deno.Command("tmux", options).output()).stdout);
  };
  const answer = async (prompt, ...keys) => {
    await waitFor(async () => (await tmux("capture-pane", "-p")).includes(prompt), prompt);
    await tmux("send-keys", ...keys, "Enter");
  };
  await tmux("new-session", "-d", "-x", "160", "-y", "50", ...CHECKOUT, "vis", "new");
  try {
    await answer("Project name", "a-b");
    await answer("cannot name the project", "BSpace", "BSpace", "pp");
    await answer("Company", "Works");
    await answer("Copyright");
    await answer("Version", "2.0.0");
    await answer("First screen", "Start");
    await waitFor(async () => await tmux("list-sessions") === "", "the command to end");
  } finally {
    await tmux("kill-session");
  }
  const { Screens, metadata } = JSON.parse(dir.read(".VIS/project.json")).app;
  assert.deepEqual(metadata, { company: "Works", copyright: "Works", version: "2.0.0" });
  assert.deepEqual(Object.keys(Screens), ["Start"]);
});
