import assert from "node:assert/strict";
import { loadProject } from "../../../robot/config/load.ts";
import { demoProject, snapshot } from "../../robot/config/projects.ts";
import { CHECKOUT } from "../../support/cli.ts";
import { tempDir } from "../../support/files.ts";

const PATIENCE_MS = 60_000;

/** Runs a command in a real terminal, and types each step's keys once its text is on the screen. */
async function converse(cwd, args, steps) {
  using home = tempDir();
  const tmux = (...words) => {
    const options = { args: ["-u", "-f", "/dev/null", "-S", home.file("tmux"), ...words], cwd };
    return new TextDecoder().decode(new Deno.Command("tmux", options).outputSync().stdout);
  };
  const command = ["env", `DENKIT_HOME=${home.path}`, ...CHECKOUT, "raccoon", ...args];
  tmux(
    "new-session",
    "-d",
    "-x",
    "120",
    "-y",
    "200",
    "sh",
    "-c",
    '"$@"; echo "exit $?"; read _',
    "sh",
    ...command,
  );
  try {
    for (const [text, ...keys] of steps) {
      const deadline = Date.now() + PATIENCE_MS;
      while (!tmux("capture-pane", "-p").includes(text)) {
        assert.ok(Date.now() < deadline, `No "${text}" on the screen:\n${tmux("capture-pane", "-p")}`);
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      if (keys.length > 0) tmux("send-keys", ...keys);
    }
  } finally {
    tmux("kill-server");
  }
}

Deno.test("the wizard asks, objects to a wrong answer, shows the changes and saves them", async () => {
  using dir = demoProject();
  await converse(dir.path, ["wizard"], [
    ["Project name", "Crab", "Enter"],
    ["robot's address", "Enter"],
    ["Mecanum", "Down", "Enter"],
    ["front-left wheel", "Enter"],
    ["front-right wheel", "Enter"],
    ["back-left wheel", "Down", "Enter"],
    ["back-right wheel", "Enter"],
    ["turn backwards", "Space", "Enter"],
    ["start button", "11", "Enter"],
    ["from 0 up to 10", "BSpace", "Enter"],
    ["Wheel diameter", "69", "Enter"],
    ["middle of the left wheel", "Enter"],
    ["front axle", "12.5", "Enter"],
    ["speed filter", "Enter"],
    ["Ticks for one turn", "Enter"],
    ["wheel_radius: 0.0345"],
    ["Save these changes?", "Enter"],
    ["exit 0"],
  ]);
  const { name, drive, definitions } = loadProject(dir.path).config;
  assert.deepEqual([name, drive.wheelRadiusM, drive.wheelbaseM, definitions.button.port], [
    "Crab",
    0.0345,
    0.125,
    1,
  ]);
  const motors = drive.motors.map((motor) => [definitions[motor].port, definitions[motor].inverted]);
  assert.deepEqual(motors, [[0, true], [1, true], [3, false], [2, true]]);
});

Deno.test("Ctrl+C in the wizard changes nothing", async () => {
  using dir = demoProject();
  const before = snapshot(dir);
  await converse(dir.path, ["wizard"], [["Project name", "Crab", "Enter"], ["robot's address", "C-c"], [
    "exit 1",
  ]]);
  assert.deepEqual(snapshot(dir), before);
});

Deno.test("reorder asks which mission runs next", async () => {
  using dir = demoProject({ "config/missions.yml": "- A\n- S: setup\n- B\n" });
  await converse(dir.path, ["reorder", "missions", "--no-renumber"], [["runs first", "Down", "Enter"], [
    "exit 0",
  ]]);
  assert.equal(dir.read("config/missions.yml"), "- B\n- S: setup\n- A\n");
});
