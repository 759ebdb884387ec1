import type { createDockview, DockviewApi, DockviewGroupPanel, IDockviewPanel, Position } from "dockview";
import { h, render } from "preact";
import type { SavedWindow } from "../../host/desktop/protocol.ts";
import type { Root } from "./root.ts";
import { desktop } from "./state.ts";
import type { Tab } from "./tab.ts";
import { followDrags } from "./tab_drags.ts";
import { EmptyPane, TabHeader } from "./tab_header.tsx";
import { TabManager } from "./tab_manager.ts";

/** Where a tab goes. The default is last in the active pane. */
export interface Placement {
  pane?: TabManager;
  side?: "center" | "left" | "right" | "top" | "bottom";
  index?: number;
  /** Of the pane that is split, from 0 to 1. */
  share?: number;
}

/** Each window loads a dockview of its own, which listens to that window's document. */
type DockWindow = Window & { createDockview: typeof createDockview };

const SPLIT_ZONE = { activationSize: { type: "percentage", value: 25 } } as const;
const DIRECTIONS = { center: "within", left: "left", right: "right", top: "above", bottom: "below" } as const;

/** The panes and tabs of one window. It is all that knows dockview. */
export class Dock {
  #root: Root;
  #api?: DockviewApi;
  #panes = new Map<string, TabManager>();
  /** Tabs by panel id. A restored panel keeps the id that it was saved with. */
  #tabs = new Map<string, Tab>();

  constructor(root: Root) {
    this.#root = root;
  }

  mount(element: HTMLElement): void {
    const { ownerDocument } = element;
    const view = ownerDocument.defaultView as unknown as DockWindow;
    const part = (className: string) => Object.assign(ownerDocument.createElement("div"), { className });
    const rendered = (className: string, content: Parameters<typeof render>[0]) => {
      const element = part(className);
      return { element, init: () => render(content, element), dispose: () => render(null, element) };
    };
    const api = this.#api = view.createDockview(element, {
      theme: { name: "vis", className: "dockview-theme-light vis-dock-theme", dndTabIndicator: "line" },
      defaultHeaderPosition: desktop.project.peek().tabBarPosition,
      defaultTabComponent: "header",
      disableFloatingGroups: true,
      disableDnd: this.#root.standalone !== undefined,
      dndEdges: false,
      dropOverlayModel: ({ location }) => location === "content" ? SPLIT_ZONE : undefined,
      noPanelsOverlay: "emptyGroup",
      groupIdGenerator: () => crypto.randomUUID(),
      createWatermarkComponent: () => rendered("vis-empty", h(EmptyPane, {})),
      createTabComponent: ({ id }) =>
        rendered("vis-tab", this.#tabs.has(id) && h(TabHeader, { tab: this.#tabs.get(id)! })),
      createComponent: ({ id }) => {
        const [element, tab] = [part("vis-panel"), this.#tabs.get(id)];
        return { element, init: () => void (tab && element.append(tab.element)) };
      },
    });
    const changed = () => this.#root.updateSoon();
    for (const on of [api.onDidActivePanelChange, api.onDidActiveGroupChange, api.onDidLayoutChange]) {
      on(changed);
    }
    followDrags(api, {
      root: this.#root,
      tabOf: (panel) => this.#tabs.get(panel.id),
      placementOf: (group, side, index) => ({ pane: group && this.#paneFor(group), side, index }),
    });
    api.layout(element.clientWidth, element.clientHeight);
    if (api.groups.length === 0) api.addGroup();
  }

  unmount(): void {
    // Nodes lose their listeners when their document goes, so those that live on leave it first.
    for (const tab of this.#tabs.values()) document.adoptNode(tab.element);
    this.#api?.dispose();
    this.#api = undefined;
  }

  get tabs(): Tab[] {
    return this.panes.flatMap((pane) => pane.tabs);
  }

  get panes(): TabManager[] {
    const groups = this.#api?.groups ?? [];
    for (const id of this.#panes.keys()) if (!groups.some((group) => group.id === id)) this.#panes.delete(id);
    return groups.map((group) => this.#paneFor(group));
  }

  get activePane(): TabManager | undefined {
    const group = this.#api?.activeGroup ?? this.#api?.groups[0];
    return group && this.#paneFor(group);
  }

  paneOf(tab: Tab): TabManager {
    const group = this.#panelOf(tab)?.group;
    return group ? this.#paneFor(group) : this.activePane ?? new TabManager(this.#root, "");
  }

  tabsOf(pane: TabManager): Tab[] {
    return this.#groupOf(pane)?.panels.flatMap((panel) => this.#tabs.get(panel.id) ?? []) ?? [];
  }

  activeTabOf(pane: TabManager): Tab | undefined {
    return this.#tabs.get(this.#groupOf(pane)?.activePanel?.id ?? "");
  }

  tabBarOf(pane: TabManager): HTMLElement | undefined {
    return this.#groupOf(pane)?.element.querySelector<HTMLElement>("[role=tablist]") ?? undefined;
  }

  add(tab: Tab, { pane = this.activePane, side = "center", index, share }: Placement = {}): void {
    const id = crypto.randomUUID();
    this.#tabs.set(id, tab);
    const api = this.#api!;
    const referenceGroup = this.#groupOf(pane) ?? api.activeGroup ?? api.groups[0];
    const count = referenceGroup.panels.length;
    const direction = count === 0 ? "within" : DIRECTIONS[side];
    const place = direction === "within" && index !== undefined && index >= 0
      ? Math.min(index, count)
      : undefined;
    const position = { referenceGroup, direction, index: place };
    const { width, height } = referenceGroup.api;
    const { group } = api.addPanel({ id, component: "screen", title: tab.label, position });
    if (share !== undefined && direction !== "within") {
      const sized = (part: number) =>
        side === "left" || side === "right" ? { width: width * part } : { height: height * part };
      // Both, since the room for one would otherwise come from a third pane in the row.
      referenceGroup.api.setSize(sized(1 - share));
      group.api.setSize(sized(share));
    }
    if (this.#root.standalone) group.header.hidden = true;
  }

  /** Takes a tab out. As in VIStk, the last one left in its pane becomes active. */
  remove(tab: Tab): void {
    const panel = this.#panelOf(tab);
    if (!panel) return;
    const { group } = panel;
    const wasActive = group.activePanel === panel;
    document.adoptNode(tab.element);
    this.#api!.removePanel(panel, { removeEmptyGroup: this.#api!.groups.length > 1 });
    this.#tabs.delete(panel.id);
    if (wasActive) group.panels.at(-1)?.api.setActive();
    this.#root.update();
  }

  /** Moves a tab here, from this window or another. */
  move(tab: Tab, { pane = this.activePane, side = "center", index }: Placement = {}): void {
    const panel = this.#panelOf(tab);
    if (panel) panel.api.moveTo({ group: this.#groupOf(pane), position: side as Position, index });
    else {
      const from = tab.root;
      tab.root = this.#root;
      from.dock.remove(tab);
      this.add(tab, { pane, side, index });
    }
    this.activate(tab);
  }

  activate(tab: Tab): void {
    this.#panelOf(tab)?.api.setActive();
    this.#root.update();
  }

  resize(pane: TabManager, stepPx: number): void {
    const api = this.#groupOf(pane)?.api;
    api?.setSize({ width: api.width + stepPx, height: api.height + stepPx });
  }

  save(): Pick<SavedWindow, "screens" | "dock"> {
    const screens = Object.fromEntries(Array.from(this.#tabs, ([id, tab]) => [id, tab.screen]));
    return { screens, dock: this.#api?.toJSON() };
  }

  /** Lays out saved panes. `tabs` gives the tab of each panel, and a panel without one is left out. */
  restore(saved: unknown, tabs: Map<string, Tab> = this.#tabs): void {
    const api = this.#api!;
    this.#tabs = new Map(tabs);
    try {
      api.fromJSON(saved as ReturnType<DockviewApi["toJSON"]>);
    } catch (error) {
      console.warn("The saved layout cannot be used", error);
      api.clear();
    }
    for (const panel of api.panels) {
      const tab = this.#tabs.get(panel.id);
      if (tab) panel.api.setTitle(tab.label);
      else api.removePanel(panel);
    }
    if (api.groups.length === 0) api.addGroup();
    for (const group of api.groups) group.api.setHeaderPosition(desktop.project.peek().tabBarPosition);
    for (const [id, tab] of [...this.#tabs]) {
      if (api.getPanel(id)) continue;
      this.#tabs.delete(id);
      this.add(tab);
    }
  }

  #panelOf(tab: Tab): IDockviewPanel | undefined {
    return this.#api?.panels.find((panel) => this.#tabs.get(panel.id) === tab);
  }

  #groupOf(pane: TabManager | undefined): DockviewGroupPanel | undefined {
    return this.#api?.groups.find((group) => group.id === pane?.id);
  }

  #paneFor({ id }: { id: string }): TabManager {
    if (!this.#panes.has(id)) this.#panes.set(id, new TabManager(this.#root, id));
    return this.#panes.get(id)!;
  }
}
