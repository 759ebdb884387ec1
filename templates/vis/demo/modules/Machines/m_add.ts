import { signal } from "@preact/signals";
import { addMachine } from "../records.server.ts";
import { attempt } from "../store.ts";

export const name = signal("");
export const area = signal("");

export async function add(event: Event): Promise<void> {
  event.preventDefault();
  if (await attempt(() => addMachine({ name: name.value, area: area.value }))) name.value = "";
}
