import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { MenuEntry } from "./host_menu.ts";

interface Point {
  x: number;
  y: number;
}

interface MenuListProps {
  entries: MenuEntry[];
  label: string;
  at: Point;
  /** Closes all menus, and gives the keyboard back to where it was before them. */
  onDone(): void;
  /** Closes this menu only. */
  onBack(): void;
  /** A left or right arrow that this menu has no use for. */
  onSideways?(step: number): void;
}

const itemsIn = (menu: Element) => [...menu.querySelectorAll<HTMLElement>(":scope > * > [role^=menuitem]")];

/** Moves the focus among a menu's items for the arrows given, Home, End and a first letter. */
function moveFocus(menu: Element, event: KeyboardEvent, [back, forward]: string[]): boolean {
  const items = itemsIn(menu);
  const at = items.indexOf(event.target as HTMLElement);
  const isLetter = /^\S$/.test(event.key) && !event.ctrlKey && !event.metaKey;
  const byLetter = [...items.slice(at + 1), ...items]
    .find((item) => isLetter && item.textContent!.toLowerCase().startsWith(event.key.toLowerCase()));
  const index =
    { [back]: Math.max(at, 0) - 1, [forward]: (at + 1) % items.length, Home: 0, End: -1 }[event.key];
  const item = index === undefined ? byLetter : items.at(index);
  item?.focus();
  return item !== undefined;
}

function consume(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

function MenuList({ entries, label, at, onDone, onBack, onSideways }: MenuListProps) {
  const menu = useRef<HTMLDivElement>(null);
  const [sub, setSub] = useState<{ index: number; at: Point; item: HTMLElement }>();
  useLayoutEffect(() => {
    const element = menu.current!;
    const { innerWidth, innerHeight } = element.ownerDocument.defaultView!;
    element.style.left = `${Math.max(0, Math.min(at.x, innerWidth - element.offsetWidth))}px`;
    element.style.top = `${Math.max(0, Math.min(at.y, innerHeight - element.offsetHeight))}px`;
    (itemsIn(element)[0] ?? element).focus();
  }, [at]);

  function choose({ state, items, command }: MenuEntry, index: number, item: HTMLElement) {
    if (state === "disabled") return;
    const { right, top } = item.getBoundingClientRect();
    if (items) return setSub({ index, at: { x: right, y: top - 5 }, item });
    onDone();
    command?.();
  }

  function onKeyDown(event: KeyboardEvent) {
    const item = event.target as HTMLElement;
    if (event.key === "ArrowRight" && item.ariaHasPopup && item.ariaDisabled !== "true") item.click();
    else if (event.key === "ArrowRight") onSideways?.(1);
    else if (event.key === "ArrowLeft") onSideways?.(-1);
    else if (event.key === "Escape") onBack();
    else if (event.key === "Tab") onDone();
    else if (!moveFocus(menu.current!, event, ["ArrowUp", "ArrowDown"])) return event.stopPropagation();
    consume(event);
  }

  const closeSub = () => {
    sub?.item.focus();
    setSub(undefined);
  };
  return (
    <div ref={menu} class="vis-menu" role="menu" aria-label={label} tabIndex={-1} onKeyDown={onKeyDown}>
      {entries.map((entry, index) =>
        entry.separator ? <hr key={index} /> : (
          <div key={index} role="none">
            <button
              type="button"
              role={entry.checked === undefined ? "menuitem" : "menuitemcheckbox"}
              tabIndex={-1}
              aria-label={entry.label}
              aria-checked={entry.checked}
              aria-disabled={entry.state === "disabled"}
              aria-haspopup={entry.items && "menu"}
              aria-expanded={entry.items && sub?.index === index}
              aria-keyshortcuts={entry.shortcut?.replace("Ctrl", "Control")}
              onClick={(event) => choose(entry, index, event.currentTarget)}
              onPointerEnter={({ currentTarget }) => {
                currentTarget.focus();
                setSub(undefined);
                if (entry.items) choose(entry, index, currentTarget);
              }}
            >
              {entry.label}
              {entry.shortcut && <kbd>{entry.shortcut}</kbd>}
            </button>
            {entry.items && sub?.index === index && (
              <MenuList
                entries={entry.items}
                label={entry.label!}
                at={sub.at}
                onDone={onDone}
                onBack={closeSub}
                onSideways={(step) => step < 0 ? closeSub() : onSideways?.(step)}
              />
            )}
          </div>
        )
      )}
    </div>
  );
}

/** Props for the element around menus: it remembers where the keyboard was, and notices it leaving. */
function useMenuFocus(close: () => void) {
  const before = useRef<HTMLElement | null>(null);
  const isOutside = (event: FocusEvent) =>
    !(event.currentTarget as Element).contains(event.relatedTarget as Node);
  return {
    onDone() {
      before.current?.focus();
      close();
    },
    handlers: {
      onFocusIn: (event: FocusEvent) =>
        void (isOutside(event) && (before.current = event.relatedTarget as HTMLElement)),
      onFocusOut: (event: FocusEvent) => {
        const around = event.currentTarget as Element;
        // Later, since the focus also leaves for a moment when one menu replaces another.
        if (isOutside(event)) setTimeout(() => around.matches(":focus-within") || close());
      },
    },
  };
}

export function ContextMenu({ entries, at, onClose }: { entries: MenuEntry[]; at: Point; onClose(): void }) {
  const { onDone, handlers } = useMenuFocus(onClose);
  return (
    <div {...handlers}>
      <MenuList entries={entries} label="Tab" at={at} onDone={onDone} onBack={onDone} />
    </div>
  );
}

/** `menus` is a function, so that a menu shows how things stand at the moment it opens. */
export function MenuBar({ menus }: { menus(): MenuEntry[] }) {
  const bar = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState<{ index: number; at: Point }>();
  const { onDone, handlers } = useMenuFocus(() => setOpen(undefined));
  const entries = menus();
  // Hovering opens a neighbour's menu just before a click on it, and that click must not close it again.
  const openedByHover = useRef(false);

  function show(index: number) {
    const item = itemsIn(bar.current!)[index];
    const { left, bottom } = item.getBoundingClientRect();
    item.focus();
    setOpen({ index, at: { x: left, y: bottom } });
  }

  function press({ items, command }: MenuEntry, index: number) {
    if (items) return open?.index === index && !openedByHover.current ? onDone() : show(index);
    onDone();
    command?.();
  }

  function onKeyDown(event: KeyboardEvent) {
    const index = itemsIn(bar.current!).indexOf(event.target as HTMLElement);
    if (event.key === "ArrowDown" && index >= 0) show(index);
    else if (event.key === "Escape") onDone();
    else if (!moveFocus(bar.current!, event, ["ArrowLeft", "ArrowRight"])) return;
    consume(event);
  }

  return (
    <div ref={bar} class="vis-menubar" role="menubar" aria-label="Menus" onKeyDown={onKeyDown} {...handlers}>
      {entries.map((entry, index) => (
        <div key={index} role="none">
          <button
            type="button"
            role="menuitem"
            tabIndex={index === 0 ? 0 : -1}
            aria-haspopup={entry.items && "menu"}
            aria-expanded={entry.items && open?.index === index}
            onClick={() => {
              press(entry, index);
              openedByHover.current = false;
            }}
            onPointerEnter={() => {
              if (!open || open.index === index) return;
              openedByHover.current = true;
              show(index);
            }}
          >
            {entry.label}
          </button>
          {entry.items && open?.index === index && (
            <MenuList
              entries={entry.items}
              label={entry.label!}
              at={open.at}
              onDone={onDone}
              onBack={() => {
                itemsIn(bar.current!)[index].focus();
                setOpen(undefined);
              }}
              onSideways={(step) => show((index + step + entries.length) % entries.length)}
            />
          )}
        </div>
      ))}
    </div>
  );
}
