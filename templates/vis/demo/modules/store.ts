// This file is outside any screen's folder, so all tabs share its signals.
import { signal } from "@preact/signals";
import { saveFileDialog, showBanner } from "vis";
import type { Machine, Order } from "./model.ts";
import { loadRecords, writeCsv } from "./records.server.ts";

export const orders = signal<Order[]>([]);
export const machines = signal<Machine[]>([]);
export const firstLoad = attempt(async () => {});

/** Runs a change on the server, then shows the new records. A failure becomes a banner, and gives false. */
export async function attempt(change: () => Promise<unknown>): Promise<boolean> {
  try {
    await change();
    const records = await loadRecords();
    orders.value = records.orders;
    machines.value = records.machines;
    return true;
  } catch (error) {
    showBanner((error as Error).message, { level: "error" });
    return false;
  }
}

export async function exportOrders(): Promise<void> {
  const path = await saveFileDialog({ title: "Export orders", name: "orders.csv", extensions: ["csv"] });
  if (path === null) return;
  await attempt(async () =>
    showBanner(`Exported ${await writeCsv(path)} orders to ${path}`, { level: "info" })
  );
}
