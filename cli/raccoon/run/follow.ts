import { messageOf, printWarning } from "../../../host/base/errors.ts";
import type { Project } from "../../../robot/config/types.ts";
import type { RunReport } from "../../../robot/runtime/report.ts";
import type { ScreenEvent, ScreenState } from "../../../robot/io/screen_protocol.ts";
import type { AttachOptions, RunEvent, RunHandle } from "../../../robot/onboard/supervisor/protocol.ts";
import type { Touchscreen } from "../../../robot/touchscreen/mod.ts";
import { printReport } from "./output.ts";
import type { RunOptions } from "./request.ts";
import { RunPrinter } from "./run_printer.ts";

/**
 * The user's side of a run on a robot, near or far: its log and current step, its screens, the cockpit of
 * `--ui`, and its report. Returns the exit status, and throws what the handle's report is rejected with.
 */
export async function followRun(
  options: Pick<RunOptions, "json" | "screen" | "ui">,
  project: Project | undefined,
  connect: (listener: AttachOptions) => RunHandle | Promise<RunHandle>,
): Promise<number> {
  let handle: RunHandle | undefined;
  const sendScreenEvent = (event: ScreenEvent): void => handle?.sendScreenEvent(event);
  const cockpit = options.ui && project
    ? await (await import("../../../robot/cockpit/mod.ts"))
      .openLiveCockpit(project, { sendScreenEvent, stop: () => void handle?.stop() })
    : undefined;
  const printer = new RunPrinter(options);
  const screens = new ScreenMirror(options.screen ? "window" : "terminal", sendScreenEvent);
  const onEvent = (event: RunEvent): void => {
    printer.show(event);
    screens.take(event);
    if (event.type === "chunk") cockpit?.push(Uint8Array.fromBase64(event.base64));
  };
  let report: RunReport;
  try {
    handle = await connect({ onEvent, chunks: cockpit !== undefined });
    report = await handle.report;
  } catch (error) {
    await cockpit?.close();
    throw error;
  } finally {
    await screens.close();
    await printer.close();
  }
  const status = printReport(report, options);
  await cockpit?.finish();
  return status;
}

/** The robot's screens on this computer: in a window, or in the terminal while the robot shows none itself. */
class ScreenMirror {
  private opening: Promise<Touchscreen> | undefined;
  private report: RunReport | undefined;

  constructor(
    private readonly place: "window" | "terminal",
    private readonly onEvent: (event: ScreenEvent) => void,
  ) {}

  take(event: RunEvent): void {
    if (event.type === "started" && this.place === "window") this.show(null);
    if (event.type === "end" && this.place === "window") this.report = event.report;
    if (event.type !== "screen") return;
    const screen = this.place === "terminal" && event.isOnDisplay ? null : event.screen;
    if (screen || this.opening) this.show(screen);
  }

  async close(): Promise<void> {
    const touchscreen = await this.opening;
    if (!touchscreen || !this.report) return await touchscreen?.close();
    const { endingScreen, lingerMsAfter } = await import("../../../robot/touchscreen/ending.ts");
    touchscreen.show(endingScreen(this.report));
    await touchscreen.close(lingerMsAfter(this.report));
  }

  private show(screen: ScreenState | null): void {
    (this.opening ??= this.open()).then((touchscreen) => touchscreen.show(screen));
  }

  private async open(): Promise<Touchscreen> {
    const { openTouchscreen } = await import("../../../robot/touchscreen/mod.ts");
    const { place, onEvent } = this;
    return await openTouchscreen({ place, onEvent }).catch((error) => {
      printWarning({ message: "No window opened, so the screens appear here", why: messageOf(error) });
      return openTouchscreen({ place: "terminal", onEvent });
    });
  }
}
