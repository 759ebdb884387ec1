import type { Frame } from "../task.ts";
import { type Happening, ScreenModel } from "./screen_model.ts";
import type { UIScreen } from "./ui_screen.ts";

/** A step that never takes its screen's events must not fill the memory. */
const MOST_WAITING = 100;

/** One showing of a screen, which ends with the step that began it at the latest. */
export class OpenScreen<Result = unknown> {
  readonly model: ScreenModel;
  /** Called when an event has come. */
  onEvent: (() => void) | undefined;
  private readonly waiting: Happening[] = [];
  private isDismissed = false;

  constructor(
    readonly screen: UIScreen<Result>,
    /** Undefined for a screen that only lingers. */
    readonly owner: Frame | undefined,
    readonly isAwaited: boolean,
  ) {
    this.model = ScreenModel.of(screen);
    this.model.isClosed = false;
    this.model.result = undefined;
    this.model.draw();
  }

  get isOver(): boolean {
    return this.isDismissed || this.model.isClosed;
  }

  get result(): Result {
    return this.model.result as Result;
  }

  /** Takes the screen away without an answer. */
  dismiss(): void {
    this.isDismissed = true;
    this.onEvent?.();
  }

  receive(event: Happening): void {
    if (this.waiting.length < MOST_WAITING) this.waiting.push(event);
    this.onEvent?.();
  }

  /** Runs the handlers of the waiting events. It yields what each returns, so that a promise can be awaited. */
  *handleEvents(): Generator<unknown, void, void> {
    while (this.waiting.length > 0 && !this.isOver) {
      for (const call of this.model.accept(this.waiting.shift()!)) {
        if (this.isOver) break;
        yield call();
      }
      if (!this.isOver) this.model.draw();
    }
  }

  /** `handleEvents` for the library's own screens, whose handlers never wait. */
  handleEventsNow(): void {
    if (this.waiting.length > 0) Array.from(this.handleEvents());
  }

  get hasEvents(): boolean {
    return this.waiting.length > 0;
  }
}
