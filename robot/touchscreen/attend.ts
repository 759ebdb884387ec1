import type { RobotIo } from "../io/robot_io.ts";
import type { SimIo } from "../sim/sim_io.ts";
import type { Pacer, TickLoop } from "../runtime/tick_loop.ts";
import { AttendedIo, RealTimePacer } from "./attended.ts";
import { openTouchscreen } from "./mod.ts";

/** The parts of one simulated run with `isAttended`. */
export interface Attendance {
  wrapIo(io: SimIo): RobotIo;
  /** Real time. Closing the window stops the run. */
  pacer(session: { loop: TickLoop }): Pacer;
  close(): Promise<void>;
}

/** Opens the window of `raccoon run --sim --screen`. */
export async function attend(): Promise<Attendance> {
  let attended: AttendedIo | undefined;
  const touchscreen = await openTouchscreen({ place: "window", onEvent: (event) => attended?.send(event) });
  return {
    wrapIo: (io) => attended = new AttendedIo(io, touchscreen.show),
    pacer({ loop }) {
      touchscreen.closedByUser.then(() => loop.stop());
      return new RealTimePacer();
    },
    close: () => touchscreen.close(),
  };
}
