import { checkInstance } from "../arguments.ts";
import { MissionError, StepCancelledError } from "../errors.ts";
import type { Robot } from "../robot.ts";
import type { StepListener } from "../scheduler.ts";
import type { Frame } from "../task.ts";
import { OpenScreen } from "./open_screen.ts";
import type { ScreenState } from "../../io/screen_protocol.ts";
import type { Drawing } from "./screen_model.ts";
import { SetupTimer } from "./setup_timer.ts";
import { UIScreen } from "./ui_screen.ts";
import { allWidgets } from "../../io/widget_data.ts";

/** Live readings and a screen's own changes go out 20 times a second. The answer to a tap does not wait. */
const PUBLISH_EVERY_S = 0.05;
/** A contact that bounces opens for less than this. */
const RELEASED_TICKS = 3;
/** A loop that only refreshes is made to wait for the next tick after this many. */
const REFRESHES_PER_TICK = 20;
const BETWEEN_SCREENS: Drawing = { title: "Setting up", body: { widget: "Center", children: [] } };

/**
 * The screens that steps have open. The newest that awaits an answer is on show, or else the newest of all,
 * and only that one gets taps and presses of the button.
 */
export class ScreenStack implements StepListener {
  readonly setupTimer: SetupTimer;
  private stack: OpenScreen[] = [];
  private lingering: { open: OpenScreen; untilS: number } | undefined;
  private shown: OpenScreen | undefined;
  private shownDrawing: Drawing | undefined;
  private shownId = 0;
  private shownSincePathM = 0;
  private isLive = false;
  private owesAnswer = false;
  private dueS = 0;
  private samples = 0;
  private releasedTicks = 0;
  private refreshes = { atS: NaN, count: 0 };
  private readonly buttonBit: number;

  constructor(private readonly robot: Robot) {
    this.setupTimer = new SetupTimer(robot.clock);
    this.buttonBit = 1 << robot.defs.button.port;
  }

  /** Shows a screen on behalf of the running step. */
  open<Result>(screen: UIScreen<Result>, { isAwaited }: { isAwaited: boolean }): OpenScreen<Result> {
    checkInstance("What is shown", screen, UIScreen, "a screen, made with new");
    const owner = this.robot.scheduler.asyncSteps.caller;
    if (!owner) throw new MissionError("Only a running step can show a screen");
    if (owner.hasEnded) throw new StepCancelledError("The step has ended, and can no longer show a screen");
    for (const other of this.stack) if (other.screen === screen) other.dismiss();
    const open = new OpenScreen(screen, owner, isAwaited);
    this.stack = [...this.stack.filter((other) => !other.isOver), open];
    this.lingering = undefined;
    return open;
  }

  /** Shows a screen for a while, or until the next, without holding up any step. */
  linger(screen: UIScreen, seconds: number): void {
    this.lingering = {
      open: new OpenScreen(screen, undefined, false),
      untilS: this.robot.clock.nowS + seconds,
    };
  }

  /** The screens that the running step has open. */
  ofCaller(): OpenScreen[] {
    const { caller } = this.robot.scheduler.asyncSteps;
    return this.stack.filter((open) => open.owner === caller && !open.isOver);
  }

  refresh(screen: UIScreen): Promise<void> {
    const { clock, scheduler } = this.robot;
    this.stack.find((open) => open.screen === screen && !open.isOver)?.model.draw();
    if (this.refreshes.atS !== clock.nowS) this.refreshes = { atS: clock.nowS, count: 0 };
    const mustWait = ++this.refreshes.count > REFRESHES_PER_TICK && scheduler.asyncSteps.caller?.isAsync;
    return mustWait ? this.robot.nextTick() : Promise.resolve();
  }

  stepEnded(frame: Frame): void {
    for (let index = 0; index < this.stack.length; index++) {
      if (this.stack[index].owner === frame) this.stack[index].dismiss();
    }
  }

  /** Runs once a tick, before the steps. */
  sense(): void {
    const { digitalBits, events } = this.robot.inputs;
    const isHeld = (digitalBits & this.buttonBit) !== 0;
    const isPress = isHeld && this.releasedTicks === RELEASED_TICKS;
    this.releasedTicks = isHeld ? 0 : Math.min(this.releasedTicks + 1, RELEASED_TICKS);
    if (!this.shown || (!isPress && events.length === 0)) return;
    for (const event of events) if (event.screenId === this.shownId) this.shown.receive(event);
    if (isPress) this.shown.receive({ action: "button_press" });
    this.owesAnswer = true;
  }

  /** Runs once a tick, after the steps. */
  publish(): void {
    if (this.stack.length > 0 || this.lingering || this.robot.outputs.screen || this.setupTimer.isShown) {
      this.update();
    }
  }

  private update(): void {
    const { clock, outputs, odometry } = this.robot;
    const top = this.findTop();
    const drawing = top?.model.drawing ?? (this.setupTimer.isShown ? BETWEEN_SCREENS : undefined);
    const isOther = top !== this.shown;
    const isRedrawn = drawing !== this.shownDrawing;
    if (isOther) {
      this.shown = top;
      this.shownId++;
      this.shownSincePathM = odometry.pathM;
    }
    if (!drawing) {
      this.shownDrawing = undefined;
      outputs.screen = null;
      return;
    }
    if (!isOther && !(isRedrawn && this.owesAnswer) && !clock.hasReached(this.dueS)) return;
    const setupTimer = this.timerState();
    const before = outputs.screen?.setupTimer;
    const hasTicked = setupTimer?.seconds !== before?.seconds || setupTimer?.paused !== before?.paused;
    if (!isOther && !isRedrawn && !this.isLive && !hasTicked) return;
    if (isRedrawn) this.takeDrawing(drawing);
    this.dueS = clock.nowS + PUBLISH_EVERY_S;
    const readings = this.isLive ? this.readings() : undefined;
    outputs.screen = {
      id: top ? this.shownId : 0,
      ...drawing,
      isAwaited: top?.isAwaited,
      setupTimer,
      readings,
    };
  }

  private findTop(): OpenScreen | undefined {
    if (this.stack.some((open) => open.isOver)) this.stack = this.stack.filter((open) => !open.isOver);
    if (this.lingering && this.robot.clock.hasReached(this.lingering.untilS)) this.lingering = undefined;
    return this.stack.findLast((open) => open.isAwaited) ?? this.lingering?.open ?? this.stack.at(-1);
  }

  private takeDrawing(drawing: Drawing): void {
    const { outputs } = this.robot;
    this.shownDrawing = drawing;
    this.owesAnswer = this.isLive = false;
    for (const widget of allWidgets(drawing.body)) {
      this.isLive ||= "port" in widget || widget.widget === "RobotDrivingAnimation";
      if (!("port" in widget)) continue;
      outputs[widget.sensorType === "analog" ? "analogPortsInUse" : "digitalPortsInUse"] |= 1 << widget.port;
    }
  }

  private timerState(): ScreenState["setupTimer"] {
    const { isShown, leftS, isPaused } = this.setupTimer;
    return isShown ? { seconds: Math.ceil(leftS - 1e-6) + 0, paused: isPaused } : undefined;
  }

  private readings(): ScreenState["readings"] {
    const { inputs: { analog, digitalBits }, odometry } = this.robot;
    const drivenCm = Math.round((odometry.pathM - this.shownSincePathM) * 1000) / 10;
    return { sample: ++this.samples, analog: Array.from(analog), digitalBits, drivenCm };
  }
}
