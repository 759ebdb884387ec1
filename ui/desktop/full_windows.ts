// All windows run in the first one's JavaScript, so its globals must serve whichever window is in use.
import { addTo, bodyOf, hasFocus } from "./own_document.ts";
import { tabAtWork } from "./owner.ts";
import { leadsOutside, openOutside } from "./services.ts";
import { desktop } from "./state.ts";

type View = Window & typeof globalThis;

function activeView(): View {
  const views = desktop.roots.peek().map((root) => root.view);
  return (views.find(hasFocus) ?? desktop.activeRoot.peek()?.view ?? window) as View;
}

/** Makes `print`, the clipboard and the browser's own boxes act in the window that the user is in. */
export function followActiveWindow(): void {
  const ownClipboard = navigator.clipboard;
  Object.defineProperty(navigator, "clipboard", {
    configurable: true,
    get: () => activeView() === window ? ownClipboard : activeView().navigator.clipboard,
  });
  for (const name of ["alert", "confirm", "prompt"] as const) {
    const own = globalThis[name];
    Reflect.set(globalThis, name, (...args: unknown[]) => {
      const view = activeView();
      return Reflect.apply(view === window ? own : view[name], view, args);
    });
  }
  globalThis.print = () => (tabAtWork() ?? desktop.activeRoot.peek()?.shown.tab.peek())?.print();
  const ownOpen = globalThis.open;
  globalThis.open = (address, ...rest) => {
    const url = URL.parse(address ?? "", location.href);
    if (!url || !leadsOutside(url)) return ownOpen(address, ...rest);
    openOutside(url.href);
    return null;
  };
}

/**
 * Packages put their dialogs and menus into `document.body`, and look for them in `document`. It begins with
 * the first further window, so that an app with one window has the browser's own behaviour.
 */
export function shareDocument(view: Window, signal: AbortSignal): void {
  for (const each of [window, view]) followWithChildren(bodyOf(each));
  signal.addEventListener("abort", () => keepStrayElements(view));
  view.addEventListener("pagehide", () => keepStrayElements(view), { signal });
  if (Object.hasOwn(document, "body")) return;

  const original = Document.prototype;
  for (const name of ["body", "activeElement"]) {
    Object.defineProperty(document, name, { get: () => Reflect.get(original, name, activeView().document) });
  }
  for (const name of ["execCommand", "getSelection", "hasFocus"] as const) {
    Reflect.set(
      document,
      name,
      (...args: unknown[]) => Reflect.apply(original[name], activeView().document, args),
    );
  }
  for (const name of ["getElementById", "querySelector"] as const) {
    Reflect.set(document, name, (text: string) => {
      const views = [activeView(), window, ...desktop.roots.peek().map((root) => root.view)];
      return views.values().map((each) => Reflect.apply(original[name], each.document, [text])).find(
        Boolean,
      ) ?? null;
    });
  }
}

/** A package may hold on to a body from before its tab moved, and take out in one window what it put into another. */
function followWithChildren(body: HTMLElement): void {
  const { append, insertBefore } = Element.prototype;
  body.append = (...children) => append.apply(bodyOf(activeView()), children);
  body.appendChild = (child) => (body.append(child), child);
  body.insertBefore = (
    child,
    next,
  ) => (insertBefore.call(next?.parentNode ?? bodyOf(activeView()), child, next), child);
  body.removeChild = (child) => ((child as Node as ChildNode).remove(), child);
}

/** What a package keeps in the body for good, such as the holder of its messages, outlives a window. */
function keepStrayElements(view: Window): void {
  for (const stray of bodyOf(view).querySelectorAll(":scope > :not(.vis-frame, .vis-subroot)")) {
    addTo(window, stray);
  }
}
