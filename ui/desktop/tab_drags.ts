// dockview handles drags inside a window. These are the ones between windows, and out of all of them.
import type { DockviewApi, IDockviewPanel, Position } from "dockview";
import type { Placement } from "./dock.ts";
import { focusContent } from "./input.ts";
import { moveTab, moveToNewWindow } from "./navigation.ts";
import type { Root } from "./root.ts";
import { desktop } from "./state.ts";
import type { Tab } from "./tab.ts";

const TAB_TYPE = "application/x-vis-tab";
/** Puts the new window's tab, and not its corner, under the pointer. */
const GRIP_PX = 50;

interface DragHooks {
  root: Root;
  tabOf(panel: IDockviewPanel): Tab | undefined;
  placementOf(group: { id: string } | undefined, side: Position, index: number | undefined): Placement;
}

export function followDrags(api: DockviewApi, { root, tabOf, placementOf }: DragHooks): void {
  api.onWillDragPanel(({ panel, nativeEvent }) => {
    const tab = desktop.draggedTab = tabOf(panel);
    (nativeEvent as DragEvent).dataTransfer?.setData(TAB_TYPE, panel.id);
    nativeEvent.target?.addEventListener("dragend", (event) => endDrag(tab, event as DragEvent), {
      once: true,
    });
  });
  api.onUnhandledDragOver((event) => {
    const isTab = (event.nativeEvent as DragEvent).dataTransfer?.types.includes(TAB_TYPE);
    if (isTab && desktop.draggedTab?.isOpen && !root.standalone) event.accept();
  });
  api.onWillDrop((event) => {
    if (!event.getData()) return;
    desktop.draggedTab = undefined;
    setTimeout(() => focusContent(root));
  });
  api.onDidDrop(({ group, position, index }) => {
    const tab = desktop.draggedTab;
    desktop.draggedTab = undefined;
    // Once the drop has ended, since the window that the tab leaves may close.
    if (tab) setTimeout(() => moveTab(tab, root, placementOf(group, position, index)));
  });
}

function endDrag(tab: Tab | undefined, { screenX, screenY, clientX, clientY, view }: DragEvent): void {
  // Where the system keeps windows' places secret, as Wayland does, only the first test can be trusted.
  const isOverSource = view?.document.elementFromPoint(clientX, clientY) != null;
  const isOverWindow = isOverSource || desktop.roots.peek().some((root) => {
    const { x, y, width, height } = root.windowGeometry.getGeometry();
    return screenX >= x && screenX <= x + width && screenY >= y && screenY <= y + height;
  });
  // A drop in another window may be heard after this, and still needs to know the tab.
  if (isOverWindow || !tab?.isOpen || desktop.draggedTab !== tab) return;
  desktop.draggedTab = undefined;
  tab.manager.onTabDetach?.(tab.label);
  moveToNewWindow(tab, { x: screenX - GRIP_PX, y: screenY - GRIP_PX });
}
