import type { VNode } from "preact";
import { classes } from "./box.ts";
import type { EntryProps } from "./entry_props.ts";
import { formatNumber, readNumber } from "./numbers.ts";
import { useBound } from "./use_bound.ts";
import { type Reading, useField } from "./use_field.tsx";

export interface NumberEntryProps extends EntryProps<number | null> {
  /** The first value, where `value` is not given. */
  initial?: number | null;
  min?: number;
  max?: number;
  /** The places to show. More are refused, not rounded. 0 asks for a whole number. */
  decimals?: number;
  /** What Up and Down add. Default: 1. */
  step?: number;
  /** In characters. */
  entryWidth?: number;
}

const DIRECTIONS: Record<string, number> = { ArrowUp: 1, ArrowDown: -1 };

/**
 * A number, typed with a decimal point or a decimal comma. An empty entry is null.
 *
 * @example
 * ```tsx
 * <NumberEntry label="Hours" value={hours} min={0} step={0.5} />;
 * ```
 */
export function NumberEntry(props: NumberEntryProps): VNode {
  const { min = -Infinity, max = Infinity, decimals, step = 1, initial = null } = props;
  const number = useBound(props.value, initial, props.onChange);
  const tidied = (value: number) => Number(value.toPrecision(15));
  const fitsPlaces = (value: number) =>
    decimals === undefined || Number(value.toFixed(decimals)) === tidied(value);

  function read(text: string): Reading<number | null> {
    const reading = readNumber(text);
    const problem = "value" in reading && reading.value !== null && brokenLimit(reading.value);
    return problem ? { problem } : reading;
  }

  function brokenLimit(value: number): string | undefined {
    if (value < min) return `Type ${formatNumber(min)} or more.`;
    if (value > max) return `Type ${formatNumber(max)} or less.`;
    if (fitsPlaces(value)) return;
    return decimals === 0
      ? "Type a whole number."
      : `Type at most ${decimals} decimal place${decimals === 1 ? "" : "s"}.`;
  }

  const field = useField(
    { ...props, check: (value) => (value !== null && brokenLimit(value)) || props.check?.(value) },
    number,
    {
      read,
      // A value of the app's with too many places shows whole, since that is what would be saved.
      write: (value) =>
        Number.isFinite(value) ? formatNumber(value!, fitsPlaces(value!) ? decimals : undefined) : "",
    },
  );

  function onKeyDownCapture(event: KeyboardEvent): void {
    const direction = DIRECTIONS[event.key];
    const reading = direction && readNumber(field.input.current!.value);
    if (!reading || "problem" in reading || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const stepped = Number(((reading.value ?? 0) + direction * step).toFixed(decimals ?? 10));
    field.set(Math.min(Math.max(stepped, min), max));
  }

  return (
    <span class={classes("vis-entry", props.class)} style={props.style} onKeyDownCapture={onKeyDownCapture}>
      <input
        {...field.attributes as object}
        ref={field.input}
        role="spinbutton"
        inputmode="decimal"
        size={props.entryWidth ?? 10}
        aria-valuenow={number.value ?? undefined}
        aria-valuemin={props.min}
        aria-valuemax={props.max}
      />
      {field.message}
    </span>
  );
}
