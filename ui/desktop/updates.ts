// The page's part in updates. It never interrupts with a question: one key could answer it by mistake.
import { signal } from "@preact/signals";
import type { ProblemDetails } from "../../host/base/errors.ts";
import type { UpdateOffer } from "../../host/desktop/protocol.ts";
import { choose } from "../widgets/confirm.tsx";
import { quit } from "./closing.ts";
import type { MenuEntry } from "./host_menu.ts";
import { showMessage } from "./message_box.tsx";
import { showBanner } from "./services.ts";
import { callHost, desktop } from "./state.ts";

const BANNER = { level: "info", durationMs: 30_000 } as const;

const ready = signal<UpdateOffer | undefined>(undefined);

export function announceUpdate(update: UpdateOffer): void {
  ready.value = update;
  const name = `${desktop.project.peek().title} ${update.version}`;
  showBanner(`${name} comes with the next start, or now from the Help menu. ${update.note ?? ""}`, BANNER);
}

export function updateEntries(): MenuEntry[] {
  if (!desktop.hasUpdates) return [];
  return [{
    label: ready.value ? `Update to ${ready.value.version}…` : "Check for updates…",
    command: offerUpdate,
  }];
}

async function lookForUpdate(): Promise<UpdateOffer | undefined> {
  showBanner("Looking for an update…", { level: "info", durationMs: Infinity });
  const banner = desktop.activeRoot.peek()?.shown.banner;
  const looking = banner?.peek();
  try {
    return await callHost("checkForUpdate");
  } finally {
    if (banner && banner.peek() === looking) banner.value = undefined;
  }
}

async function offerUpdate(): Promise<void> {
  const { title, version } = desktop.project.peek();
  try {
    ready.value = ready.peek() ?? await lookForUpdate();
  } catch (error) {
    const { why, fix } = error as ProblemDetails;
    return await showMessage(
      "Updates",
      [`${(error as Error).message}.`, why, fix].filter(Boolean).join("\n"),
    );
  }
  const update = ready.peek();
  if (!update) return await showMessage("Updates", `${title} ${version} is up to date.`);
  const message = [`${title} ${update.version} is ready.`, update.note].filter(Boolean).join("\n\n");
  if (!await choose({ title: "Updates", message }, [["Restart now", true], ["At the next start", false]])) {
    return;
  }
  await callHost("restartOnExit", true);
  if (!await quit()) await callHost("restartOnExit", false);
}
