// The files of one folder, in a file dialog.
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { FolderEntry } from "../../host/desktop/protocol.ts";
import { Glyph } from "../widgets/glyph.tsx";
import { userLocale } from "../widgets/locale.ts";
import { movedIndex, rangeBetween } from "../widgets/list_keys.ts";

interface Props {
  entries: FolderEntry[];
  chosen: string[];
  multiple: boolean;
  onChoose(names: string[]): void;
  onOpen(name: string): void;
}

type Order = { by: keyof typeof HEADINGS; sign: number };

const HEADINGS = { name: "Name", bytes: "Size", changedMs: "Changed" };
const ROW_PX = 28;
/** Only this many rows are drawn, around the ones in view. */
const DRAWN_ROWS = 60;
const PAGE_ROWS = 10;
const TYPING_PAUSE_MS = 1000;
const UNITS = ["B", "kB", "MB", "GB", "TB"];

let lastOrder: Order = { by: "name", sign: 1 };

export function FileList({ entries, chosen, multiple, onChoose, onOpen }: Props) {
  const id = useId();
  const list = useRef<HTMLDivElement>(null);
  const [order, setOrder] = useState(lastOrder);
  const [topRow, setTopRow] = useState(0);
  const [activeName, setActiveName] = useState<string | undefined>(undefined);
  const memory = useRef({ anchor: 0, typed: "", typedAtMs: 0 }).current;
  const rows = useMemo(() => sorted(entries, order), [entries, order]);
  const active = rows.findIndex(({ name }) => name === activeName);

  function choose(index: number, keys: Partial<KeyboardEvent | MouseEvent> = {}): void {
    const { name } = rows[index];
    setActiveName(name);
    if (multiple && keys.shiftKey) {
      return onChoose(rangeBetween(rows, memory.anchor, index).map((row) => row.name));
    }
    memory.anchor = index;
    if (!multiple || !(keys.ctrlKey || keys.metaKey)) onChoose([name]);
    else if (keys.type === "click" || (keys as KeyboardEvent).key === " ") {
      onChoose(chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]);
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, timeStamp } = event;
    const hasCtrl = event.ctrlKey || event.metaKey;
    if (event.altKey || rows.length === 0) return;
    const moved = movedIndex(key, active, rows.length, PAGE_ROWS);
    if (moved !== undefined) choose(moved, event);
    else if (key === "Enter" && active >= 0) onOpen(rows[active].name);
    else if (hasCtrl && key === " ") choose(Math.max(active, 0), event);
    else if (hasCtrl && key === "a" && multiple) onChoose(rows.map(({ name }) => name));
    else if (key.length === 1 && !hasCtrl) {
      memory.typed = (timeStamp - memory.typedAtMs < TYPING_PAUSE_MS ? memory.typed : "") + key.toLowerCase();
      memory.typedAtMs = timeStamp;
      const found = rows.findIndex(({ name }) => name.toLowerCase().startsWith(memory.typed));
      if (found >= 0) choose(found);
    } else return;
    event.preventDefault();
  }

  useLayoutEffect(() => {
    const element = list.current!;
    if (active < 0) return;
    const leastTop = (active + 1) * ROW_PX - element.clientHeight;
    element.scrollTop = Math.min(Math.max(element.scrollTop, leastTop), active * ROW_PX);
  }, [active]);

  const first = Math.max(0, topRow - DRAWN_ROWS / 3);
  const isChosen = new Set(chosen);
  const times = new Intl.DateTimeFormat(userLocale(), { dateStyle: "medium", timeStyle: "short" });
  return (
    <div class="vis-file-list">
      <div class="vis-file-row">
        {(Object.keys(HEADINGS) as Order["by"][]).map((by) => (
          <button
            key={by}
            type="button"
            title={`Sort by ${HEADINGS[by].toLowerCase()}`}
            onClick={() => setOrder(lastOrder = { by, sign: order.by === by ? -order.sign : 1 })}
          >
            {HEADINGS[by]}
            {order.by === by && <Glyph name={order.sign > 0 ? "up" : "down"} />}
          </button>
        ))}
      </div>
      <div
        ref={list}
        role="listbox"
        tabIndex={0}
        aria-label="Files"
        aria-multiselectable={multiple}
        aria-activedescendant={active >= 0 ? `${id}-${active}` : undefined}
        onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_PX))}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: `${rows.length * ROW_PX}px`, paddingTop: `${first * ROW_PX}px` }}>
          {rows.slice(first, first + DRAWN_ROWS).map(({ name, isFolder, bytes, changedMs }, offset) => (
            <div
              key={name}
              id={`${id}-${first + offset}`}
              class="vis-file-row"
              role="option"
              aria-label={isFolder ? `${name}/` : name}
              aria-selected={isChosen.has(name)}
              data-active={first + offset === active || undefined}
              onClick={(event) => choose(first + offset, event)}
              onDblClick={() => onOpen(name)}
            >
              <span title={name}>
                <Glyph name={isFolder ? "folder" : "file"} />
                {name}
              </span>
              <span>{bytes !== undefined && sizeText(bytes)}</span>
              <span>{changedMs !== undefined && times.format(changedMs)}</span>
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}

function sorted(entries: FolderEntry[], { by, sign }: Order): FolderEntry[] {
  const { compare } = new Intl.Collator(userLocale(), { numeric: true });
  return entries.toSorted((a, b) =>
    Number(b.isFolder) - Number(a.isFolder) ||
    sign * ((by === "name" ? 0 : (a[by] ?? 0) - (b[by] ?? 0)) || compare(a.name, b.name))
  );
}

function sizeText(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1);
  return `${(bytes / 1000 ** power).toLocaleString(userLocale(), { maximumFractionDigits: 1 })} ${
    UNITS[power]
  }`;
}
