import type { Ref, VNode } from "preact";
import { useImperativeHandle, useRef, useState } from "preact/hooks";
import { classes } from "./box.ts";
import { Calendar } from "./calendar.tsx";
import { formatDate, isSameDay, spelledOut } from "./dates.ts";
import type { EntryProps } from "./entry_props.ts";
import { Floating } from "./floating.tsx";
import { Glyph } from "./glyph.tsx";
import { isUnfinishedDate, readDate } from "./typed_dates.ts";
import { useBound } from "./use_bound.ts";
import { useField } from "./use_field.tsx";

export interface DateEntryHandle {
  get(): Date | null;
  set(date: Date | null): void;
}

/** The value is the day at local midnight, or null for an empty entry. */
export interface DateEntryProps extends EntryProps<Date | null> {
  /** The first value, where `value` is not given. */
  initial?: Date | null;
  /** Made of %Y %y %m %d %b %B %a %A, or %x for the user's own. Default: `"%Y-%m-%d"`. */
  dateFormat?: string;
  /** In characters. */
  entryWidth?: number;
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

const isDay = (date: Date | null): date is Date => Boolean(date) && !isNaN(date!.getTime());

/**
 * A date to type, or to pick from a calendar. It also reads the user's own way of writing dates.
 *
 * @example
 * ```tsx
 * <DateEntry label="Due" value={due} dateFormat="%d %b %Y" />;
 * ```
 */
export function DateEntry(props: DateEntryProps): VNode {
  const { initial = null, ref = null, disabled } = props;
  const format = spelledOut(props.dateFormat ?? "%Y-%m-%d");
  const date = useBound(props.value, initial, props.onChange);
  const field = useField(props, date, {
    read: (text) => readDate(text, format),
    write: (day) => isDay(day) ? formatDate(day, format) : "",
    isUnfinished: (text) => isUnfinishedDate(text, format),
    isSame: isSameDay,
    reverts: true,
  });
  const [isPicking, setPicking] = useState(false);
  const wrapper = useRef<HTMLSpanElement>(null);
  const button = useRef<HTMLButtonElement>(null);

  function closeCalendar(): void {
    setPicking(false);
    field.input.current?.focus();
  }

  function onEntryKey(event: KeyboardEvent): void {
    if (event.key !== "ArrowDown") return;
    event.preventDefault();
    field.commit();
    setPicking(true);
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

  useImperativeHandle(ref, () => ({ get: () => (field.commit(), date.peek()), set: field.set }));
  return (
    <span ref={wrapper} class={classes("vis-entry vis-date-entry", props.class)} style={props.style}>
      <input
        {...field.attributes}
        ref={field.input}
        size={props.entryWidth ?? 12}
        placeholder={props.placeholder ?? format.replace(/%(.)/g, (_, code) => HINTS[code] ?? code)}
        onKeyDownCapture={onEntryKey}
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
      {field.message}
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
            selected={isDay(date.value) ? date.value : null}
            onPick={(day) => {
              field.set(day);
              closeCalendar();
            }}
          />
        </Floating>
      )}
    </span>
  );
}
