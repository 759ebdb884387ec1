// The page that shows nothing but the touchscreen.
import { render } from "preact";
import type { ScreenState } from "../../robot/io/screen_protocol.ts";
import { connectLive, type Peer } from "../live.ts";
import { Touchscreen } from "./touchscreen.tsx";

const RECONNECT_MS = 500;
let host: Peer | undefined;

function show(screen: ScreenState | null, idleText?: string): void {
  render(
    <Touchscreen screen={screen} idleText={idleText} onEvent={(event) => host?.send("event", event)} />,
    document.body,
  );
}

async function stayConnected(): Promise<void> {
  host = await connectLive({ show: (screen: ScreenState | null) => show(screen, "Running") }).catch(() =>
    undefined
  );
  await host?.closed;
  // A screen that can no longer be answered must not look as if it could, least of all "ARMED".
  show(null, "No program is running");
  setTimeout(stayConnected, RECONNECT_MS);
}

stayConnected();
