import type { BoxProps } from "./box.ts";
import type { Bindable } from "./use_bound.ts";

/** What the entries share. `id` goes to the input, for a `<label for>`. */
export interface EntryProps<Value> extends BoxProps {
  value?: Bindable<Value>;
  /** Names the entry for screen readers, where no `<label>` does. */
  label?: string;
  name?: string;
  placeholder?: string;
  disabled?: boolean;
  required?: boolean;
  /** A rule of your own. It gives what is wrong with the value, or nothing. */
  check?(value: Value): string | false | null | undefined;
  onChange?(value: Value): void;
}
