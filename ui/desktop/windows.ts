import { aligned, browserWindow, fitInside, type Rect } from "./geometry.ts";
import { host } from "./host.ts";
import { Root } from "./root.ts";
import { desktop } from "./state.ts";

const CASCADE_PX = 30;
/** Room for the title bar and borders, which the browser does not count on Linux. */
const FRAME_PX = 40;
const LOAD_LIMIT_MS = 30_000;

/** Opens a window, or gives undefined where the browser forbids it. The first one is the page's own. */
export async function createRoot(place: Partial<Rect> = {}, standalone?: string): Promise<Root | undefined> {
  const count = desktop.roots.peek().length;
  const bounds = browserWindow(() => desktop.activeRoot.peek()?.view ?? window).bounds();
  const size = {
    width: Math.min(desktop.windowSize.width, bounds.width - FRAME_PX),
    height: Math.min(desktop.windowSize.height, bounds.height - 2 * FRAME_PX),
  };
  const { x, y } = aligned({ x: 0, y: 0, ...size }, bounds, "center");
  const offsetPx = count * CASCADE_PX;
  const rect = fitInside({ x: x + offsetPx, y: y + offsetPx, ...size, ...place }, bounds);
  if (rect.height === bounds.height) [rect.y, rect.height] = [rect.y + FRAME_PX, rect.height - 2 * FRAME_PX];
  const view = count === 0 ? window : await openFurtherWindow(rect);
  if (!view) return undefined;
  const root = new Root(view, standalone);
  root.windowGeometry.setGeometry(rect);
  setUpMenus(root);
  return root;
}

export function setUpMenus(root: Root): void {
  try {
    host.defaultMenuSetup?.(root.menubar);
  } catch (error) {
    reportError(error);
  }
}

async function openFurtherWindow({ x, y, width, height }: Rect): Promise<Window | undefined> {
  const view = open(
    "/window",
    crypto.randomUUID(),
    `popup,left=${x},top=${y},width=${width},height=${height}`,
  );
  // Polled, since the window's first, empty document loses its listeners, and it may be closed meanwhile.
  for (const deadline = Date.now() + LOAD_LIMIT_MS; view && !view.closed && Date.now() < deadline;) {
    if ("createDockview" in view) return view;
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  view?.close();
}
