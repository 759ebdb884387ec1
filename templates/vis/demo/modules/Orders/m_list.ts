// Which orders the list shows.
import { computed, signal } from "@preact/signals";
import { byDueDate, isLate, isOpen } from "../model.ts";
import { orders } from "../store.ts";

export const VIEWS = { All: () => true, Open: isOpen, Late: isLate };

export const view = signal<keyof typeof VIEWS>("All");

export const shownOrders = computed(() =>
  orders.value.filter(VIEWS[view.value]).sort((a, b) =>
    Number(isOpen(b)) - Number(isOpen(a)) || byDueDate(a, b)
  )
);
