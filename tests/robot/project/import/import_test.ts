import assert from "node:assert/strict";
import { denkit } from "../../../support/cli.ts";
import {
  assertTypeChecks,
  importInto,
  loggedLines,
  missionOf,
  pythonProject,
} from "../../../support/python_project.ts";

const PYTHON = "src/missions/only.py";
const TYPESCRIPT = "src/missions/only.ts";

async function converted(source) {
  using project = pythonProject({ [PYTHON]: source });
  const { problems } = await importInto(project);
  return { problems, code: project.has(TYPESCRIPT) ? project.read(TYPESCRIPT) : undefined };
}

async function simulated(project) {
  const { stdout, stderr } = await denkit(["raccoon", "run", "--sim", "--no-wait", "--json"], {
    cwd: project.path,
  });
  assert.ok(stdout, stderr);
  return JSON.parse(stdout);
}

const READABLE = `"""Fetches the first cube."""
from raccoon import *

from src.hardware.defs import Defs

GAP_CM = 6  # measured on table 2


def grab(speed=None):
    """Closes the claw."""
    return Defs.claw_servo.closed(speed)


class OnlyMission(Mission):
    time_budget = 20

    def sequence(self) -> Sequential:
        return seq([
            # Grüße: leave the box
            strafe_right(25, 1.0),
            #drive_forward(cm=5),

            drive_arc_left().radius_cm(30).degrees(90),
            drive_forward(speed=0.5).until(
                over_line(Defs.front.left)  # the long tape
                + after_cm(GAP_CM + 2)
            ),
            grab(speed=90),
            # turn_left(90),
        ])
`;

Deno.test("a mission reads as if it were written by hand", async () => {
  assert.deepEqual(await converted(READABLE), {
    problems: [],
    code: `// Fetches the first cube.

import { afterCm, driveArcLeft, driveForward, Mission, overLine, seq, type Step, strafeRight } from "raccoon";
import { Defs } from "../hardware/defs.ts";

export const GAP_CM = 6; // measured on table 2

/** Closes the claw. */
export function grab({ speed }: { speed?: number } = {}): Step {
  return Defs.claw_servo.closed({ speed });
}

export class OnlyMission extends Mission {
  override movesLikePython = true;

  override timeBudget = 20;

  sequence(): Step {
    return seq([
      // Grüße: leave the box
      strafeRight(25, { speed: 1.0 }),
      // drive_forward(cm=5),

      driveArcLeft(30, 90),
      driveForward({ speed: 0.5 }).until(
        overLine(Defs.front.left) // the long tape
          .andThen(afterCm(GAP_CM + 2)),
      ),
      grab({ speed: 90 }),
      // turn_left(90),
    ]);
  }
}
`,
  });
});

Deno.test("a file converts the same however an editor saved it", async () => {
  const wanted = await converted(READABLE);
  const utf16 = new Uint8Array(
    Uint16Array.from(`\ufeff${READABLE}`, (letter) => letter.charCodeAt(0)).buffer,
  );
  const forms = {
    bom: `\ufeff${READABLE}`,
    crlf: READABLE.replaceAll("\n", "\r\n"),
    cr: READABLE.replaceAll("\n", "\r"),
    tabs: READABLE.replace(/^( {4})+/gm, (indent) => "\t".repeat(indent.length / 4)),
    trailingSpaces: READABLE.replaceAll("\n", "  \n"),
    noLastLineEnd: READABLE.trimEnd(),
    ansi: Uint8Array.from(READABLE, (letter) => letter.charCodeAt(0)),
    utf16,
  };
  for (const [name, form] of Object.entries(forms)) assert.deepEqual(await converted(form), wanted, name);
});

Deno.test("a file that exists is kept without --force, and can be got back after it", async () => {
  using project = pythonProject({ [PYTHON]: missionOf(""), [TYPESCRIPT]: "// Mine\n" });
  const raccoon = (...args) => denkit(["raccoon", ...args], { cwd: project.path });
  const kept = await raccoon("import", "--json");
  assert.deepEqual(JSON.parse(kept.stdout), {
    files: [{ python: PYTHON, typescript: TYPESCRIPT, status: "skipped" }],
    problems: [],
  });
  assert.equal(project.read(TYPESCRIPT), "// Mine\n");
  assert.match(
    (await raccoon("import", "--force")).stdout,
    /^converted +src\/missions\/only\.ts$[^]*raccoon undo/m,
  );
  assert.match(project.read(TYPESCRIPT), /class OnlyMission/);
  await raccoon("undo");
  assert.deepEqual([project.read(TYPESCRIPT), project.read(PYTHON)], ["// Mine\n", missionOf("")]);
});

Deno.test("a file that is not Python is named with its line, and the others are converted", async () => {
  using project = pythonProject({
    [PYTHON]: missionOf("lift()", "from src.arm import lift"),
    "src/arm.py": "x = 1\ndef lift(:\n",
  });
  const { code, stdout } = await denkit(["raccoon", "import", "--json"], { cwd: project.path });
  const { files, problems } = JSON.parse(stdout);
  assert.deepEqual([code, files.map(({ status }) => status)], [1, ["skipped", "partial"]]);
  assert.deepEqual(problems.map(({ at }) => at), ["src/arm.py:2", `${PYTHON}:7`]);
  assert.ok(!project.has("src/arm.ts"));
});

Deno.test("a project without Python says so", async () => {
  using project = pythonProject({ "src/missions/mine.ts": "" });
  await assert.rejects(importInto(project), /no Python file under src\/missions/);
});

Deno.test("a step that cannot be converted stays as a comment, and the run is refused before anything moves", async () => {
  using project = pythonProject({
    [PYTHON]: missionOf(
      "\ndrive_forward(10),\nfind_line_resync(Defs.left_ir, 3),  # fix the pose\nturn_left(5)\n",
    ),
  });
  await importInto(project);
  assert.match(
    project.read(TYPESCRIPT),
    /driveForward\(10\),\s+\/\/ find_line_resync\(Defs\.left_ir, 3\)\s+py\.notConverted\(\s*"src\/missions\/only\.py:9",[^]*fix the pose\s+turnLeft\(5\)/,
  );
  await assertTypeChecks(project);
  for (const args of [["validate"], ["run", "--sim", "--json"]]) {
    const { code, stdout, stderr } = await denkit(["raccoon", ...args], { cwd: project.path });
    assert.equal(code, 1);
    assert.match(stderr, /only\.py:9 has not been converted/);
    assert.doesNotMatch(stdout, /driveForward/);
  }
});

for (
  const [where, start] of Object.entries({
    "a background step": "background(run(look))",
    "a task": "run(spawn)",
  })
) {
  Deno.test(`unconverted code in ${where} ends the match`, async () => {
    const before =
      "import asyncio, cv2\nasync def look(robot):\n    cv2.waitKey(1)\nasync def spawn(robot):\n    asyncio.create_task(look(robot))";
    using project = pythonProject({ [PYTHON]: missionOf(`${start}, drive_forward(60)`, before) });
    await importInto(project);
    const { outcome, error, matchSeconds } = await simulated(project);
    assert.deepEqual([outcome, matchSeconds < 0.5], ["error", true]);
    assert.match(error, /only\.py:5 has not been converted/);
  });
}

Deno.test("a mission that is built from camera code validates with a warning, and does not run", async () => {
  using project = pythonProject({
    [PYTHON]: missionOf("drive_forward(5), *sweep(3)", "from src.camera import sweep"),
    "src/camera.py":
      "import numpy\nfrom raccoon import *\ndef sweep(n):\n    return [turn_left(x) for x in numpy.ones(n)]\n",
  });
  await importInto(project);
  await assertTypeChecks(project);
  const checked = await denkit(["raccoon", "validate"], { cwd: project.path });
  assert.equal(checked.code, 0, checked.stderr);
  assert.match(checked.stderr, /No run can begin, because .*camera\.py:4 has not been converted/);
  const run = await denkit(["raccoon", "run", "--sim", "--json"], { cwd: project.path });
  assert.equal(run.code, 1);
  assert.doesNotMatch(run.stdout, /driveForward/);
});

Deno.test("time.sleep is converted where every caller can wait, and nowhere else", async () => {
  const before = "import time\ndef rest(robot):\n    time.sleep(1)\ndef slow(robot):\n    time.sleep(1)";
  using project = pythonProject({
    [PYTHON]: missionOf(
      "run(rest), run(lambda robot: time.sleep(1)), if_then(lambda robot: False, wait_for(custom(slow)))",
      before,
    ),
  });
  assert.deepEqual((await importInto(project)).problems.map(({ at }) => at), [`${PYTHON}:7`]);
  const { matchSeconds } = await simulated(project);
  assert.ok(matchSeconds >= 2 && matchSeconds < 2.2, String(matchSeconds));
});

Deno.test("a task outlives its step, and ends with the main missions", async () => {
  const before = `import asyncio
async def spin(robot):
    try:
        while True:
            robot.drive.set_velocity(ChassisVelocity(0.05, 0, 0))
            await asyncio.sleep(0.01)
    finally:
        info(f"ended after {robot.synchronizer.get_time():.1f}")
async def spawn(robot):
    asyncio.create_task(spin(robot))`;
  using project = pythonProject({
    [PYTHON]: missionOf("run(spawn), wait_for_seconds(1), wait_for_background()", before),
  });
  await importInto(project);
  const report = await simulated(project);
  assert.deepEqual([report.outcome, loggedLines(project, report).at(-1)], ["completed", "ended after 1.0"]);
  assert.ok(report.pose.yCm > 23 && Object.values(report.motors).every(({ powered }) => !powered));
});

Deno.test("a builder that is changed in place, and a line follower made from its config, drive as the chained call does", async () => {
  const config =
    "DirectionalSingleLineFollowConfig(Defs.front.left, 0, 0.5, forward_correction=True, correction_sign=-1, kp=0.6)";
  const ways = [
    "step = line_follow().single(Defs.front.left).move(strafe=0.5).correct_forward().pid(0.6).until(after_seconds(1))",
    "step = line_follow().single(Defs.front.left)\n    step.move(0, 0.5).correct_forward()\n    step.pid(kp=0.6)\n    step.until(after_seconds(1))",
    `from raccoon.step.motion.line_follow import DirectionalSingleLineFollow\n    step = DirectionalSingleLineFollow(${config}, until=after_seconds(1))`,
  ];
  const poses = [];
  for (const way of ways) {
    using project = pythonProject({
      [PYTHON]: missionOf("follow()", `def follow():\n    ${way}\n    return step`),
    });
    await importInto(project);
    poses.push((await simulated(project)).pose);
  }
  assert.ok(poses[0].xCm > 40 && Math.abs(poses[0].yCm - 20) > 2, JSON.stringify(poses[0]));
  assert.deepEqual(poses, [poses[0], poses[0], poses[0]]);
});

Deno.test("a mission may read hardware as it is built, and keep the library's function under another name", async () => {
  const before =
    "library_wait = wait_for_seconds\ndef wait_for_seconds(seconds):\n    return library_wait(2 * seconds)";
  using project = pythonProject({
    [PYTHON]: missionOf("wait_for_seconds(0.1 if Defs.et_sensor.read() >= 0 else 9)", before),
  });
  await importInto(project);
  await assertTypeChecks(project);
  assert.equal((await simulated(project)).matchSeconds, 0.2);
});

Deno.test("a screen that handles its events itself gets them", async () => {
  const before = `class Listed(UIScreen):
    def __init__(self):
        super().__init__()
        self._event_handlers["click", "go"] = lambda answer="listed": self.close(answer)
    def build(self):
        return Button("go", "Go", style="outline")
class Dispatched(UIScreen):
    def build(self):
        return Button("on", "On")
    async def _dispatch_event(self, event):
        await super()._dispatch_event(event)
        if event.get("_action") == "click":
            self.close(event["button_id"])
class Ask(UIStep):
    async def _execute_step(self, robot):
        self.info(f"{await self.show(Listed())} {await self.show(Dispatched())}")`;
  using project = pythonProject({ [PYTHON]: missionOf("Ask()", before) });
  assert.deepEqual((await importInto(project)).problems, []);
  await assertTypeChecks(project);
  assert.equal(loggedLines(project, await simulated(project)).at(-1), "listed on");
});

Deno.test("a method that only the Python library would call is not left out in silence", async () => {
  const before =
    "class Odd(Step):\n    async def run_step(self, robot):\n        pass\n    async def _execute_step(self, robot):\n        pass";
  using project = pythonProject({ [PYTHON]: missionOf("Odd()", before) });
  assert.deepEqual((await importInto(project)).problems.map(({ at }) => at), [`${PYTHON}:4`]);
  await assertTypeChecks(project);
  assert.match(
    (await denkit(["raccoon", "run", "--sim"], { cwd: project.path })).stderr,
    /only\.py:4 has not been converted/,
  );
});

Deno.test("what a file works out from unconverted code as it loads stops only the runs that use it", async () => {
  const settings = `from pathlib import Path
ROOT = Path(__file__).parent
LOG = str(ROOT / "log")
def load():
    return open("a", "rb").read()
TEXT = load()
load()
if TEXT:
    SIZE = 1
class Holder:
    kept = f"{TEXT}"
def pause(seconds, log=LOG + ".txt"):
    return seconds`;
  for (
    const [steps, outcome] of [["wait_for_seconds(pause(0.1))", "completed"], [
      "run(lambda robot: info(TEXT))",
      "error",
    ]]
  ) {
    using project = pythonProject({
      [PYTHON]: missionOf(steps, "from src.settings import *"),
      "src/settings.py": settings,
    });
    assert.deepEqual((await importInto(project)).problems[0], {
      at: "src/settings.py:5",
      message: 'The file mode "rb" has no counterpart',
    });
    await assertTypeChecks(project);
    const report = await simulated(project);
    assert.deepEqual([report.outcome, /settings\.py:5/.test(report.error)], [outcome, outcome === "error"]);
  }
});

Deno.test("of two missions with one name, the one in the file of that name runs", async () => {
  using project = pythonProject({
    "src/missions/a_copy.py": missionOf("wait_for_seconds(2)"),
    "src/missions/only_mission.py": missionOf("wait_for_seconds(1)"),
  });
  await importInto(project);
  assert.equal((await simulated(project)).matchSeconds, 1);
});

Deno.test("hardware that the YAML files lack fails only where the Python would", async () => {
  const before =
    "def old():\n    return seq([Defs.gone_servo.up(speed=5), Defs.claw_servo.half_open(), servo(Defs.gone, 1)])";
  using project = pythonProject({
    [PYTHON]: missionOf("wait_for_seconds(0.1), defer(lambda robot: old())", before),
  });
  assert.deepEqual((await importInto(project)).problems, []);
  await assertTypeChecks(project);
  assert.match((await simulated(project)).error, /no attribute 'gone_servo'/);
});

Deno.test("the user's text stays text", async () => {
  const source = missionOf(
    'wait_for_button("`${x}` \\u2028 \\" */"),  # \u2028alert() @ts-nocheck\n',
    'def f():\n    """*/ alert() /*"""\n    return f"`${{x}}{1}\\\\"',
  );
  using project = pythonProject({ [PYTHON]: source });
  assert.deepEqual((await importInto(project)).problems, []);
  assert.doesNotMatch(project.read(TYPESCRIPT), /@ts-nocheck/);
  await assertTypeChecks(project);
});

Deno.test("files that import each other convert, whichever the missions reach first", async () => {
  using project = pythonProject({
    [PYTHON]: missionOf("wait_for_seconds(Base().child().seconds())", "from src.base import Base"),
    "src/base.py":
      "class Base:\n    def child(self):\n        from .child import Child\n        return Child()\n",
    "src/child.py":
      "from .base import Base\nclass Child(Base):\n    def seconds(self):\n        return 0.25\n",
  });
  await importInto(project);
  await assertTypeChecks(project);
  assert.equal((await simulated(project)).matchSeconds, 0.25);
});
