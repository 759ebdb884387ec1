// The table as it is being edited, with its history.
import { batch, computed, signal } from "@preact/signals";
import { showBanner } from "vis";
import {
  type EditableTable,
  type ItemData,
  type ItemList,
  type TableDraft,
  type TableItem,
  tableWith,
} from "../../../robot/cockpit/table_items.ts";
import { readTable, saveTable } from "../cockpit.server.ts";
import { attempt } from "../run.ts";

export interface Draft extends TableDraft {
  /** A JPEG that is yet to be saved. */
  newPhoto?: Uint8Array;
}

const MOST_UNDOS = 200;

/** What the files hold. */
export const stored = signal<EditableTable | undefined>(undefined);
/** Why they cannot be read. */
export const readError = signal<string | undefined>(undefined);
export const history = signal<{ past: Draft[]; now: Draft; future: Draft[] }>(
  { past: [], now: { items: [], photo: null }, future: [] },
);
/** What a drag has made of the draft so far. */
export const dragged = signal<Draft | undefined>(undefined);
export const selectedId = signal<number | undefined>(undefined);
export const chosenLayerId = signal<string | undefined>(undefined);

export const draft = computed(() => dragged.value ?? history.value.now);
export const selected = computed(() => draft.value.items.find(({ id }) => id === selectedId.value));
export const preview = computed(() =>
  tableWith(stored.value ?? { fixed: null, kinds: undefined }, draft.value.items)
);
export const isChanged = computed(() =>
  stored.value !== undefined && !isSameDraft(history.value.now, stored.value)
);

/** The lowest first. */
export const layers = computed(() =>
  stored.value?.fixed?.layers.toSorted((a, b) => a.zCm - b.zCm) ?? [{ id: "ground", name: "Ground", zCm: 0 }]
);
export const layerId = computed(() =>
  (layers.value.find(({ id }) => id === chosenLayerId.value) ?? layers.value[0]).id
);
/** A zone without a layer is on all of them. */
export const itemsOnLayer = computed(() =>
  draft.value.items.filter(({ list, data: { layer } }) =>
    (layer ?? (list === "zones" ? layerId.value : layers.value[0].id)) === layerId.value
  )
);

let isSaving = false;

/** Takes over what the files hold now, unless that would lose edits. */
export async function load({ discardsEdits = false } = {}): Promise<void> {
  try {
    const table = await readTable();
    readError.value = undefined;
    if (isSaving || (!discardsEdits && (isChanged.peek() || dragged.peek()))) return;
    if (JSON.stringify(table) !== JSON.stringify(stored.peek())) takeStored(table);
    else commit({ items: table.items, photo: table.photo });
  } catch (error) {
    readError.value = (error as Error).message;
  }
}

/** False if the files could not be written. */
export async function save(): Promise<boolean> {
  if (isSaving || !isChanged.peek()) return !isSaving;
  const { items, photo, newPhoto } = history.peek().now;
  isSaving = true;
  const files = await attempt(saveTable(stored.peek()!, { items, photo }, newPhoto));
  const table = files && await attempt(readTable());
  isSaving = false;
  if (table) takeStored(table);
  if (files) {
    showBanner(`Saved to ${files.join(" and ")}. \`raccoon undo\` takes it back.`, { level: "info" });
  }
  return files !== undefined;
}

/** One step of the history. */
export function commit(next: Draft): void {
  const { past, now } = history.peek();
  batch(() => {
    dragged.value = undefined;
    if (!isSameDraft(next, now)) {
      history.value = { past: [...past, now].slice(-MOST_UNDOS), now: next, future: [] };
    }
  });
}

export function undo(): void {
  const { past, now, future } = history.peek();
  if (past.length > 0) {
    history.value = { past: past.slice(0, -1), now: past.at(-1)!, future: [now, ...future] };
  }
}

export function redo(): void {
  const { past, now, future } = history.peek();
  if (future.length > 0) history.value = { past: [...past, now], now: future[0], future: future.slice(1) };
}

/** The draft with an item changed, or added. */
export function withItem(item: TableItem): Draft {
  const { now } = history.peek();
  const index = now.items.findIndex(({ id }) => id === item.id);
  return { ...now, items: index < 0 ? [...now.items, item] : now.items.with(index, item) };
}

/** An undefined value takes its key away. */
export function changed(item: TableItem, changes: ItemData): TableItem {
  const entries = Object.entries({ ...item.data, ...changes }).filter(([, value]) => value !== undefined);
  return { ...item, data: Object.fromEntries(entries) };
}

/** On the layer that is shown. */
export function newItem(list: ItemList, data: ItemData): TableItem {
  const ids = [...stored.peek()!.items, ...history.peek().now.items].map(({ id }) => id);
  const layer = layers.peek().length > 1 && { layer: layerId.peek() };
  return { id: Math.max(-1, ...ids) + 1, list, data: { ...data, ...layer } };
}

export function freeName(stem: string): string {
  const taken = new Set(preview.peek().table?.pieces.map(({ name }) => name));
  for (const { data } of history.peek().now.items) taken.add(data.name ?? "");
  for (let count = 1;; count++) if (!taken.has(`${stem}_${count}`)) return `${stem}_${count}`;
}

export function removeSelected(): void {
  const [item, { now }] = [selected.peek(), history.peek()];
  if (item?.home?.in === "builtIn") showBanner("A piece of the built-in table can be moved, but not removed");
  else commit({ ...now, items: now.items.filter((other) => other !== item) });
}

function takeStored(table: EditableTable): void {
  batch(() => {
    stored.value = table;
    selectedId.value = undefined;
    history.value = { past: [], now: { items: table.items, photo: table.photo }, future: [] };
  });
}

function isSameDraft(a: Draft, b: Draft): boolean {
  return a.newPhoto === b.newPhoto &&
    JSON.stringify([a.items, a.photo]) === JSON.stringify([b.items, b.photo]);
}
