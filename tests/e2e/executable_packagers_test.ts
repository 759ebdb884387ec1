// These build their own files, whatever DENKIT_BIN names.
import assert from "node:assert/strict";
import { join } from "node:path";
import { runTool } from "../../tools/files.ts";
import { denkit } from "../support/cli.ts";
import { bareComputer, offlineBuild } from "../support/executable.ts";
import { REPO, tempDir } from "../support/files.ts";

const LINUX = { ignore: Deno.build.os !== "linux" };
const LINUX_X64 = { ignore: Deno.build.target !== "x86_64-unknown-linux-gnu" };
const BUILD = [Deno.execPath(), "run", "-A", join(REPO, "tools/build/main.ts")];

const namesIn = (folder) => Array.from(Deno.readDirSync(folder), ({ name }) => name.split("-")[0]).sort();

Deno.test("a cut-off download says so and leaves nothing that a whole one trips over", LINUX, async () => {
  using computer = bareComputer({ sharedCache: false });
  const whole = Deno.readFileSync(await offlineBuild(Deno.build.target));
  const file = computer.file("work/denkit");
  const cache = computer.file("home/.cache/denkit");
  Deno.writeFileSync(file, whole.subarray(0, whole.length - 1000), { mode: 0o755 });
  const { code, stderr } = await computer.run(file, ["--version"]);
  assert.equal(code, 1);
  assert.match(stderr, /incomplete or damaged.*\n {2}Fix: Download it again/);
  assert.deepEqual(namesIn(cache), ["deno"]);

  // A released app is this file with more bytes at its end.
  Deno.writeFileSync(file, whole);
  Deno.writeFileSync(file, new Uint8Array(5000).fill(0x8b), { append: true });
  assert.match(await computer.succeed("/bin/sh", ["denkit", "--version"]), /^denkit \d/);

  const payload = [...Deno.readDirSync(cache)].find(({ name }) => name.startsWith("payload-")).name;
  Deno.removeSync(join(cache, payload, "code"), { recursive: true });
  assert.match(await computer.succeed(file, ["--version"]), /^denkit \d/, "it mends a half-cleaned cache");
  assert.deepEqual(namesIn(cache), ["deno", "deno", "payload"]);

  const runtime = [...Deno.readDirSync(cache)].find(({ name }) => name.startsWith("deno-")).name;
  const main = join(payload, "code/main.mjs");
  for (const [damaged, bytes] of [[main, 0], [main, 30], [runtime, 2 ** 20]]) {
    Deno.truncateSync(join(cache, damaged), bytes);
    assert.match(await computer.succeed(file, ["--version"]), /^denkit \d/, `${damaged}, cut to ${bytes}`);
  }
});

Deno.test("a cache that cannot be written is reported with its fix", LINUX, async () => {
  using computer = bareComputer({ sharedCache: false });
  computer.write("home/.cache", "a file in the folder's place");
  const { code, stderr } = await computer.run(await offlineBuild(Deno.build.target), ["--version"]);
  assert.equal(code, 1);
  assert.match(stderr, /cannot be written\.\n {2}Fix: Set DENKIT_HOME/);
});

Deno.test("the launcher hands over its process, its arguments and its input untouched", LINUX, async () => {
  using computer = bareComputer();
  const file = await offlineBuild(Deno.build.target);
  await computer.succeed(file, ["--version"]);
  // An emulator stands where the runtime would, so this one sees all that the runtime is given.
  computer.write(
    "tools/spy",
    `#!/bin/sh\nread -r line; printf '%s|' $$ "$line"\nuntil [ "\${1##*/}" = main.mjs ]; do shift; done; shift\nprintf '<%s>' "$@"`,
  );
  Deno.chmodSync(computer.file("tools/spy"), 0o755);
  const args = ["", "two words", "*", "$HOME", "é\n'\""];
  const child = computer.start(file, args, { stdin: "piped", env: { DENKIT_EMULATOR: "spy" } });
  await new Blob(["typed\n"]).stream().pipeTo(child.stdin);
  const printed = new TextDecoder().decode((await child.output()).stdout);
  assert.equal(printed, `${child.pid}|typed|${args.map((arg) => `<${arg}>`).join("")}`);
});

Deno.test("the Linux arm64 file simulates a mission under qemu-user", LINUX_X64, async () => {
  using computer = bareComputer();
  const [arm64, native] = [
    await offlineBuild("aarch64-unknown-linux-gnu"),
    await offlineBuild(Deno.build.target),
  ];
  await computer.succeed(native, ["raccoon", "create", "project", "Bot", "--yes"]);
  const simulate = async (file, env) => {
    const options = { cwd: computer.file("work/Bot"), env };
    return JSON.parse(await computer.succeed(file, ["raccoon", "run", "--sim", "--json"], options));
  };
  // The emulated run comes first, so that it is the arm64 esbuild that bundles the missions.
  const emulated = await simulate(arm64, {
    DENKIT_EMULATOR: "qemu-aarch64",
    QEMU_LD_PREFIX: "/usr/aarch64-linux-gnu",
    PATH: Deno.env.get("PATH"),
  });
  const { pose } = await simulate(native, {});
  assert.equal(emulated.outcome, "completed");
  assert.ok(emulated.matchSeconds > 1);
  assert.ok(Math.hypot(emulated.pose.xCm - pose.xCm, emulated.pose.yCm - pose.yCm) < 0.1);
});

Deno.test("deno compile resolves and embeds the whole payload", LINUX, async () => {
  using folder = tempDir();
  // With the Deno executable in place of the runtime it would download, the result is complete but cannot run.
  const env = { DENORT_BIN: Deno.execPath() };
  await runTool(BUILD[0], [...BUILD.slice(1), "--no-robot", "--out", folder.file("denkit")], { env });
  for (const name of ["main.mjs", "esbuild.asset", "mod.d.ts.asset", "notices.json.asset"]) {
    await runTool("grep", ["--quiet", "--text", "--fixed-strings", name, folder.file("denkit")]);
  }
  assert.deepEqual(namesIn(folder.path), ["denkit"]);
});

Deno.test("the build refuses a target that it cannot make", async () => {
  const misspelt = await denkit(["--target", "aarch64-unknown-linux"], { command: BUILD });
  assert.equal(misspelt.code, 2);
  assert.match(misspelt.stderr, /Did you mean "aarch64-unknown-linux-gnu"/);
});
