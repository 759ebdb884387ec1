import { bodyOf } from "./own_document.ts";

const SHEET_EDITS = ["insertRule", "deleteRule", "replace", "replaceSync"] as const;

const followers = new Set<() => void>();
/** How often each sheet's rules were changed by script, which its element's text does not show. */
const editCounts = new WeakMap<CSSStyleSheet, number>();
let isWatching = false;
let isCopyQueued = false;

/** Keeps a copy, in a further window, of the styles that packages put into the first. */
export function mirrorStyles({ document: target }: Window, signal: AbortSignal): void {
  watchStyles();
  const holder = target.head.appendChild(target.createElement("vis-styles"));
  const copies = new Map<object, { element: HTMLElement; state: string }>();

  function copy(): void {
    const elements = [...document.querySelectorAll<HTMLStyleElement | HTMLLinkElement>(
      ":is(head, body) > :is(style, link[rel=stylesheet]:not([href^='/vis/']))",
    )];
    const sources = [...elements, ...document.adoptedStyleSheets];
    for (const [source, { element }] of copies) {
      if (sources.includes(source as CSSStyleSheet)) continue;
      element.remove();
      copies.delete(source);
    }
    for (const [index, source] of sources.entries()) {
      const [original, sheet] = source instanceof CSSStyleSheet
        ? [undefined, source]
        : [source, source.sheet];
      const editCount = sheet && editCounts.get(sheet);
      const state = `${editCount} ${original?.outerHTML}`;
      if (copies.get(source)?.state !== state) {
        const element = original ? target.importNode(original, true) : target.createElement("style");
        if (sheet && (editCount || !original)) {
          element.textContent = Array.from(sheet.cssRules, (rule) => rule.cssText).join("\n");
        }
        copies.get(source)?.element.remove();
        copies.set(source, { element, state });
      }
      const { element } = copies.get(source)!;
      if (holder.children[index] !== element) holder.insertBefore(element, holder.children[index] ?? null);
    }
  }

  copy();
  followers.add(copy);
  signal.addEventListener("abort", () => followers.delete(copy));
}

/** Begins with the first further window, so that an app with one window pays nothing. */
function watchStyles(): void {
  if (isWatching) return;
  isWatching = true;
  const observer = new MutationObserver(copySoon);
  observer.observe(document.head, { subtree: true, childList: true, characterData: true, attributes: true });
  observer.observe(bodyOf(window), { childList: true });
  const noteEdit = (sheet: CSSStyleSheet) => editCounts.set(sheet, (editCounts.get(sheet) ?? 0) + 1);
  for (const { sheet, textContent } of document.querySelectorAll("style")) {
    if (sheet && !textContent?.trim()) noteEdit(sheet);
  }
  // Nothing reports these, and they are how emotion and styled-components add their rules.
  for (const name of SHEET_EDITS) {
    const edit = CSSStyleSheet.prototype[name];
    Reflect.set(CSSStyleSheet.prototype, name, function (this: CSSStyleSheet, ...args: unknown[]) {
      const result = Reflect.apply(edit, this, args);
      noteEdit(this);
      copySoon();
      return result;
    });
  }
}

function copySoon(): void {
  if (isCopyQueued) return;
  isCopyQueued = true;
  queueMicrotask(() => {
    isCopyQueued = false;
    for (const copy of followers) copy();
  });
}
