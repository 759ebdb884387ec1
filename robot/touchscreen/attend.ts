import type { RobotIo } from "../io/robot_io.ts";
import type { SimIo } from "../sim/sim_io.ts";
import type { RunReport } from "../runtime/report.ts";
import type { Pacer, TickLoop } from "../runtime/tick_loop.ts";
import { AttendedIo, RealTimePacer } from "./attended.ts";
import { endingScreen, lingerMsAfter } from "./ending.ts";
import { openTouchscreen } from "./mod.ts";

/** The parts of one simulated run with `isAttended`. */
export interface Attendance {
  wrapIo(io: SimIo): RobotIo;
  /** Real time. Stop, or closing the window, stops the run. */
  pacer(session: { loop: TickLoop }): Pacer;
  showEnding(report: RunReport): void;
  close(): Promise<void>;
}

/** Opens the window of `raccoon run --sim --screen`. */
export async function attend(): Promise<Attendance> {
  let attended: AttendedIo | undefined;
  let lingerMs = 0;
  const stopWanted = Promise.withResolvers<void>();
  const touchscreen = await openTouchscreen({
    place: "window",
    onEvent: (event) => event.action === "stop" ? stopWanted.resolve() : attended?.send(event),
  });
  return {
    wrapIo: (io) => attended = new AttendedIo(io, touchscreen.show),
    pacer({ loop }) {
      Promise.race([touchscreen.closedByUser, stopWanted.promise]).then(() => loop.stop());
      return new RealTimePacer();
    },
    showEnding(report) {
      touchscreen.show(endingScreen(report));
      lingerMs = lingerMsAfter(report);
    },
    close: () => touchscreen.close(lingerMs),
  };
}
