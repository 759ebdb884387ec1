/** Looks in one window alone. The first window's `document` answers for all of them: see full_windows.ts. */
export function findIn(view: Window, selector: string): HTMLElement | null {
  return view.document.documentElement.querySelector(selector);
}

export function bodyOf(view: Window): HTMLElement {
  return findIn(view, "body")!;
}

export function hasFocus(view: Window): boolean {
  return Document.prototype.hasFocus.call(view.document);
}

export function focusedIn(view: Window): Element | null {
  return Reflect.get(Document.prototype, "activeElement", view.document);
}

/** Puts an element last in this very window's body. */
export function addTo(view: Window, element: Element): void {
  bodyOf(view).insertAdjacentElement("beforeend", element);
}
