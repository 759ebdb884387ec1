// The settings of the browser profile that an app has to itself.
import { join } from "node:path";
import { writeFileAtomic } from "../base/atomic_write.ts";
import { readJson } from "../base/files.ts";

type Settings = Record<string, unknown>;

const ALLOW = 1;
/** What a desktop app may do unasked. The browser's prompt would name an address that means nothing. */
const ALLOWED = ["clipboard", "notifications", "automatic_downloads"];

/** Switches off the browser's prompts and offers. It must not be running. */
export function prepareProfile(folder: string, origin: string): void {
  const file = join(folder, "Default", "Preferences");
  // The browser too starts afresh from a missing or damaged file.
  const settings = { ...readJson<Settings>(file) };
  const before = JSON.stringify(settings);
  for (const name of ALLOWED) {
    set(settings, ["profile", "content_settings", "exceptions", name, `${origin},*`, "setting"], ALLOW);
  }
  for (const name of ["profile_enabled", "credit_card_enabled"]) set(settings, ["autofill", name], false);
  set(settings, ["credentials_enable_service"], false);
  const after = JSON.stringify(settings);
  if (after !== before) writeFileAtomic(file, after, { mode: 0o600, durable: false });
}

function set(settings: Settings, [key, ...rest]: string[], value: unknown): void {
  if (rest.length === 0) settings[key] = value;
  else set(settings[key] = { ...settings[key] as Settings }, rest, value);
}
