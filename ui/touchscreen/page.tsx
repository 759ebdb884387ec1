// The page that shows nothing but the touchscreen.
import { render } from "preact";
import type { ScreenState } from "../../robot/io/screen_protocol.ts";
import { connectLive, type Peer } from "../live.ts";
import { Touchscreen } from "./touchscreen.tsx";

const RECONNECT_MS = 500;
const NO_PROGRAM: ScreenState = {
  id: 0,
  title: "No program is running",
  body: { widget: "Center", children: [] },
  isOver: true,
};
let host: Peer | undefined;
let shown: ScreenState | null = null;

function show(screen: ScreenState | null): void {
  render(
    <Touchscreen
      screen={shown = screen}
      idleText="Running"
      onEvent={(event) => host?.send("event", event)}
    />,
    document.body,
  );
}

async function stayConnected(): Promise<void> {
  host = await connectLive({ show }).catch(() => undefined);
  await host?.closed;
  // A screen that can no longer be answered must not look as if it could, least of all "ARMED".
  if (!shown?.isOver) show(NO_PROGRAM);
  setTimeout(stayConnected, RECONNECT_MS);
}

stayConnected();
