import { signal } from "@preact/signals";
import { host } from "vis";

/** A new object for each request, so that the same heading can be asked for twice. */
export const wantedHeading = signal({ id: "" });

export function showManual(id: string): void {
  wantedHeading.value = { id };
  host.open("Help");
}
