// The process that owns the robot's display. It outlives the runs, which connect to its socket one by one.
import { onSignals } from "../../host/base/signals.ts";
import { openWindow } from "../../host/window/mod.ts";
import type { ScreenEvent, ScreenState } from "../io/screen_protocol.ts";
import { AnimatedRobot, Button, Center, Column, Expanded, Text } from "../runtime/screens/widgets/mod.ts";
import { JsonLines } from "../../host/base/json_lines.ts";
import { lostScreen } from "./ending.ts";
import { kioskFiles } from "./kiosk_client.ts";
import { ScreenServer } from "./screen_server.ts";

const NO_RUN_YET = {
  title: "Denkit",
  body: Center([AnimatedRobot({ size: 150 }), Text("No program is running", { size: "large" })]),
};

/** Gives each run's screens identities that no earlier run has used, and each tap to the run that it is for. */
class Runs {
  readonly closeWanted = Promise.withResolvers<void>();
  private current: { lines: JsonLines; firstId: number } | undefined;
  private lastId = 0;

  constructor(private readonly show: (state: ScreenState | null) => void) {}

  /** It stays until the next run. */
  showIdle({ title, body }: Pick<ScreenState, "title" | "body">): void {
    const close = Button("close", "Close", { style: "secondary", icon: "close" });
    this.show({ id: ++this.lastId, title, body: Column([Expanded(body), close]), isOver: true });
  }

  take(event: ScreenEvent): void {
    const { current } = this;
    if (current) {
      const screenId = event.screenId - current.firstId;
      if (screenId > 0 || event.action === "stop") current.lines.send({ ...event, screenId });
    } else if (event.action === "click" && event.screenId === this.lastId) this.closeWanted.resolve();
  }

  /** The newest run has the display. */
  async serve(connection: Deno.Conn): Promise<void> {
    const run = this.current = { lines: new JsonLines(connection), firstId: this.lastId };
    let ending: ScreenState | undefined;
    await run.lines.receive((data) => {
      if (this.current !== run) return;
      const state = data as ScreenState | null;
      if (state?.isOver) return void (ending = state);
      const id = state?.id ? run.firstId + state.id : 0;
      this.lastId = Math.max(this.lastId, id);
      this.show(state && { ...state, id });
    });
    run.lines.close();
    if (this.current !== run) return;
    this.current = undefined;
    this.showIdle(ending ?? lostScreen());
  }
}

/** Ends when Close is tapped, the browser ends or a signal comes. A run that still needs it starts another. */
export async function runKiosk(): Promise<void> {
  const { folder, socket, lock, profile } = kioskFiles();
  Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
  using lockFile = Deno.openSync(lock, { create: true, write: true });
  // One that is on its way out still has the browser's profile.
  await lockFile.lock(true);
  await Deno.remove(socket).catch(() => {});
  const runs = new Runs((state) => screens.show(state));
  const screens = await ScreenServer.start((event) => runs.take(event));
  runs.showIdle(NO_RUN_YET);
  const window = openWindow(screens.server, { profileFolder: profile, fullscreen: true });
  onSignals(["SIGTERM", "SIGINT"], () => runs.closeWanted.resolve());
  let listener: Deno.UnixListener | undefined;
  const accept = async (): Promise<void> => {
    // Until the browser has shown the page, a run must not take this for a working display.
    await screens.server.live.firstPeer;
    listener = Deno.listen({ transport: "unix", path: socket });
    for await (const connection of listener) runs.serve(connection);
  };
  try {
    await Promise.race([accept(), window.closed, runs.closeWanted.promise]);
  } finally {
    listener?.close();
    await window.close();
  }
}
