import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { addDays, addMonths, formatDate, isSameDay, mondayOf, weeksAround } from "./dates.ts";
import { Glyph } from "./glyph.tsx";

const MOVES: Record<string, (day: Date, withShift: boolean) => Date> = {
  ArrowLeft: (day) => addDays(day, -1),
  ArrowRight: (day) => addDays(day, 1),
  ArrowUp: (day) => addDays(day, -7),
  ArrowDown: (day) => addDays(day, 7),
  Home: mondayOf,
  End: (day) => addDays(mondayOf(day), 6),
  PageUp: (day, withShift) => addMonths(day, withShift ? -12 : -1),
  PageDown: (day, withShift) => addMonths(day, withShift ? 12 : 1),
};

interface CalendarProps {
  selected: Date | null;
  onPick(day: Date): void;
}

/** A month's grid of days, which takes the keyboard's focus. */
export function Calendar({ selected, onPick }: CalendarProps): VNode {
  const titleId = useId();
  const today = addDays(new Date(), 0);
  const [cursor, setCursor] = useState(selected ? addDays(selected, 0) : today);
  const grid = useRef<HTMLTableElement>(null);
  const wantsFocus = useRef(true);

  useLayoutEffect(() => {
    // The box around the calendar shows only after this effect, and a hidden cell takes no focus.
    if (wantsFocus.current) {
      queueMicrotask(() => grid.current?.querySelector<HTMLElement>("[tabindex='0']")?.focus());
    }
    wantsFocus.current = false;
  });

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Enter" || event.key === " ") onPick(cursor);
    else if (event.key in MOVES) {
      wantsFocus.current = true;
      setCursor(MOVES[event.key](cursor, event.shiftKey));
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const weeks = weeksAround(cursor);
  // Rows and cells have no keys, so the focused cell outlives a change of month.
  const dayCell = (day: Date) => (
    <td
      role="gridcell"
      tabIndex={isSameDay(day, cursor) ? 0 : -1}
      class={day.getMonth() === cursor.getMonth() ? undefined : "vis-other-month"}
      aria-label={`${day.getDate()} ${formatDate(day, "%B %Y")}`}
      aria-selected={isSameDay(day, selected)}
      aria-current={isSameDay(day, today) ? "date" : undefined}
      onClick={() => onPick(day)}
    >
      {day.getDate()}
    </td>
  );
  const weekRow = (week: Date[]) => <tr>{week.map(dayCell)}</tr>;
  const heading = (day: Date) => (
    <th scope="col" abbr={formatDate(day, "%A")}>{formatDate(day, "%a").slice(0, 2)}</th>
  );

  return (
    <>
      <div class="vis-calendar-bar">
        <button type="button" aria-label="Previous month" onClick={() => setCursor(addMonths(cursor, -1))}>
          <Glyph name="left" />
        </button>
        <strong id={titleId} aria-live="polite">{formatDate(cursor, "%B %Y")}</strong>
        <button type="button" aria-label="Next month" onClick={() => setCursor(addMonths(cursor, 1))}>
          <Glyph name="right" />
        </button>
      </div>
      <table ref={grid} role="grid" aria-labelledby={titleId} onKeyDown={onKeyDown}>
        <thead>
          <tr>{weeks[0].map(heading)}</tr>
        </thead>
        <tbody>{weeks.map(weekRow)}</tbody>
      </table>
      <button type="button" class="vis-calendar-today" onClick={() => onPick(today)}>Today</button>
    </>
  );
}
