// This file is outside any screen's folder, so all tabs share its signals.
import { signal } from "@preact/signals";
import { type GridColumn, saveCsv, showBanner } from "vis";
import type { Machine, Order } from "./model.ts";
import { loadRecords } from "./records.server.ts";

const EXPORTED: GridColumn<Order>[] = [
  { key: "id", value: ({ id }) => String(id) },
  ...["title", "machine", "status", "priority", "due", "hours", "notes"].map((key) => ({ key })),
];

export const orders = signal<Order[]>([]);
export const machines = signal<Machine[]>([]);
export const loadProblem = signal("");
export const firstLoad = reload();

export async function reload(): Promise<void> {
  try {
    const records = await loadRecords();
    [orders.value, machines.value, loadProblem.value] = [records.orders, records.machines, ""];
  } catch (error) {
    loadProblem.value = (error as Error).message;
  }
}

/** Runs a change on the server, then shows the new records. A failure becomes a banner, and gives false. */
export async function attempt(change: () => Promise<unknown>): Promise<boolean> {
  try {
    await change();
    return true;
  } catch (error) {
    showBanner((error as Error).message, { level: "error", durationMs: 15_000 });
    return false;
  } finally {
    await reload();
  }
}

export function exportOrders(): Promise<boolean> {
  return attempt(async () => {
    const { orders } = await loadRecords();
    const path = await saveCsv(orders, EXPORTED, { name: "orders.csv" });
    if (path) showBanner(`Exported ${orders.length} orders to ${path}`, { level: "info" });
  });
}
