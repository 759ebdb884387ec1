import type { Target } from "./test_screen.ts";

export type PageQuestion =
  | { ask: "point" | "field" | "value" | "values"; target: Target }
  | { ask: "choose"; target: Target; option: string }
  | { ask: "text" | "errors" };

/** Either the answer, or why there is none yet. */
export type PageAnswer = { answer: unknown } | { problem: string };

/** Runs in the page, to which it is sent as text. So it may use nothing from outside itself. */
export function findInPage(question: PageQuestion): PageAnswer {
  const FIELDS = "input, textarea, select, [contenteditable]";
  const CONTROLS =
    `${FIELDS}, button, a[href], summary, [role=button], [role=tab], [role^=menuitem], [role=option]`;
  const ERRORS = ".vis-failure, .vis-mishap";
  const tidy = (text?: string | null) => (text ?? "").replace(/\s+/g, " ").trim();
  const shown = (css: string) =>
    [...document.querySelectorAll<HTMLInputElement>(css)].filter((element) =>
      element.checkVisibility({ visibilityProperty: true })
    );
  const innermost = (elements: HTMLInputElement[]) =>
    elements.filter((outer) => !elements.some((inner) => inner !== outer && outer.contains(inner)));

  function namesOf(element: HTMLInputElement): string[] {
    const ids = element.getAttribute("aria-labelledby")?.split(" ") ?? [];
    const labels = [...element.labels ?? [], ...ids.flatMap((id) => document.getElementById(id) ?? [])];
    // A label may hold its field, and that field's options or hints.
    const texts = labels.flatMap((label) => [label.innerText, label.firstChild?.textContent]);
    const own = element.matches(FIELDS) ? element.placeholder : element.innerText;
    return [...texts, element.ariaLabel, element.title, own].map(tidy);
  }

  function matching(target: Exclude<Target, string>): HTMLInputElement[] {
    const { css, text } = target;
    if (text === undefined) return shown(css ?? "body");
    const wanted = tidy(text);
    const holding = () =>
      shown(css ?? "body *").filter((element) => tidy(element.innerText).includes(wanted));
    const needsField = question.ask === "field" || question.ask === "choose";
    const named = (css: string) => shown(css).filter((element) => namesOf(element).includes(wanted));
    const attempts = [
      () => question.ask === "point" ? [] : named(css ?? FIELDS),
      () => needsField ? [] : named(css ?? CONTROLS),
      () => needsField ? [] : named(css ?? "[aria-label], [aria-labelledby], output"),
      () => needsField ? [] : innermost(holding().filter((element) => tidy(element.innerText) === wanted)),
      () => needsField ? [] : innermost(holding()),
    ];
    return attempts.values().map((attempt) => attempt()).find((found) => found.length > 0) ?? [];
  }

  function nearest(elements: HTMLInputElement[], text: string): HTMLInputElement[] {
    const steps = elements.map((element) => {
      let count = 0;
      for (let at: HTMLElement | null = element; at; at = at.parentElement, count++) {
        if (tidy(at.innerText).includes(tidy(text))) return count;
      }
      return Infinity;
    });
    return elements.filter((_, at) => steps[at] < Infinity && steps[at] === Math.min(...steps));
  }

  function valueOf(element: HTMLInputElement): string {
    if (element.matches("[type=checkbox], [type=radio]")) return String(element.checked);
    if (element instanceof HTMLSelectElement) return tidy(element.selectedOptions[0]?.text);
    return element.matches("input, textarea")
      ? element.value
      : (element.innerText ?? element.textContent).trim();
  }

  if (!("target" in question)) {
    if (question.ask === "text") return { answer: document.body.innerText };
    return {
      answer: shown(ERRORS).filter((error) => !error.dataset.expected).map((error) => tidy(error.innerText)),
    };
  }
  const target = typeof question.target === "string" ? { text: question.target } : question.target;
  let found = matching(target);
  const isAction = question.ask !== "value" && question.ask !== "values";
  const dialog = shown("dialog:modal").at(-1);
  if (dialog && isAction && found.some((each) => dialog.contains(each))) {
    found = found.filter((each) => dialog.contains(each));
  }
  if (target.near !== undefined) found = nearest(found, target.near);
  if (target.nth !== undefined) found = found.slice(target.nth).slice(0, 1);
  // A test that looks for an error has not failed by finding it.
  for (const element of found) element.closest<HTMLElement>(ERRORS)?.setAttribute("data-expected", "yes");
  if (question.ask === "values") return { answer: found.map(valueOf) };
  if (found.length === 0) return { problem: "is not on the screen" };
  if (found.length > 1) {
    return { problem: `fits ${found.length} things. Pick one with { text, near } or { text, nth }` };
  }
  const [element] = found;
  if (question.ask === "value") return { answer: valueOf(element) };
  if (element.matches(":disabled, [aria-disabled=true]")) return { problem: "is disabled" };
  if (question.ask === "choose") {
    const options = element instanceof HTMLSelectElement ? [...element.options] : [];
    const option = options.find(({ text }) => tidy(text) === tidy(question.option));
    if (!option) return { problem: `has no option "${question.option}"` };
    option.selected = true;
    for (const type of ["input", "change"]) element.dispatchEvent(new Event(type, { bubbles: true }));
    return { answer: true };
  }
  element.scrollIntoView({ block: "nearest", inline: "nearest" });
  const box = element.getBoundingClientRect();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  const top = document.elementFromPoint(x, y);
  if (!top || !(element.contains(top) || top.closest("label")?.control === element)) {
    return { problem: "is covered by something else" };
  }
  return { answer: { x, y } };
}
