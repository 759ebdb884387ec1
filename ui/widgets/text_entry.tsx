import type { VNode } from "preact";
import { classes } from "./box.ts";
import type { EntryProps } from "./entry_props.ts";
import { useBound } from "./use_bound.ts";
import { PLAIN_TEXT, useField } from "./use_field.tsx";

export type TextEntryProps = EntryProps<string>;

/**
 * A line of text that says what is wrong with it, as the other entries do.
 *
 * @example
 * ```tsx
 * <TextEntry label="Code" value={code} required check={(text) => text.length > 8 && "Use at most 8 letters."} />;
 * ```
 */
export function TextEntry(props: TextEntryProps): VNode {
  const field = useField(props, useBound(props.value, "", props.onChange), PLAIN_TEXT);
  return (
    <span class={classes("vis-entry", props.class)} style={props.style}>
      <input {...field.attributes} ref={field.input} />
      {field.message}
    </span>
  );
}
