import { setActiveRobot, setRobotFinder } from "../../runtime/active_robot.ts";
import type { Robot } from "../../runtime/robot.ts";
import type { Pacer } from "../../runtime/tick_loop.ts";
import type { RunReport } from "../../runtime/report.ts";
import type { Simulation } from "../simulation.ts";

/**
 * Runs two robots of one world. Each does its set-up alone and waits at its start signal. From there they tick
 * in turn, and when one has ended the other goes on.
 */
export async function runInTurns(players: [Simulation, Pacer][]): Promise<RunReport[]> {
  // A step's timer can fire in the other robot's turn, so whose code is running cannot go by the turn.
  const owner = new (process.getBuiltinModule("node:async_hooks").AsyncLocalStorage)<Robot>();
  let resumeOther: (() => void) | undefined;
  const keep = (resume: () => void): void => void (resumeOther = resume);
  const handOver = (): Promise<void> | undefined => {
    const resume = resumeOther;
    resume?.();
    return resume && new Promise(keep);
  };
  const matchTicks = [0, 0];
  const play = async (index: number): Promise<RunReport> => {
    const [simulation, pacer] = players[index];
    const { robot } = simulation.session;
    try {
      return await owner.run(robot, () =>
        simulation.run({
          wait(awaitsOutside) {
            setActiveRobot(robot);
            const pause = pacer.wait(awaitsOutside);
            if (!robot.clock.hasMatchStarted) return pause;
            // Only the one that is ahead must wait, so each turn has two ticks, which halves the cost of turns.
            if (++matchTicks[index] <= matchTicks[1 - index]) return pause;
            return pause ? pause.then(handOver) : handOver();
          },
        }));
    } finally {
      resumeOther?.();
      resumeOther = undefined;
    }
  };
  setRobotFinder(() => owner.getStore());
  try {
    const second = new Promise<void>(keep).then(() => play(1));
    return await Promise.all([play(0), second]);
  } finally {
    setRobotFinder(undefined);
  }
}
