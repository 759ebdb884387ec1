import type { BoxProps } from "./box.ts";

/** What the text entries share. `id` goes to the input, for a `<label for>`. */
export interface EntryProps extends BoxProps {
  /** Names the entry for screen readers, where no `<label>` does. */
  label?: string;
  name?: string;
  placeholder?: string;
  disabled?: boolean;
  required?: boolean;
}
