// What all entries share: text that may differ from the value, and saying what is wrong with it.
import { useSignal } from "@preact/signals";
import type { InputHTMLAttributes, RefObject, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import type { EntryProps } from "./entry_props.ts";
import { COMMIT, focusIfFirstWrong, unreadInputs } from "./fields.ts";
import type { Bound } from "./use_bound.ts";

export type Reading<Value> = { value: Value } | { problem: string };

/** How an entry's text and its value turn into each other. */
export interface Notation<Value> {
  read(text: string): Reading<Value>;
  write(value: Value): string;
  /** Whether more keys are likely to follow, so that the value waits for a commit. */
  isUnfinished?(text: string): boolean;
  /** The default is `Object.is`. */
  isSame?(a: Value, b: Value): boolean;
  /** Outside a form, text that cannot be read gives way to the last value as the keyboard leaves. */
  reverts?: boolean;
}

export interface Field<Value> {
  input: RefObject<HTMLInputElement | null>;
  attributes: InputHTMLAttributes<HTMLInputElement> & { type: "text" };
  /** Says what is wrong, below the input. */
  message: VNode | false;
  set(value: Value): void;
  /** Takes text as the user types it. */
  type(text: string): void;
  /** False where the text cannot be read. */
  commit(): boolean;
}

export const PLAIN_TEXT: Notation<string> = { read: (value) => ({ value }), write: (text) => text ?? "" };

export function useField<Value>(
  props: EntryProps<Value>,
  bound: Bound<Value>,
  notation: Notation<Value>,
): Field<Value> {
  const { id, name, label, placeholder, disabled, required } = props;
  const input = useRef<HTMLInputElement>(null);
  const messageId = useId();
  /** The text as typed. It holds until a commit, or until the app sets a value other than `sent`. */
  const draft = useSignal<string | undefined>(undefined);
  const isTold = useSignal(false);
  /** Why typed text was taken back. It fails one check, so that nobody saves the old value unawares. */
  const notice = useSignal("");
  const written = notation.write(bound.value);
  const last = useRef({ written, sent: written, hasNewNotice: false }).current;
  if (written !== last.written && written !== last.sent) {
    [draft.value, isTold.value, notice.value, last.sent] = [undefined, false, "", written];
  }
  last.written = written;

  function problemOf(text: string | undefined): string {
    const reading = text === undefined ? { value: bound.peek() } : notation.read(text);
    if ("problem" in reading) return reading.problem;
    if (notation.write(reading.value).trim() === "" && required) return "Fill in this field.";
    return props.check?.(reading.value) || "";
  }

  /** At once, since the browser may validate the form before the next drawing. */
  function publish(): void {
    const [element, text] = [input.current, draft.peek()];
    element?.setCustomValidity(problemOf(text) || (last.hasNewNotice ? notice.peek() : ""));
    const reading = text === undefined ? undefined : notation.read(text);
    markUnread(element, !!reading && ("problem" in reading || notation.write(reading.value) !== last.sent));
  }

  function send(value: Value): void {
    last.sent = notation.write(value);
    if (!notation.isSame?.(value, bound.peek())) bound.set(value);
  }

  function set(value: Value): void {
    [draft.value, notice.value] = [undefined, ""];
    send(value);
    publish();
    // A plain value arrives only with the next drawing.
    input.current?.setCustomValidity(problemOf(last.sent));
  }

  function commit(): boolean {
    const text = draft.peek();
    if (text === undefined) return true;
    const reading = notation.read(text);
    if ("value" in reading) set(reading.value);
    return "value" in reading;
  }

  function type(text: string): void {
    [draft.value, notice.value] = [text, ""];
    const reading = notation.read(text);
    if ("value" in reading && !notation.isUnfinished?.(text)) send(reading.value);
    if (!problemOf(text)) isTold.value = false;
    publish();
  }

  function onBlur({ target }: Event): void {
    const { ownerDocument, form } = target as HTMLInputElement;
    const text = draft.peek();
    // Turning to another window is not leaving the field.
    if (text === undefined || ownerDocument.activeElement === target) return;
    const revert = !commit() && notation.reverts && !form;
    const tell = () =>
      revert ? notice.value = `"${text}" was not taken. ${problemOf(text)}` : isTold.value = true;
    if (revert) {
      [draft.value, last.hasNewNotice] = [undefined, true];
      tell();
    } else afterClick(ownerDocument, tell);
    publish();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Enter") {
      isTold.value = true;
      // Enter would also submit the form.
      if (!commit()) event.preventDefault();
    } else if (event.key === "Escape" && unreadInputs.peek().includes(input.current!)) {
      event.preventDefault();
      set(bound.peek());
    } else if (event.ctrlKey || event.metaKey || event.altKey) {
      // A shortcut such as Ctrl+S acts without taking the keyboard, and must see what was typed.
      const reading = draft.peek() === undefined ? undefined : notation.read(draft.peek()!);
      if (reading && "value" in reading) send(reading.value);
      publish();
    }
  }

  function onInvalid(event: Event): void {
    // Our message stays, and takes the place of the browser's bubble.
    event.preventDefault();
    isTold.value = true;
    focusIfFirstWrong(input.current!);
    last.hasNewNotice = false;
    setTimeout(publish);
  }

  useLayoutEffect(() => {
    const element = input.current!;
    const { form } = element;
    const reset = () => void ([draft.value, isTold.value, notice.value] = [undefined, false, ""]);
    publish();
    element.addEventListener(COMMIT, commit);
    form?.addEventListener("reset", reset);
    return () => {
      element.removeEventListener(COMMIT, commit);
      form?.removeEventListener("reset", reset);
    };
  });
  useLayoutEffect(() => {
    const element = input.current;
    return () => markUnread(element, false);
  }, []);

  const problem = problemOf(draft.value);
  const said = notice.value || (isTold.value && !disabled ? problem : "");
  const isUnreadable = draft.value !== undefined && "problem" in notation.read(draft.value);
  return {
    input,
    set,
    type,
    commit,
    message: said !== "" && <span id={messageId} class="vis-field-problem" role="alert">{said}</span>,
    attributes: {
      ...{ id, name, placeholder, disabled, required, onBlur, onKeyDown, onInvalid },
      type: "text",
      autocomplete: "off",
      value: draft.value ?? written,
      "aria-label": label,
      "aria-invalid": isUnreadable || (said !== "" && problem !== ""),
      "aria-describedby": said ? messageId : undefined,
      onInput: (event) => type(event.currentTarget.value),
    },
  };
}

function markUnread(input: Element | null, isUnread: boolean): void {
  const inputs = unreadInputs.peek();
  if (!input || inputs.includes(input) === isUnread) return;
  unreadInputs.value = isUnread ? [...inputs, input] : inputs.filter((other) => other !== input);
}

/** A message that appeared while the mouse is down would move the button from under it. */
function afterClick(document: Document, action: () => void): void {
  if (!document.querySelector(":active")) return action();
  document.addEventListener("pointerup", () => setTimeout(action), { once: true, capture: true });
}
