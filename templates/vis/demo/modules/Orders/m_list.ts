// Which orders the list shows.
import { computed, signal } from "@preact/signals";
import { byDueDate, isLate, isOpen } from "../model.ts";
import { orders } from "../store.ts";

export const VIEWS = { All: () => true, Open: isOpen, Late: isLate };

export const view = signal<keyof typeof VIEWS>("All");
export const search = signal("");

export const shownOrders = computed(() => {
  const wanted = search.value.trim().toLowerCase();
  return orders.value.filter(VIEWS[view.value])
    .filter(({ id, title, machine }) => `${id} ${title} ${machine}`.toLowerCase().includes(wanted))
    .sort((a, b) => Number(isOpen(b)) - Number(isOpen(a)) || byDueDate(a, b));
});
