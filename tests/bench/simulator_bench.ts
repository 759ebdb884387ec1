// The simulator's speed, growth and accuracy. Needs the sample robots.
import { join } from "node:path";
import { loadTableMapData } from "../../robot/config/ftmap.ts";
import * as raccoon from "../../robot/mod.ts";
import { HAS_SAMPLES, SAMPLES } from "../support/files.ts";
import { measureMoves, measureSquare } from "../support/moves.ts";
import { simulate } from "../support/sim.ts";
import { median, percentile, report } from "./report.ts";

const { afterCm, driveBackward, driveForward, loopForever, onBlack, parallel, seq, strafeLeft, strafeRight } =
  raccoon;
const { turnLeft, turnRight, waitForSeconds } = raccoon;

if (!HAS_SAMPLES) {
  console.log("  skipped: the sample robots are not beside the repository");
  Deno.exit(0);
}

const table = loadTableMapData(join(SAMPLES, "tables/2026-game-table-v1.ftmap"));

// The four-wheeled robot, always on the move over the tape, with three line sensors and its servos.
const lap = (Defs) =>
  loopForever(seq([
    parallel(driveForward(60).until(onBlack(Defs.front.right).andThen(afterCm(5))), Defs.pom_grab.open()),
    turnLeft(30),
    turnRight(30),
    strafeLeft(8),
    parallel(strafeRight(8), Defs.pom_grab.closed({ speed: 120 })),
    driveBackward(40).until(onBlack(Defs.rear.right)),
  ]));
const match = (options = {}, mission = lap) =>
  simulate(mission, { robot: "packing-bot", map: table, start: [150, 64, 0], noise: 1, ...options });
const speedOf = ({ loop, wallSeconds }) => loop.ticks / 100 / wallSeconds;

if (Deno.args[0] === "first-match") {
  console.log(JSON.stringify({ speed: speedOf(await match()), megabytes: Deno.memoryUsage().rss / 2 ** 20 }));
  Deno.exit(0);
}

const { DENO_FLAGS } = await import("../../tools/build/payload.ts");
const v8Flags = DENO_FLAGS.find((flag) => flag.startsWith("--v8-flags"));
// Pinned to one core where the system can, so that the compiler's threads get no core of their own.
const firsts = Array.from({ length: 9 }, () => {
  const deno = [Deno.execPath(), "run", "-A", v8Flags, import.meta.filename, "first-match"];
  const [command, ...args] = Deno.build.os === "linux" ? ["taskset", "-c", "0", ...deno] : deno;
  return JSON.parse(new TextDecoder().decode(new Deno.Command(command, { args }).outputSync().stdout));
});
report("A process's first 120 s match", median(firsts.map(({ speed }) => speed)), { unit: "× real" });
report("Memory of that process", median(firsts.map(({ megabytes }) => megabytes)), {
  unit: "MB",
  atMost: 150,
});

async function medianOf(count, measure) {
  const samples = [];
  for (let seed = 1; seed <= count; seed++) samples.push(await measure(seed));
  return median(samples);
}
/** The two take turns, so that a change in the machine's speed affects both alike. */
const timeRatio = (large, usual = match) =>
  medianOf(21, async (seed) => (await large({ seed })).wallSeconds / (await usual({ seed })).wallSeconds);
report("Later matches", await medianOf(41, async (seed) => speedOf(await match({ seed }))), {
  unit: "× real",
  atLeast: 5000,
});

const layer = table.layers[0];
const shifted = (_, copy) =>
  layer.segments.map((segment) => ({ ...segment, startY: segment.startY + copy / 100 }));
const denseTable = { ...table, layers: [{ ...layer, segments: Array.from({ length: 10 }, shifted).flat() }] };
const waits = (count) => (options) =>
  match(options, () => Array.from({ length: count }, () => waitForSeconds(0.01)));
const matchWith = (changes) => (options) => match({ ...options, ...changes });
const growth = { unit: "× time", atMost: 12 };
report("Ten times the map's segments", await timeRatio(matchWith({ map: denseTable })), growth);
report("Ten times the match's length", await timeRatio(matchWith({ shutdownIn: 1200 })), growth);
report("Ten times the steps", await timeRatio(waits(10000), waits(1000)), growth);

async function heapAtEndMb(seconds) {
  let bytes = 0;
  const measure = () => {
    globalThis.gc();
    bytes = Deno.memoryUsage().heapUsed;
  };
  await match({ shutdownIn: 0 }, (Defs) => [raccoon.timeout(lap(Defs), seconds), raccoon.run(measure)]);
  return bytes / 2 ** 20;
}
const shortMb = await heapAtEndMb(120);
report("Heap growth with ten times the length, report included", await heapAtEndMb(1200) - shortMb, {
  unit: "MB",
  atMost: 1,
});

for (const robot of ["cone-bot", "packing-bot", "example"]) {
  const moves = await measureMoves(robot);
  const worst = (value, turns) =>
    Math.max(...moves.filter(({ axis }) => (axis === "angular") === turns).map(value));
  const allowed = (turns) => Number(worst((move) => move.allowedError, turns).toFixed(2));
  report(`${robot}: worst drive or strafe`, worst((move) => move.error, false), {
    unit: "cm",
    atMost: allowed(false),
  });
  report(`${robot}: worst turn`, worst((move) => move.error, true), { unit: "°", atMost: allowed(true) });
  const slowest = (moves) => Math.max(...moves.map((move) => move.seconds / move.allowedSeconds));
  report(`${robot}: slowest move, of the time allowed`, slowest(moves), { atMost: 1 });
  const configure = (config) => config.simulation.settings.wheel_top_speed_rad_s = 7.2;
  report(
    `${robot}: the same, with wheels that reach only 7.2 rad/s`,
    slowest(await measureMoves(robot, { configure })),
  );
  const square = await measureSquare(robot);
  report(`${robot}: square without noise`, square.cm, { unit: "cm", atMost: 2 });
  report(`${robot}: its heading`, square.degrees, { unit: "°", atMost: 2 });
  const misses = [];
  for (let seed = 1; seed <= 100; seed++) misses.push((await measureSquare(robot, { seed, noise: 1 })).cm);
  report(`${robot}: square, 95th of 100 seeds`, percentile(misses, 0.94), { unit: "cm", atMost: 5 });
  // A square closes even if every side is too long by the same share. A straight metre shows that.
  const metres = [];
  for (let seed = 1; seed <= 100; seed++) {
    const { pose } = await simulate(() => driveForward(100), { robot, seed, noise: 1 });
    metres.push(Math.hypot(pose.xCm - 100, pose.yCm));
  }
  report(`${robot}: straight metre, 95th of 100 seeds`, percentile(metres, 0.94), { unit: "cm" });
}
