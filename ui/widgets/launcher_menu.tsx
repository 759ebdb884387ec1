import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { host } from "../desktop/host.ts";
import { showBanner } from "../desktop/services.ts";
import { SubRoot } from "../desktop/sub_root.tsx";
import { type BoxProps, classes } from "./box.ts";
import { windowOf } from "./confirm.tsx";
import { fUtil } from "./fonts.ts";
import { ScrollableFrame } from "./frames.tsx";
import type { PopupOptions } from "./question_window.tsx";

export interface LauncherEntry {
  text: string;
  /** A screen's name, or anything that `onLaunch` understands. */
  path: string;
  /** A key that chooses it, in exactly this case. */
  nav?: string;
}

export interface LauncherOptions {
  /** Gets each `path` that is not a screen. Usually a server function that starts a program. */
  onLaunch?(path: string): unknown;
  /** Called on a choice, before it is launched. */
  onChoose?(path: string): void;
}

export interface VISMenuProps extends BoxProps, LauncherOptions {
  items: Readonly<Record<string, LauncherEntry>> | readonly LauncherEntry[];
}

const MAX_TEXT_PX = 32;

/** A button that opens a screen or launches a program. */
export function MenuItem(props: LauncherEntry & LauncherOptions & BoxProps): VNode {
  const { text, path, nav, onLaunch, onChoose, ...box } = props;
  const button = useRef<HTMLButtonElement>(null);

  // A tab can move to another window, so every window is listened to.
  const windows = host.windows;
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent) => {
      if (event.key !== nav || !button.current || !isMeantFor(button.current, event)) return;
      event.preventDefault();
      button.current.click();
    };
    const views = windows.map((root) => root.view);
    for (const view of views) view.addEventListener("keydown", press);
    return () => views.forEach((view) => view.removeEventListener("keydown", press));
  }, [nav, windows]);

  async function launch(): Promise<void> {
    onChoose?.(path);
    if (host.project.screens.some((screen) => screen.name === path)) await host.open(path);
    else if (onLaunch) await onLaunch(path);
    else showBanner(`"${path}" is not a screen, and this menu has no onLaunch`, { level: "error" });
  }

  const className = classes("vis-launcher-item", box.class);
  return (
    <button {...box} ref={button} type="button" class={className} aria-keyshortcuts={nav} onClick={launch}>
      {text}
    </button>
  );
}

function isMeantFor(button: HTMLElement, event: KeyboardEvent): boolean {
  const target = event.target as Element;
  if (event.defaultPrevented || event.repeat || event.ctrlKey || event.altKey || event.metaKey) return false;
  if (target.closest("input, textarea, select, [contenteditable], [role=menu]")) return false;
  const popup = target.closest("dialog");
  return target.ownerDocument === button.ownerDocument && (!popup || popup.contains(button)) &&
    button.checkVisibility({ visibilityProperty: true });
}

/**
 * Buttons of equal height that fill their parent, with one fitted size of text.
 *
 * @example `<VISMenu items={{ orders: { text: "Work orders", path: "Orders", nav: "o" } }} />`
 */
export function VISMenu({ items, onLaunch, onChoose, ...box }: VISMenuProps): VNode {
  const menu = useRef<HTMLElement>(null);
  const entries = Object.entries(items);
  useLayoutEffect(() => {
    const [first = null, ...relations] = menu.current!.querySelectorAll("button");
    return fUtil.autosize(first, { relations, maxSize: MAX_TEXT_PX });
  }, [JSON.stringify(Object.keys(items))]);
  return (
    <nav {...box} ref={menu} class={classes("vis-launcher", box.class)}>
      {entries.map(([key, { text, path, nav }]) => (
        <MenuItem key={key} {...{ text, path, nav, onLaunch, onChoose }} />
      ))}
    </nav>
  );
}

/** A `VISMenu` that scrolls when its buttons do not fit. */
export function ScrollMenu(props: VISMenuProps): VNode {
  return (
    <ScrollableFrame label="Menu">
      <VISMenu {...props} />
    </ScrollableFrame>
  );
}

/** A `VISMenu` in a popup, which closes on a choice. */
export class MenuWindow extends SubRoot {
  constructor(items: VISMenuProps["items"], options: LauncherOptions & PopupOptions = {}) {
    const { title = "Menu", parent, onLaunch } = options;
    const content = (popup: SubRoot) => {
      const onChoose = (path: string) => {
        popup.close();
        options.onChoose?.(path);
      };
      return <VISMenu {...{ items, onLaunch, onChoose }} style={{ width: "280px", gridAutoRows: "44px" }} />;
    };
    super(content, { title, parent: windowOf(parent) });
  }
}
