import { currentOwner } from "./owner.ts";
import type { BannerOptions } from "./root.ts";
import { callHost, desktop, screenEntry } from "./state.ts";

const listeners = new Set<{ topic: string; listener: (value: never) => unknown }>();

/** Covers the active window's status bar with a message. */
export function showBanner(text: string, options?: BannerOptions): void {
  const root = desktop.activeRoot.peek();
  if (root) return root.showBanner(text, options);
  // `.VIS/Host.ts` runs before there is a window.
  const stop = desktop.activeRoot.subscribe((first) => {
    if (!first) return;
    first.showBanner(text, options);
    stop();
  });
}

/** Shows a desktop notification, or a banner where the system has none. */
export async function sendNotification(message: string, options: { title?: string } = {}): Promise<void> {
  const { title = desktop.project.peek().title } = options;
  if (!await callHost("notify", title, String(message))) showBanner(message, { level: "info" });
}

/** The active screen's documentation address, or else the project's. @internal */
export function activeDocsUrl(): string | null {
  return screenEntry(desktop.activeRoot.peek()?.shown.tab.peek()?.screen)?.docs ??
    desktop.project.peek().docs;
}

/** Opens the active screen's documentation, or else the project's. False where neither has any. */
export function openActiveScreenDocs(): boolean {
  const url = activeDocsUrl();
  if (url) openOutside(url);
  return Boolean(url);
}

export function leadsOutside({ origin, protocol }: Pick<URL, "origin" | "protocol">): boolean {
  return origin !== location.origin && /^(https?|mailto|tel):$/.test(protocol);
}

/** Opens an address in the user's own browser. @internal */
export async function openOutside(url: string): Promise<void> {
  if (!await callHost("openUrl", url)) showBanner(`No program here can open ${url}`);
}

/**
 * Hears what server code sends with `broadcast`, and gives the function that stops it. A listener added
 * while a screen loads, or in its `setup`, stops with the tab.
 */
export function onBroadcast<Value = unknown>(topic: string, listener: (value: Value) => unknown): () => void {
  const entry = { topic, listener };
  listeners.add(entry);
  const stop = () => void listeners.delete(entry);
  currentOwner()?.cleanups.push(stop);
  return stop;
}

/** @internal */
export function deliverBroadcast(topic: string, value: unknown): void {
  for (const entry of [...listeners]) {
    try {
      if (entry.topic === topic) entry.listener(value as never);
    } catch (error) {
      reportError(error);
    }
  }
}
