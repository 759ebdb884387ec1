// Awkward paths, each beside the plain moves that lead to the same end, for the tests and the benchmark alike.
import * as fc from "fast-check";
import * as r from "../../robot/mod.ts";
import { simulate } from "./sim.ts";

const DEG_PER_RAD = 180 / Math.PI;
const wrap = (degrees) => (degrees % 360 + 540) % 360 - 180;
const tenths = (min, max) => fc.integer({ min: min * 10, max: max * 10 }).map((value) => value / 10);

/** From a hair to a table's width. */
const lengthCm = fc.oneof(tenths(0.1, 1), tenths(1, 6), tenths(6, 40), tenths(40, 120));
/** Straight on, straight back, nearly either, and anything. */
const bendDeg = fc.oneof(
  fc.constantFrom(0, 180, 90, -90),
  tenths(-8, 8),
  tenths(172, 188),
  tenths(-180, 180),
);
const speed = fc.constantFrom(1, 1, 1, 0.5);
/** Only a short move may crawl: over metres of that, the sensors alone are 2 cm off, also leg by leg. */
const crawl = fc.tuple(fc.tuple(fc.constant("driveForward"), tenths(0.1, 10)), fc.constant(0.2));

const turnBy = (degrees, speed) => (degrees < 0 ? r.turnRight : r.turnLeft)(Math.abs(degrees), { speed });

/** The corners of a way that is given as [bend, length, heading?], and the moves that drive from each to the next. */
function corners(legs, speed, keepsHeading) {
  let [x, y, travelDeg, facingDeg] = [0, 0, 0, 0];
  const [points, plain] = [[], []];
  for (const [bend, cm, headingDeg] of legs) {
    travelDeg += bend;
    x += cm * Math.cos(travelDeg / DEG_PER_RAD);
    y += cm * Math.sin(travelDeg / DEG_PER_RAD);
    points.push(keepsHeading ? [x, y, headingDeg] : [x, y]);
    if (!keepsHeading) plain.push(turnBy(wrap(bend), speed), r.driveForward(cm, { speed }));
    else {plain.push(
        r.driveAngleLeft(travelDeg - facingDeg, cm, { speed }),
        turnBy(wrap(headingDeg - facingDeg), speed),
      );}
    facingDeg = headingDeg;
  }
  return { points, plain, end: [x, y] };
}

const legs = fc.array(fc.tuple(bendDeg, lengthCm, fc.constantFrom(0, 0, 45, -90, 180)), {
  minLength: 1,
  maxLength: 7,
});
const move = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.tuple(
      fc.constantFrom("driveForward", "driveForward", "driveBackward", "strafeLeft"),
      lengthCm,
    ),
  },
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom("turnLeft", "turnRight"), bendDeg.map(Math.abs)) },
  {
    weight: 1,
    arbitrary: fc.tuple(fc.constantFrom("driveArcLeft", "driveArcRight"), tenths(0.1, 40), tenths(0.1, 360)),
  },
);
const joining = fc.oneof(
  fc.constantFrom({}, { optimize: true }, { spline: true }, { spline: true }),
  fc.record({ cornerCutCm: fc.oneof(tenths(0.1, 2), tenths(2, 30)) }),
);

/** For each kind of path, its random cases as plain data, and what a case stands for. */
export const PATH_KINDS = {
  spline: {
    cases: fc.record({ legs, speed, hasHeadings: fc.boolean() }),
    build({ legs, speed, hasHeadings }, canStrafe) {
      const { points, ...rest } = corners(legs, speed, hasHeadings && canStrafe);
      return { path: r.spline(...points, { speed }), ...rest };
    },
  },
  goto: {
    cases: fc.record({ legs, speed }),
    build({ legs, speed }) {
      const { points, ...rest } = corners(legs, speed, false);
      return { path: points.map(([x, y]) => r.goto(x, y, { speed })), ...rest };
    },
  },
  "smoothPath through corners": {
    cases: fc.record({ legs, speed, joining }),
    build({ legs, speed, joining }) {
      const { plain, end } = corners(legs, speed, false);
      return { path: r.smoothPath(...plain, joining), plain, end };
    },
  },
  "optimize over any moves": {
    cases: fc.record({
      moves: fc.array(fc.oneof({ weight: 6, arbitrary: fc.tuple(move, speed) }, crawl), {
        minLength: 1,
        maxLength: 7,
      }),
      joining,
    }),
    build({ moves, joining: { spline, cornerCutCm = 0 } }, canStrafe) {
      const plain = moves.map(([[name, ...values], speed]) =>
        r[name === "strafeLeft" && !canStrafe ? "driveForward" : name](...values, { speed })
      );
      const { forward, strafe } = r.seq(plain).toSimulationStep().delta;
      const path = spline ? r.optimize(plain).splinify() : r.optimize(plain).cutCorners(cornerCutCm);
      return { path, plain, end: [100 * forward, -100 * strafe] };
    },
  },
};

/** How far from its end a path stops, and its time as a share of driving it leg by leg. */
export async function measurePath(kind, given, options) {
  const configure = (config) => void (canStrafe = config.drive.type === "mecanum");
  let canStrafe;
  const built = () => PATH_KINDS[kind].build(given, canStrafe);
  const plain = await simulate(() => built().plain, { ...options, configure, shutdownIn: 400 });
  const shutdownIn = 3 * plain.matchSeconds + 5;
  const { pose, matchSeconds } = await simulate(() => built().path, { ...options, shutdownIn });
  const [xCm, yCm] = built().end;
  return {
    cm: Math.hypot(pose.xCm - xCm, pose.yCm - yCm),
    timeShare: matchSeconds / Math.max(plain.matchSeconds, 0.01),
    seconds: matchSeconds,
  };
}
