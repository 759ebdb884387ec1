// Small parts for tests of the simulator's world.
import { defineStep, doWhileActive, waitForSeconds } from "../../robot/mod.ts";

/** For `configure`: a `simulation` section, and a distance sensor named `eye` for it to mount. */
export const withSettings = (settings) => (config) => {
  config.definitions.eye = { type: "ETSensor", port: 4 };
  config.simulation.settings = settings;
};

/** Drives at one velocity, whatever is in the way. */
export const push = (seconds, velocity = { vx: 0.15 }) =>
  defineStep("push", function* (robot) {
    robot.drive.setVelocity(velocity);
    yield waitForSeconds(seconds);
  });

/** Calls a function in each tick, for as long as `step` runs. */
export function eachTick(step, call) {
  return doWhileActive(
    step,
    defineStep("eachTick", function* (robot) {
      for (;; yield) call(robot);
    }),
  );
}

export const pieceOf = ({ io }, name) => io.world.pieceStates().find((piece) => piece.name === name);
