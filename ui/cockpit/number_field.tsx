import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { showBanner } from "vis";

interface NumberFieldProps {
  label: string;
  value: number;
  min?: number;
  max?: number;
  step?: number | "any";
  onChange(value: number): void;
  /** Enter was pressed on a valid value. */
  onEnter?(value: number): void;
}

/** Hands over what the field that is being typed in shows, and says whether that is valid. */
let takeTyped: (() => boolean) | undefined;

/** Call it before a command that a key can give while a field has the focus. False if the field was refused. */
export function finishTyping(): boolean {
  const take = takeTyped;
  takeTyped = undefined;
  return take?.() ?? true;
}

export function whileTyping(take: () => boolean): void {
  takeTyped = take;
}

/**
 * It reports a value once it is entered, and keeps what is being typed while the page updates.
 * An invalid value is refused, and the field shows the one in force again.
 */
export function NumberField({ label, value, onChange, onEnter, ...rules }: NumberFieldProps): VNode {
  const shown = useRef<number | undefined>(undefined);
  const latest = useRef({ value, onChange });
  latest.current = { value, onChange };
  const show = (input: HTMLInputElement | null): void => {
    if (input && shown.current !== value) input.valueAsNumber = shown.current = value;
  };
  const take = (input: HTMLInputElement): boolean => {
    const { value, onChange } = latest.current;
    if (input.checkValidity()) {
      if (input.valueAsNumber !== value) onChange(input.valueAsNumber);
      return true;
    }
    showBanner(`${label} stays ${value}. ${input.validationMessage}`, { level: "error" });
    input.valueAsNumber = value;
    return false;
  };
  return (
    <label class="field">
      {label}
      <input
        {...rules}
        ref={show}
        type="number"
        required
        onInput={({ currentTarget: input }) => whileTyping(() => take(input))}
        onChange={finishTyping}
        onBlur={finishTyping}
        onKeyDown={({ key, ctrlKey, metaKey, currentTarget: input }) => {
          if (key === "Enter" && !ctrlKey && !metaKey && finishTyping()) onEnter?.(input.valueAsNumber);
        }}
      />
    </label>
  );
}
