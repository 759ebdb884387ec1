import { statOrNull } from "../../../host/base/files.ts";
import { SPI_DEVICE } from "../../wombat/library.ts";
import type { ScreenEvent, ScreenState } from "../../io/screen_protocol.ts";
import type { Touchscreen } from "../../touchscreen/mod.ts";
import type { LastEvent } from "./protocol.ts";

/** The Wombat's own touchscreen. The match never waits for it, and a machine that is no Wombat has none. */
export class RobotDisplay {
  screen: ScreenState | null = null;
  private touchscreen: Touchscreen | undefined;
  private isClosed = false;
  private readonly exists = statOrNull(SPI_DEVICE) !== null;

  /** `onOpen` is called once it is known whether there is a display. */
  constructor(onEvent: (event: ScreenEvent) => void, onOpen: () => void) {
    if (!this.exists) return;
    void (async () => {
      const { openTouchscreen } = await import("../../touchscreen/mod.ts");
      this.touchscreen = await openTouchscreen({ place: "robot", fallback: "nowhere", onEvent });
      if (!this.isClosed) return onOpen();
      this.touchscreen.show(this.screen);
      await this.touchscreen.close();
    })();
  }

  get isOpen(): boolean {
    return this.touchscreen?.place === "robot";
  }

  show(screen: ScreenState | null): void {
    this.screen = screen;
    this.touchscreen?.show(screen);
  }

  /** Leaves how the run ended on the display. */
  async close(last: LastEvent): Promise<void> {
    this.isClosed = true;
    if (!this.exists) return;
    const { endingScreen, refusalScreen } = await import("../../touchscreen/ending.ts");
    this.show(last.type === "end" ? endingScreen(last.report) : refusalScreen(last.problems));
    await this.touchscreen?.close();
  }
}
