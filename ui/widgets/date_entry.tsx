import type { Ref, VNode } from "preact";
import { useImperativeHandle, useRef, useState } from "preact/hooks";
import { classes } from "./box.ts";
import { Calendar } from "./calendar.tsx";
import { formatDate, isSameDay, parseDate } from "./dates.ts";
import type { EntryProps } from "./entry_props.ts";
import { Floating } from "./floating.tsx";
import { Glyph } from "./glyph.tsx";
import { type Bindable, useBound } from "./use_bound.ts";

export interface DateEntryHandle {
  get(): Date | null;
  set(date: Date | null): void;
}

export interface DateEntryProps extends EntryProps {
  value?: Bindable<Date | null>;
  /** The first value, where `value` is not given. */
  initial?: Date | null;
  /** Made of %Y %y %m %d %b %B %a %A. Default: `"%Y-%m-%d"`. */
  dateFormat?: string;
  /** In characters. */
  entryWidth?: number;
  /** Gets the day at local midnight, or null when the entry was emptied. */
  onChange?(date: Date | null): void;
  ref?: Ref<DateEntryHandle>;
}

const HINTS: Record<string, string> = {
  Y: "yyyy",
  y: "yy",
  m: "mm",
  d: "dd",
  b: "mmm",
  B: "month",
  a: "day",
  A: "day",
};

/**
 * A date to type, or to pick from a calendar. Text that is no date gives way to the last valid one.
 *
 * @example
 * ```tsx
 * <DateEntry label="Due" value={due} dateFormat="%d %b %Y" />;
 * ```
 */
export function DateEntry(props: DateEntryProps): VNode {
  const { dateFormat = "%Y-%m-%d", initial = null, ref = null, id, label, name, disabled, required } = props;
  const date = useBound(props.value, initial, props.onChange);
  const [draft, setDraft] = useState<string | undefined>(undefined);
  const [isPicking, setPicking] = useState(false);
  const wrapper = useRef<HTMLSpanElement>(null);
  const input = useRef<HTMLInputElement>(null);
  const button = useRef<HTMLButtonElement>(null);

  function set(day: Date | null): void {
    setDraft(undefined);
    if (!isSameDay(day, date.peek())) date.set(day);
  }

  function commit(): void {
    if (draft !== undefined) set(draft.trim() === "" ? null : parseDate(draft, dateFormat) ?? date.peek());
  }

  function closeCalendar(): void {
    setPicking(false);
    input.current?.focus();
  }

  function onEntryKey(event: KeyboardEvent): void {
    // A shortcut such as Ctrl+S acts without taking the focus, and must see the date that was typed.
    const typed = draft && (event.ctrlKey || event.metaKey || event.altKey) && parseDate(draft, dateFormat);
    if (typed && !isSameDay(typed, date.peek())) date.set(typed);
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    // Enter would also submit the form, which must not happen with a date other than the one typed.
    if (event.key === "ArrowDown" || !isValid) event.preventDefault();
    commit();
    if (event.key === "ArrowDown") setPicking(true);
  }

  function onCalendarKey(event: KeyboardEvent): void {
    if (event.key !== "Escape") return;
    event.preventDefault();
    event.stopPropagation();
    closeCalendar();
  }

  function onCalendarBlur({ currentTarget, relatedTarget }: FocusEvent): void {
    const staysOpen = relatedTarget === button.current ||
      (currentTarget as Node).contains(relatedTarget as Node);
    if (!staysOpen) setPicking(false);
  }

  useImperativeHandle(ref, () => ({ get: date.peek, set }));
  const shown = date.value && !isNaN(date.value.getTime()) ? date.value : null;
  const isValid = !draft?.trim() || parseDate(draft, dateFormat) !== null;
  return (
    <span ref={wrapper} class={classes("vis-entry vis-date-entry", props.class)} style={props.style}>
      <input
        {...{ id, name, disabled, required }}
        ref={input}
        type="text"
        autocomplete="off"
        size={props.entryWidth ?? 12}
        aria-label={label}
        aria-invalid={!isValid}
        placeholder={props.placeholder ?? dateFormat.replace(/%(.)/g, (_, code) => HINTS[code] ?? code)}
        value={draft ?? (shown ? formatDate(shown, dateFormat) : "")}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onKeyDown={onEntryKey}
        onBlur={commit}
      />
      <button
        ref={button}
        type="button"
        disabled={disabled}
        aria-label="Choose date"
        aria-haspopup="dialog"
        aria-expanded={isPicking}
        onClick={() => setPicking(!isPicking)}
      >
        <Glyph name="calendar" />
      </button>
      {isPicking && (
        <Floating
          anchor={() => wrapper.current}
          role="dialog"
          aria-label="Calendar"
          class="vis-floating vis-calendar"
          tabIndex={-1}
          onKeyDown={onCalendarKey}
          onFocusOut={onCalendarBlur}
        >
          <Calendar
            selected={shown}
            onPick={(day) => {
              set(day);
              closeCalendar();
            }}
          />
        </Floating>
      )}
    </span>
  );
}
