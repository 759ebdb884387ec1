import assert from "node:assert/strict";
import { findProjectFolder } from "../../../robot/link/agent/project_folder.ts";
import { ignoreRule, readIgnorePatterns } from "../../../robot/link/sync/ignore_rules.ts";
import { isPlainPath } from "../../../robot/link/sync/paths.ts";
import { openOnRobot, syncProject } from "../../../robot/link/sync/sync.ts";
import { tempDir } from "../../support/files.ts";
import { MOTORS, pair, pathsOf, withSession } from "./pair.ts";

Deno.test("only changed content is sent, whatever the clocks say", async () => {
  const odd = ["-rf", `it's "x" $(y) \`z\`.txt`, "ä ö/new\nline", "back\\slash", "__proto__", "$"];
  using both = pair({ ...Object.fromEntries(odd.map((name) => [name, name])), empty: "", twin: "a" });
  const { laptop, robot } = both;
  await laptop.sync();
  assert.deepEqual(robot.files(), laptop.files());

  Deno.utimeSync(robot.file("twin"), 4e9, 4e9);
  Deno.utimeSync(laptop.file("-rf"), 4e9, 4e9);
  laptop.write("src/a.ts", "b");
  Deno.utimeSync(laptop.file("src/a.ts"), 1, 1);
  const plan = await laptop.sync();
  assert.deepEqual([pathsOf(plan.robotChanges), plan.laptopChanges], [["src/a.ts"], []]);
  assert.deepEqual(robot.files(), laptop.files());
});

Deno.test("a sync of 1000 files costs by the change, also from a fresh clone", async () => {
  using both = pair(
    Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`data/${index}`, `${index % 3}`])),
  );
  const { laptop } = both;
  const wire = {};
  await laptop.sync();
  await both.clone().sync({}, wire);
  assert.ok(wire.bytes < 1000, `${wire.bytes}`);
  laptop.write("data/7", "edited");
  await laptop.sync({}, wire);
  assert.ok(wire.bytes < 2000, `${wire.bytes}`);
  assert.equal(both.robot.read("data/7"), "edited");
});

Deno.test("a large file and the right to run one arrive, in both directions", async () => {
  const large = "0123456789abcdef".repeat(2 ** 18 + 2 ** 14);
  using both = pair({ "model.bin": large, "camera.sh": "#!/bin/sh\n" });
  const { laptop, robot } = both;
  await laptop.sync();
  Deno.chmodSync(laptop.file("camera.sh"), 0o755);
  await laptop.sync();
  assert.ok(Deno.statSync(robot.file("camera.sh")).mode & 0o100);
  robot.write("copy.bin", `${robot.read("model.bin")}!`);
  await laptop.sync({ direction: "pull" });
  assert.ok(laptop.read("copy.bin") === `${large}!`);
});

Deno.test("a deletion reaches the robot, and never the laptop", async () => {
  using both = pair({ "old/deep/x": "x", kept: "k", lost: "l", swap: "file" });
  const { laptop, robot } = both;
  await laptop.sync();
  laptop.remove("old");
  await laptop.sync({ keepsDeleted: true });
  assert.ok(robot.has("old/deep/x"));

  robot.remove("lost");
  laptop.write("meanwhile", "m");
  await laptop.sync({ direction: "measured" });
  assert.ok(laptop.has("lost") && laptop.has("meanwhile") && !robot.has("meanwhile"));
  laptop.remove("swap");
  laptop.write("swap/inner", "folder");
  await laptop.sync();
  assert.deepEqual(robot.files(), laptop.files());
  assert.ok(!robot.has("old"));
  laptop.remove("swap");
  laptop.write("swap", "file again");
  await laptop.sync();
  assert.deepEqual(robot.files(), laptop.files());
});

Deno.test("the robot's own files stay, and replace the laptop's only when asked", async () => {
  using both = pair({ "src/hardware/defs.ts": "generated" });
  const { laptop, robot } = both;
  await laptop.sync();
  robot.write("src/a.ts", "edited on the robot");
  robot.write("src/hardware/defs.ts", "generated anew");
  robot.write("samples.csv", "1,2");
  const before = laptop.files();
  const plan = await laptop.sync();
  assert.deepEqual([plan.changedOnRobot, plan.onlyOnRobot, laptop.files()], [
    ["src/a.ts"],
    ["samples.csv"],
    before,
  ]);
  await laptop.sync({ direction: "pull" });
  assert.deepEqual(laptop.files(), { ...before, "src/a.ts": "edited on the robot", "samples.csv": "1,2" });
  assert.deepEqual(robot.files(), laptop.files());
});

for (const [keep, loser] of [["laptop", "robot"], ["robot", "laptop"]]) {
  Deno.test(`a change on both sides holds back the whole push, until the ${keep} is kept`, async () => {
    using both = pair();
    const { laptop, robot } = both;
    await laptop.sync();
    robot.write("src/a.ts", "robot");
    laptop.write("src/a.ts", "laptop");
    laptop.write("src/b.ts", "b");
    const before = [laptop.files(), robot.files()];
    assert.deepEqual(pathsOf((await laptop.sync()).conflicts), ["src/a.ts"]);
    assert.deepEqual(pathsOf((await laptop.sync({ direction: "pull" })).conflicts), ["src/a.ts"]);
    await laptop.sync({ keep, dryRun: true });
    assert.deepEqual([laptop.files(), robot.files()], before);

    await laptop.sync({ keep });
    assert.deepEqual([laptop.read("src/a.ts"), robot.files()], [keep, laptop.files()]);
    const [{ name }] = Deno.readDirSync(both[loser].file(".raccoon/replaced/src"));
    assert.equal(both[loser].read(`.raccoon/replaced/src/${name}`), loser);
  });
}

Deno.test("a file that changes during the sync is not overwritten", async () => {
  using both = pair();
  const { laptop, robot } = both;
  const once = (call, action) => ({
    onText(text) {
      if (text.includes(`"${call}"`)) action = void action?.();
    },
  });
  await laptop.sync();
  laptop.write("src/a.ts", "laptop");
  const pushed = await laptop.sync({}, once("commit", () => robot.write("src/a.ts", "just now")));
  assert.deepEqual([pathsOf(pushed.conflicts), robot.read("src/a.ts")], [["src/a.ts"], "just now"]);

  laptop.write("src/a.ts", "a");
  const pulled = await laptop.sync(
    { direction: "pull" },
    once("read", () => laptop.write("src/a.ts", "typing")),
  );
  assert.deepEqual([pathsOf(pulled.conflicts), laptop.read("src/a.ts")], [["src/a.ts"], "typing"]);
});

Deno.test("ignored files are neither copied nor deleted, in either direction", async () => {
  using both = pair({
    ".raccoonignore": "*.mp4\n",
    "a/clip.mp4": "laptop",
    ".git/HEAD": "h",
    "notes/n": "n",
  });
  const { laptop, robot } = both;
  await laptop.sync();
  assert.ok(!robot.has("a") && !robot.has(".git"));
  robot.write("own.mp4", "robot");
  laptop.write(".raccoonignore", "*.mp4\nnotes/\n");
  await laptop.sync();
  await laptop.sync({ direction: "pull" });
  assert.ok(robot.has("own.mp4") && robot.has("notes/n") && !laptop.has("own.mp4"));
});

Deno.test(".raccoonignore matches any part of a path, however the file was saved", () => {
  const text = "\ufeff  videos/ \r\n# *.ts\r\n\r\n*.mp4\r\nrun[0-9]?\r\ndocs\\big\r\n/top\r\n!keep\r\nKäse";
  const ignored = [
    "videos/a",
    "a/videos/b",
    "x/y.mp4",
    "run1a/z",
    "a/docs/big/c",
    "top",
    "!keep",
    "Käse",
    "a.log",
  ];
  const synced = [
    "videos2",
    "a.ts",
    "runxa",
    "docs/small",
    "a/top",
    "keep",
    "...",
    ".raccoonignore",
    "a.logs",
  ];
  const utf16 = new Uint8Array(Uint16Array.from(text, (character) => character.charCodeAt(0)).buffer);
  for (const content of [text, utf16]) {
    using dir = tempDir({ ".raccoonignore": content });
    assert.deepEqual([...ignored, ...synced].filter(ignoreRule(readIgnorePatterns(dir.path))), ignored);
  }
  const odd = ignoreRule(["[!a]x", "[z-a]y", "[", "a+(b", "/", "raw/**/*.png", "[]]z"]);
  const names = ["bx", "[", "a+(b", "raw/a.png", "raw/1/2/a.png", "]z"];
  assert.deepEqual([...names, "ax", "by", "aa(b", "a.png", "a/x"].filter(odd), names);
  using dir = tempDir({ ".raccoonignore": `ok\n${"*a".repeat(30)}b` });
  assert.throws(() => readIgnorePatterns(dir.path), (error) => error.at.line === 2);
});

Deno.test("no path from the laptop leaves the robot's project", async () => {
  using both = pair();
  const { laptop, robot, disk } = both;
  await laptop.sync();
  disk.write("outside/secret", "s");
  Deno.symlinkSync(disk.file("outside"), robot.file("link"));
  await withSession(async (session) => {
    await openOnRobot(session, laptop.project);
    const { syncedDigest } = await session.call("survey", {
      ignorePatterns: [],
      laptopId: "",
      knownDigests: [],
    });
    for (
      const path of [
        "../outside/secret",
        disk.file("outside/secret"),
        "link/secret",
        "src/../../outside/secret",
      ]
    ) {
      await assert.rejects(session.call("read", path, 0), /could lead out/);
      const changes = [{ path, expected: null, version: null }];
      const commit = { syncedDigest, changes, agreed: new Map(), measurements: new Map() };
      await assert.rejects(session.call("commit", commit), /could lead out/);
    }
    await assert.rejects(session.call("stage", "../x", new Uint8Array(), { isLast: true }), /not a hash/);
  });
  laptop.write("link/secret", "overwritten");
  await assert.rejects(laptop.sync(), /could lead out/);
  assert.equal(disk.read("outside/secret"), "s");
});

Deno.test("no path from the robot leaves the laptop's project, or enters its .git", async () => {
  using both = pair();
  const { laptop, robot, disk } = both;
  disk.write("outside/.keep", "");
  Deno.symlinkSync(disk.file("outside"), laptop.file("link"));
  await laptop.sync();
  assert.ok(!robot.has("link"));
  robot.write("honest", "h");
  await withSession(async (session) => {
    const call = session.call.bind(session);
    session.call = async (name, ...args) => {
      const answer = await call(name, ...name === "read" ? ["honest", 0] : args);
      for (
        const path of [
          "../outside/x",
          disk.file("outside/x"),
          "link/x",
          ".git/hooks/x",
          ".GIT/x",
          ".raccoon/x",
        ]
      ) {
        answer.changed?.set(path, answer.changed.get("honest"));
      }
      return answer;
    };
    const { plan } = await syncProject(session, laptop.project, { direction: "pull" });
    assert.deepEqual(pathsOf(plan.laptopChanges), ["honest"]);
  });
  assert.ok(!disk.has("outside/x") && !laptop.has(".git"));
  const onWindows = ["a\\..\\..\\b", "C:x", "a/.. ", "GIT~1/config", "nul.txt", "a/b c.txt"];
  assert.deepEqual(onWindows.filter((path) => isPlainPath(path, "windows")), ["a/b c.txt"]);
});

Deno.test("two projects with one uuid do not overwrite each other", async () => {
  using both = pair();
  const { laptop, robot, disk } = both;
  await laptop.sync();
  const other = both.clone();
  other.project.name = "Other";
  other.write("src/a.ts", "other");
  await assert.rejects(other.sync(), /holds another project, "Bot"/);
  assert.equal(robot.read("src/a.ts"), "a");
  await other.sync({ takesOver: true });
  await other.sync();
  assert.equal(robot.read("src/a.ts"), "other");

  // As the Python tool leaves it.
  disk.write("home/programs/u-1/raccoon.project.yml", "name: Bot\nuuid: u-1\n");
  const folderOf = (name, remotePath = null) =>
    findProjectFolder({ uuid: "u-1", name, remotePath }, disk.file("home"));
  const [first, second, third] = await Promise.all(["Bot", "Other", "Third"].map((name) => folderOf(name)));
  assert.deepEqual([first.root, first.twin, second.twin], [disk.file("home/programs/u-1"), null, "Bot"]);
  assert.equal(new Set([first.root, second.root, third.root]).size, 3);
  for (const path of ["~/bots/a", "bots/a/"]) {
    assert.equal((await folderOf("Bot", path)).root, disk.file("home/bots/a"));
  }
  for (const path of ["~", "/", ".."]) {
    await assert.rejects(folderOf("Bot", path), /cannot be the project's folder/);
  }
});

Deno.test("a record of a newer Denkit is refused, and a damaged one loses nothing", async () => {
  using both = pair();
  const { laptop, robot } = both;
  await laptop.sync();
  robot.write(".raccoon/sync/state.json", '{"version":2}');
  await assert.rejects(laptop.sync(), /A newer Denkit/);
  robot.write(".raccoon/sync/state.json", '{"vers');
  laptop.write(".raccoon/link/sync.json", "");
  robot.write(MOTORS, "left: {ticks_to_rad: 5}\n");
  assert.deepEqual(pathsOf((await laptop.sync()).conflicts), [MOTORS]);
});
