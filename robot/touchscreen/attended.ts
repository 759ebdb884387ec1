// A simulated robot that a person attends: it runs in real time, and the person works its button and lamp.
import { sleep } from "../../host/base/time.ts";
import { type Inputs, type Outputs, type RobotIo, TICK_S } from "../io/robot_io.ts";
import type { SimIo } from "../sim/sim_io.ts";
import type { Pacer } from "../runtime/tick_loop.ts";
import type { ScreenEvent, ScreenState } from "../io/screen_protocol.ts";

const NO_SCREEN: ScreenState = { id: 0, title: "Running", body: { widget: "Center", children: [] } };
/** After a longer hold-up, such as a laptop's sleep, the robot goes on from there and does not race. */
const MOST_CATCH_UP_MS = 200;

/** Stands directly around a simulator that has `isAttended`. A recorder goes around this. */
export class AttendedIo implements RobotIo {
  readonly maxSpeedUnits: number;
  private readonly events: ScreenEvent[] = [];
  private shown: ScreenState | null | undefined;

  /** `show` gets each new screen, with the simulator's controls added. It is called inside the tick. */
  constructor(private readonly io: SimIo, private readonly show: (state: ScreenState) => void) {
    this.maxSpeedUnits = io.maxSpeedUnits;
  }

  /** Takes an event for the next tick. "sim_button" and "sim_lamp" count whatever their `screenId`. */
  send(event: ScreenEvent): void {
    if (event.action === "sim_button") this.io.hands.pressButton();
    else if (event.action !== "sim_lamp") this.events.push(event);
    else {
      this.io.lamp.isOn = event.isOn;
      this.shown = undefined;
    }
  }

  read(inputs: Inputs): void {
    this.io.read(inputs);
    inputs.events.push(...this.events.splice(0));
  }

  write(outputs: Outputs): void {
    const { io } = this;
    io.write(outputs);
    if (outputs.screen === this.shown) return;
    const screen = (this.shown = outputs.screen) ?? NO_SCREEN;
    const simulator = { isLampOn: io.lamp.port >= 0 ? io.lamp.isOn : null, tapeCm: io.hands.tapeCm };
    this.show({ ...screen, simulator });
  }
}

/** Lets robot time pass like real time. */
export class RealTimePacer implements Pacer {
  private dueMs = -Infinity;

  wait(): Promise<unknown> {
    const nowMs = performance.now();
    this.dueMs = (this.dueMs < nowMs - MOST_CATCH_UP_MS ? nowMs : this.dueMs) + TICK_S * 1000;
    return sleep(Math.max(0, this.dueMs - nowMs));
  }
}
