import assert from "node:assert/strict";
import { shouldRestart, startServices } from "../../../robot/onboard/services.ts";
import { tempDir } from "../../support/files.ts";
import { isAlive, standinRobot, until } from "../../support/standin/robot.ts";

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
  }, (_level, source, msg) => lines.push(`${source} ${msg}`));
  const expected = ["service:camera camera: fast", "service:words words: $MODE; it's"];
  await until(() => expected.every((line) => lines.includes(line)));
  await until(() => lines.filter((line) => line.endsWith("again")).length >= 2);
  const child = Number(dir.read("child"));
  assert.ok(isAlive(child));
  await services.stop();
  await until(() => !isAlive(child));
  assert.ok(dir.has("cleaned"));
});

Deno.test("a Python module starts, and talks in lines of JSON", async () => {
  using dir = tempDir({
    "eyes/main.py": `import json, sys
print(json.dumps({"ready": True}))
print({"not": "json"})
print('{"long": "' + "x" * 20000 + '"}')
print('{"on": "stderr"}', file=sys.stderr)
for line in sys.stdin:
    print(json.dumps({"double": 2 * json.loads(line)["n"]}))
`,
  });
  const [lines, heard] = [[], []];
  const config = { eyes: service(null, { module: "eyes.main" }) };
  const services = await startServices(
    dir.path,
    config,
    (...line) => lines.push(line.join(" ")),
    (messages) => heard.push(...messages),
  );
  await until(() => lines.some((line) => line.includes("more than 16000 characters")));
  assert.deepEqual(heard, []);
  services.deliver();
  services.tell({ service: "eyes", json: '{"n":21}' });
  await until(() => heard.length === 2);
  await services.stop();
  assert.deepEqual(heard.map(({ json }) => JSON.parse(json)), [{ ready: true }, { double: 42 }]);
  assert.match(lines.join("\n"), /warn.*json.dumps/);
  assert.match(lines.join("\n"), /info.*"stderr"/);
});

Deno.test("a service that floods is made to wait, and one that never reads holds nothing up", async () => {
  using dir = tempDir();
  let [lines, messages] = [0, 0];
  const config = { words: service("yes"), json: service("yes {}") };
  const startMs = performance.now();
  const services = await startServices(dir.path, config, () => lines++, ({ length }) => messages += length);
  services.deliver();
  for (let count = 0; count < 1000; count++) {
    services.tell({ service: "words", json: `{"a":"${"x".repeat(10_000)}"}` });
  }
  await until(() => lines > 5000 && messages >= 200);
  assert.ok(messages <= 100 + (performance.now() - startMs) / 2, `${messages}`);
  await services.stop();
  assert.ok(lines < 10_100, `${lines}`);
});

Deno.test("a mission on the robot asks its service, beside one that floods, and the run replays", async () => {
  await using robot = await standinRobot({
    top: 'const eyes = r.serviceChannel("eyes");',
    steps: `eyes.waitFor(({ ready }) => ready, { timeoutS: 60 }), r.run(async (robot) => {
      const { double } = await eyes.ask({ n: 21 }, { timeoutS: 60 });
      await r.servo(Defs.arm_servo, double).runStep(robot);
    })`,
  });
  const { project } = robot;
  project.write(
    "eyes.py",
    `import json, sys
print('{"ready": true}')
for line in sys.stdin:
    print(json.dumps({"double": 2 * json.loads(line)["n"]}))
`,
  );
  project.write(
    "raccoon.project.yml",
    `${project.read("raccoon.project.yml")}services: { eyes: { module: eyes }, noise: { command: yes } }\n`,
  );
  const { report, stderr } = await robot.startMatch().ended;
  assert.deepEqual(
    [report?.outcome, report?.servos.arm_servo],
    ["completed", { degrees: 42 }],
    stderr.slice(-999),
  );
  Deno.removeSync(project.file("eyes.py"));
  assert.match((await robot.raccoon("replay")).stdout, /^Identical/);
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
