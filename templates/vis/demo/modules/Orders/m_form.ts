// The order that is being edited.
import { computed, signal } from "@preact/signals";
import { createRef } from "preact";
import { checkFields, confirm, confirmDiscard, hasUnreadText, showBanner, WarningWindow } from "vis";
import { blankOrder, type Order } from "../model.ts";
import { deleteOrder, saveOrder } from "../records.server.ts";
import { attempt, firstLoad, loadProblem, orders } from "../store.ts";

export const draft = signal<Order | null>(null);
const saved = signal<Order | null>(null);
export const form = createRef<HTMLFormElement>();
/** As the form's key, it clears half-typed text when another order is shown. */
export const formKey = signal(0);
export const selectedIds = computed(() => saved.value ? [saved.value.id] : []);
export const isEdited = computed(() =>
  hasUnreadText(form) || JSON.stringify(draft.value) !== JSON.stringify(saved.value)
);

export function update(changes: Partial<Order>): void {
  draft.value = { ...draft.value!, ...changes };
}

function show(order: Order | null): void {
  draft.value = saved.value = order;
  formKey.value++;
}

/** Offers to save the edits. False means that the user wants to stay with them. */
export async function mayLeave(): Promise<boolean> {
  await saving;
  if (!draft.value || !isEdited.value) return true;
  const { id } = draft.value;
  const choice = await confirmDiscard({ name: id === null ? "the new order" : `order ${id}` });
  return choice === "save" ? await save() : choice === "discard";
}

export async function startNew(): Promise<void> {
  if (await mayLeave()) show(blankOrder());
}

export async function openOrder(id: number): Promise<void> {
  await firstLoad;
  if (loadProblem.value) return;
  const order = orders.value.find((each) => each.id === id);
  if (!order) await new WarningWindow(`There is no order ${id}.`).closed;
  else if (draft.value?.id !== id && await mayLeave()) show(order);
}

let saving: Promise<boolean> | undefined;

/** A second click while the first is on its way must not create the order twice. */
export function save(): Promise<boolean> {
  if (!checkFields(form)) return Promise.resolve(false);
  return saving ??= attempt(async () => {
    const sent = draft.value;
    if (!sent) return;
    const order = await saveOrder(sent);
    saved.value = order;
    // What was typed in the meantime stays.
    draft.value = draft.value === sent ? order : { ...draft.value!, id: order.id };
    showBanner(`Saved order ${order.id}`, { level: "info", durationMs: 2500 });
  }).finally(() => saving = undefined);
}

export async function remove(): Promise<void> {
  const { id, title } = draft.value!;
  const message = `Delete order ${id}, "${title}"? This cannot be undone.`;
  if (id === null || !await confirm({ title: "Delete order", message, yes: "Delete", no: "Keep" })) return;
  if (await attempt(() => deleteOrder(id))) show(null);
}
