// The supervisor's thread that owns the board. It touches no file, terminal or socket, so nothing holds it up.
import type { Problem } from "../../../host/base/errors.ts";
import { onSignals } from "../../../host/base/signals.ts";
import { sleep } from "../../../host/base/time.ts";
import { type Board, deadLinkError } from "../../wombat/board.ts";
import { makeThreadUrgent } from "../../wombat/libc.ts";
import { SIMULATE_INSTEAD } from "../../wombat/library.ts";
import { openBoard } from "../../wombat/open_board.ts";
import { DeathTimer, hasChildEnded, killGroup, monotonicMs, sleepUntil } from "./posix.ts";
import { stopUntilConfirmed } from "./confirmed_stop.ts";
import { STOP_SIGNALS, TimeLimit, Vital, Vitals } from "./vitals.ts";

export interface GuardOrder {
  library: string;
  vitalsDescriptor: number;
  missionPid: number;
}

export type GuardNews =
  | { type: "ready" }
  | { type: "refused"; problem: Problem }
  | { type: "off"; isConfirmed: boolean; hasHung: boolean };

const LOOK_EVERY_MS = 10;
const LOOKS_PER_SIGNAL_CHECK = 10;
const LINK_TRIES = 3;

const tell = (news: GuardNews): void => self.postMessage(news);

self.onmessage = async ({ data }: MessageEvent<GuardOrder>) => {
  makeThreadUrgent();
  const board = openBoard(data.library);
  // The board is as the last program left it.
  if (Array.from({ length: LINK_TRIES }).some(() => board.isLinked() && board.stopAll())) {
    const hasHung = await watch(board, new Vitals(data.vitalsDescriptor), data.missionPid);
    tell({ type: "off", isConfirmed: stopUntilConfirmed(board), hasHung });
  } else {
    const { message, why, fix } = deadLinkError(
      "The Wombat's board does not answer, so nothing was started",
      `Run \`raccoon doctor\`. ${SIMULATE_INSTEAD}`,
    );
    tell({ type: "refused", problem: { message, why, fix } });
  }
  self.close();
};

/** Returns once the mission process is gone: true if it had to be killed for hanging. */
async function watch(board: Board, { values, askToStop }: Vitals, missionPid: number): Promise<boolean> {
  // Here too, since the main thread may be waiting for the SD card.
  using _signals = onSignals(STOP_SIGNALS, askToStop);
  // A stopped supervisor guards nothing. A dead one has the mission process and the last resort take over.
  const deathTimer = new DeathTimer();
  const hasPassed = (vital: number, graceMs = 0): boolean =>
    values[vital] > 0 && monotonicMs() > values[vital] + graceMs;
  let haltedAtBeat = -1;
  let hasHung = false;
  tell({ type: "ready" });
  for (let look = 0; !hasChildEnded(missionPid); look++) {
    deathTimer.wind(TimeLimit.matchS);
    const beat = values[Vital.beats];
    const isOverdue = hasPassed(Vital.haltAtMs) || hasPassed(Vital.stopAskedAtMs, TimeLimit.stopHaltMs);
    if (isOverdue && beat !== haltedAtBeat) {
      values[Vital.halts]++;
      board.haltMotors();
      if (board.isLinked()) haltedAtBeat = beat;
      values[Vital.halts]++;
    }
    hasHung ||= hasPassed(Vital.killAtMs);
    if (hasHung || hasPassed(Vital.stopAskedAtMs, TimeLimit.stopS * 1000)) killGroup(missionPid);
    sleepUntil(monotonicMs() + LOOK_EVERY_MS);
    if (look % LOOKS_PER_SIGNAL_CHECK === 0) await sleep(0);
  }
  deathTimer.wind(0);
  return hasHung;
}
