import { signal } from "@preact/signals";
import { addMachine } from "../records.server.ts";
import { attempt } from "../store.ts";

export const name = signal("");
export const area = signal("");
export const isAdding = signal(false);

export async function add(): Promise<void> {
  isAdding.value = true;
  if (await attempt(() => addMachine({ name: name.value, area: area.value }))) name.value = "";
  isAdding.value = false;
}
