import { statOrNull } from "../../../host/base/files.ts";
import { SPI_DEVICE } from "../../wombat/library.ts";
import type { ScreenEvent, ScreenState } from "../../io/screen_protocol.ts";
import type { Touchscreen } from "../../touchscreen/mod.ts";

/** The Wombat's own touchscreen. The match never waits for it, and a machine that is no Wombat has none. */
export class RobotDisplay {
  screen: ScreenState | null = null;
  private touchscreen: Touchscreen | undefined;
  private isClosed = false;

  /** `onOpen` is called once it is known whether there is a display. */
  constructor(onEvent: (event: ScreenEvent) => void, onOpen: () => void) {
    if (!statOrNull(SPI_DEVICE)) return;
    void (async () => {
      const { openTouchscreen } = await import("../../touchscreen/mod.ts");
      this.touchscreen = await openTouchscreen({ place: "robot", fallback: "nowhere", onEvent });
      if (this.isClosed) await this.touchscreen.close();
      else onOpen();
    })();
  }

  get isOpen(): boolean {
    return this.touchscreen?.place === "robot";
  }

  show(screen: ScreenState | null): void {
    this.screen = screen;
    this.touchscreen?.show(screen);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.isClosed = true;
    await this.touchscreen?.close();
  }
}
