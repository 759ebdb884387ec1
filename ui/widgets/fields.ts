// Committing and checking fields. It rests on the browser's own validation, so plain inputs take part too.
import { signal } from "@preact/signals";

/** A form or any other element, a ref to one, or a tab or popup. */
export type FieldScope = Element | { current: Element | null } | { element: Element } | null | undefined;

type Field = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** Asks an entry to turn its text into its value now. */
export const COMMIT = "viscommit";
/** Rises from a field, and asks whatever hides it to open. */
export const REVEAL = "visreveal";

/** The entries whose text is not their value: it is unfinished, or cannot be read. */
export const unreadInputs = signal<readonly Element[]>([]);

/**
 * Commits what has been typed, then checks every field. The first wrong one is brought into view, gets the
 * keyboard and says what is wrong. Submitting a `<form>` does the same by itself.
 *
 * @example `if (checkFields(form)) await saveOrder(order.value);`
 */
export function checkFields(scope: FieldScope): boolean {
  commitFields(scope);
  const wrong = fieldsIn(scope).filter((field) => field.willValidate && !field.validity.valid);
  for (const field of wrong) {
    if (field === wrong[0]) field.reportValidity();
    else field.checkValidity();
  }
  return wrong.length === 0;
}

/** Whether an entry shows text that has not become its value. A component or `computed` follows it. */
export function hasUnreadText(scope: FieldScope): boolean {
  return unreadInputs.value.some((input) => elementOf(scope)?.contains(input));
}

export function commitFields(scope: FieldScope): void {
  for (const field of fieldsIn(scope)) field.dispatchEvent(new Event(COMMIT));
}

/** The browser cannot point at a wrong field that is folded away, and would refuse the form in silence. */
export function revealWrongFields(view: Window, signal: AbortSignal): void {
  view.addEventListener("invalid", ({ target }) => {
    const field = target as Field;
    field.dispatchEvent(new Event(REVEAL, { bubbles: true }));
    for (let box = field.closest("details"); box; box = box.parentElement?.closest("details") ?? null) {
      box.open = true;
    }
  }, { capture: true, signal });
}

/** Gives the keyboard to a wrong field, unless an earlier one of the same check has it. */
export function focusIfFirstWrong(field: Field): void {
  const focused = field.ownerDocument.activeElement as Field | null;
  const isTaken = focused?.validity?.valid === false && focused.form === field.form &&
    focused.compareDocumentPosition(field) & Node.DOCUMENT_POSITION_FOLLOWING;
  if (!isTaken) field.focus();
}

function fieldsIn(scope: FieldScope): Field[] {
  return [...elementOf(scope)?.querySelectorAll<Field>("input, select, textarea") ?? []];
}

function elementOf(scope: FieldScope): Element | null {
  if (!scope) return null;
  // A form has a property for each named field, so it is told apart first.
  return "nodeType" in scope ? scope : "current" in scope ? scope.current : scope.element;
}
