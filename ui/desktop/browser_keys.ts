// The browser's own shortcuts open its help, its history or a plain window. None of that belongs to an app.
import { desktop } from "./state.ts";

/** With Ctrl: editing, moving through text, finding and zooming. */
const KEPT_WITH_CTRL = /^([acfgvxyz0=+_ -]|Arrow\w+|Home|End|Insert|Backspace|Delete|Enter)$/i;
const KEPT_ALONE = /^F(3|4|10|11)$/;

export function silenceBrowserKeys(view: Window, signal: AbortSignal): void {
  // Last of all, so that a screen or a menu can still use the key.
  view.addEventListener("keydown", (event) => isBrowsers(event) && event.preventDefault(), { signal });
  view.addEventListener("keydown", (event) => {
    if (!isBrowsers(event)) return;
    // An event that a screen stops never comes back up to the window.
    for (const name of ["stopPropagation", "stopImmediatePropagation"] as const) {
      const stop = event[name].bind(event);
      event[name] = () => (event.preventDefault(), stop());
    }
  }, { signal, capture: true });
}

function isBrowsers({ key = "", code, ctrlKey, metaKey, altKey, shiftKey, target }: KeyboardEvent): boolean {
  // On a Greek or Russian keyboard, the key's place names the shortcut.
  const name = /^[^ -~]$/.test(key) ? /^(?:Key|Digit)(.)$/.exec(code)?.[1] ?? key : key;
  const hasCtrl = ctrlKey || metaKey;
  const inspects = name === "F12" || (hasCtrl && shiftKey && /^[cij]$/i.test(name));
  if (inspects) return !desktop.isProject;
  if (/^F\d+$/.test(name)) return !KEPT_ALONE.test(name) || hasCtrl;
  if (/^Browser/.test(name) || (shiftKey && name === "Escape")) return true;
  // Ctrl with Alt is AltGr, which types. On a Mac, so does Alt, and Ctrl alone edits.
  const isMac = navigator.platform.startsWith("Mac");
  if (altKey) return !isMac && !hasCtrl && /^(ArrowLeft|ArrowRight|Home|[defi])$/i.test(name);
  if (isMac ? !metaKey || /^[hm`]$/.test(name) : !ctrlKey) return false;
  if (shiftKey && /^(a|Delete)$/i.test(name)) return true;
  if (/^[biu]$/i.test(name) && (target as HTMLElement).isContentEditable) return false;
  return !KEPT_WITH_CTRL.test(name) && code !== "Digit0";
}
