import type { DigitalSensorDefinition, RobotConfig } from "../config/types.ts";
import type { Pose } from "../control/pose.ts";
import type { ScreenState } from "../io/screen_protocol.ts";
import type { Inputs } from "../io/robot_io.ts";

const PRESS_TICKS = 10;
const RELEASE_TICKS = 5;

/** What anyone at the table can do, a person or the simulated operator: press the button and hold a tape. */
export class Hands {
  /** What the tape reads, to the millimetre, while a screen asks for it. */
  tapeCm: number | null = null;
  private readonly buttonBit: number;
  private ticksLeft = 0;
  private presses = 0;
  private mark: Pose;
  private markedScreenId = -1;

  constructor(config: RobotConfig, private readonly pose: Pose) {
    this.buttonBit = 1 << (config.definitions.button as DigitalSensorDefinition).port;
    this.mark = pose.copy();
  }

  get isPressing(): boolean {
    return this.presses > 0;
  }

  pressButton(): void {
    if (this.presses++ === 0) this.ticksLeft = PRESS_TICKS + RELEASE_TICKS;
  }

  /** Call it in each tick while `isPressing`. */
  press(inputs: Inputs, isCarrying: boolean): void {
    // A new press waits for a free hand. One that has begun goes on, since its rest would count as another.
    if (isCarrying && this.ticksLeft === PRESS_TICKS + RELEASE_TICKS) return;
    if (this.ticksLeft > RELEASE_TICKS) inputs.digitalBits |= this.buttonBit;
    if (--this.ticksLeft === 0 && --this.presses > 0) this.ticksLeft = PRESS_TICKS + RELEASE_TICKS;
  }

  /** Call it with each new state of the screen. */
  see(screen: ScreenState | null): void {
    const { mark, pose } = this;
    const cue = screen?.cue;
    if (cue?.task === "watchDrive" && screen!.id !== this.markedScreenId) {
      this.markedScreenId = screen!.id;
      this.mark = pose.copy();
    }
    if (cue?.task !== "measure") return void (this.tapeCm = null);
    const distanceM = cue.axis === "forward" ? mark.forwardToM(pose) : mark.leftToM(pose);
    this.tapeCm = Math.round(Math.abs(distanceM) * 1000) / 10;
  }
}
