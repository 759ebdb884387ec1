import assert from "node:assert/strict";
import { shouldRestart, startServices } from "../../../robot/onboard/services.ts";
import { tempDir } from "../../support/files.ts";
import { isAlive, until } from "../../support/standin/robot.ts";

const service = (command, more = {}) => ({ command, env: {}, restart: "no", restartS: 0, ...more });

Deno.test("services get their folder, variables and arguments, restart, and end with all their children", async () => {
  using dir = tempDir();
  const lines = [];
  const services = await startServices(dir.path, {
    camera: service("trap 'echo >cleaned; exit' TERM; sleep 600 & echo $! >child; echo $MODE >&2; wait", {
      env: { MODE: "fast" },
    }),
    words: service(["printf", "%s\\n", "$MODE; it's"]),
    flaky: service("echo again; exit 3", { restart: "on-failure" }),
    vision: service(null, { module: "vision.main" }),
  }, (_level, source, msg) => lines.push(`${source} ${msg}`));
  const expected = ["service:camera camera: fast", "service:words words: $MODE; it's"];
  await until(() => expected.every((line) => lines.includes(line)));
  await until(() => lines.filter((line) => line.endsWith("again")).length >= 2);
  assert.match(lines.join("\n"), /vision: not started.*python3 -m vision.main/);
  const child = Number(dir.read("child"));
  assert.ok(isAlive(child));
  await services.stop();
  await until(() => !isAlive(child));
  assert.ok(dir.has("cleaned"));
});

Deno.test("a required service that cannot start refuses the run", async () => {
  using dir = tempDir();
  const services = { camera: service("true", { requiredForRun: true }) };
  await assert.rejects(startServices(dir.file("missing"), services, () => {}), /camera could not be started/);
});

Deno.test("restart policies mean what they mean to systemd", () => {
  const endings = [[0, null], [1, null], [143, "SIGTERM"], [139, "SIGSEGV"]];
  const table = {
    no: "0000",
    always: "1111",
    "on-success": "1010",
    "on-failure": "0101",
    "on-abort": "0001",
  };
  for (const [policy, row] of Object.entries(table)) {
    assert.equal(
      endings.map(([code, signal]) => +shouldRestart(policy, { code, signal })).join(""),
      row,
      policy,
    );
  }
});
