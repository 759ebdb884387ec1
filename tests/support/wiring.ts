// Simulated robots with wrong wiring, and rough matches of robots whose wiring is right.
import { botball2026 } from "../../robot/config/botball_2026.ts";
import { SeededRandom } from "../../robot/control/random.ts";
import * as r from "../../robot/mod.ts";
import { prepareSim, robotConfig, simulate, tableOf } from "./sim.ts";

export const DRIVES = ["differential", "mecanum"];

/** Each mistake that the gyro or the counters can show, as `simulation.wiring`, with the cause to be named. */
export function mistakesOf(robot) {
  const { motors } = robotConfig(robot).drive;
  const mirrored = /sides are swapped, or its motors' polarity is wrong/;
  const sideOf = (side) => motors.filter((_, wheel) => wheel % 2 === side);
  const isMecanum = motors.length === 4;
  return [
    [{ swapped: motors }, mirrored],
    [{ reversed: motors }, mirrored],
    [{ unplugged: motors }, /do not turn: they are probably unplugged/],
    ...motors.flatMap((name) => [
      [{ reversed: [name] }, new RegExp(`^(.*: )?${name} turns the wrong way: its \`inverted\``)],
      [
        { unplugged: [name] },
        new RegExp(`^(.*: )?${name} on port \\d does not turn: it is probably unplugged`),
      ],
    ]),
    ...(isMecanum ? [motors.slice(0, 2), motors.slice(2)] : []).map((axle) => [
      { swapped: axle },
      new RegExp(`${axle.join(" and ")} turn the robot the wrong way: they are probably swapped`),
    ]),
    ...(isMecanum ? [sideOf(0), sideOf(1)] : []).map((side) => [
      { reversed: side },
      new RegExp(`${side.join(" and ")} turn the robot the wrong way: their \`inverted\``),
    ]),
  ];
}

export function firstMovesOf(robot) {
  return {
    turn: () => r.turnLeft(90),
    slowTurn: () => r.turnRight(90, { speed: 0.3 }),
    arc: () => r.driveArcLeft(30, 90),
    drive: () => r.driveForward(80),
    ...robotConfig(robot).drive.type === "mecanum" && { strafe: () => r.strafeLeft(80) },
  };
}

/**
 * Makes a move and then a turn, since some mistakes do not show on a straight line. `sinceTurnS` is how long before
 * the end the robot had turned by 2°, or had been told to turn.
 */
export async function runMiswired(robot, wiring, move, seed) {
  const configure = (config) => config.simulation.settings.wiring = wiring;
  const { simulation, io, robot: { clock } } = prepareSim(() => [move(), r.turnLeft(90)], {
    robot,
    seed,
    noise: 1,
    configure,
  });
  let turnS = Infinity;
  const report = await simulation.run({
    wait: () =>
      void (turnS === Infinity && Math.abs(io.body.pose.headingRad) > 0.035 && (turnS = clock.matchS)),
  });
  const toldS = report.steps.find(({ name }) => /turn|Arc/.test(name))?.startS ?? Infinity;
  return { ...report, sinceTurnS: report.matchSeconds - Math.min(turnS, toldS) };
}

/**
 * A short match in a pen of 80 cm with a ramp, or on the Botball table. The robot starts anywhere, and drives into
 * walls from its first move on. Tyres range from slippery to sticky, and hands turn the robot now and then.
 */
export async function runRoughMatch(seed, robot = DRIVES[seed % 2]) {
  const random = new SeededRandom(seed, 15);
  const between = (least, most) => least + (most - least) * random.uniform();
  const oneOf = (choices) => choices[Math.floor(between(0, choices.length))];
  const speed = () => ({ speed: oneOf([0.3, 0.6, 1, 1]) });
  const moves = [
    () => r.driveForward(between(20, 70), speed()),
    () => r.driveBackward(between(20, 70), speed()),
    () => oneOf([r.turnLeft, r.turnRight])(between(20, 180), speed()),
    () => oneOf([r.driveArcLeft, r.driveArcRight])(between(10, 40), 90),
    () => oneOf([r.wallAlignForward, r.wallAlignBackward])(),
    ...robotConfig(robot).drive.type === "mecanum"
      ? [() => oneOf([r.strafeLeft, r.strafeRight])(40, speed())]
      : [],
  ];
  const steps = Array.from({ length: 6 }, () => r.timeout(oneOf(moves)(), 3));
  const isOnRamp = seed % 5 === 0;
  const start = isOnRamp
    ? [between(40, 70), between(12, 14), 0]
    : oneOf([[between(14, 66), between(14, 66), between(-180, 180)], [10.5, 9.5, 0], [
      10.5,
      40,
      oneOf([0, 180]),
    ]]);
  const grip = oneOf([0.1, 0.3, 0.7, 0.7, 10]);
  const pushes = Array.from({ length: oneOf([0, 1, 3]) }, (_, index) => ({
    fromS: between(0, 1 + 3 * index),
    forS: between(0.1, 1),
    radPerS: between(-3, 3),
  }));
  const seen = { ticksAtWall: 0, ticksSlipping: 0, mostTiltRad: 0 };
  const report = await simulate(() => steps, {
    robot,
    seed,
    start,
    noise: 1,
    mayFail: true,
    map: isOnRamp ? botball2026() : tableOf([], 80, 80),
    configure: (config) => config.simulation.settings.body = { grip },
    pacer: ({ io: { body }, session: { robot: { clock, imu } } }) => ({
      wait() {
        seen.ticksAtWall += Number(body.touching !== null);
        seen.ticksSlipping += Number(body.isSlipping);
        seen.mostTiltRad = Math.max(seen.mostTiltRad, imu.tiltRad);
        const push = pushes.find(({ fromS, forS }) => clock.matchS > fromS && clock.matchS < fromS + forS);
        if (push) body.carry(body.pose.copy(body.pose.headingRad + push.radPerS / 100), body.layerId);
      },
    }),
  });
  const tests = report.log.filter(({ msg }) => msg.startsWith("The wheels were tested")).length;
  return { ...report, ...seen, tests, pushes: pushes.length };
}
