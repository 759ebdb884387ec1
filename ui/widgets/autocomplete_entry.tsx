import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { classes } from "./box.ts";
import type { EntryProps } from "./entry_props.ts";
import { Floating } from "./floating.tsx";
import { bestOf, matching, type MatchOptions } from "./suggestions.ts";
import { useBound } from "./use_bound.ts";
import { PLAIN_TEXT, useField } from "./use_field.tsx";

export interface AutocompleteEntryProps extends EntryProps<string>, MatchOptions {
  /** All the choices, or a function from the typed text to its suggestions, such as a server function. */
  values: Iterable<string> | ((text: string) => Iterable<string> | Promise<Iterable<string>>);
  /** Default: 8. */
  maxResults?: number;
  /** A suggestion was accepted. */
  onSelect?(text: string): void;
}

/**
 * A text entry with suggestions. Up and Down move, Enter accepts, Tab accepts the first, Escape closes.
 * A choice that is exactly the typed text comes first.
 *
 * @example
 * ```tsx
 * <AutocompleteEntry label="Machine" values={["Lathe", "Mill"]} value={machine} match="contains" />;
 * ```
 */
export function AutocompleteEntry(props: AutocompleteEntryProps): VNode {
  const { values, maxResults = 8 } = props;
  const listId = useId();
  const text = useBound(props.value, "", props.onChange);
  const { input, attributes, message, set, type } = useField(props, text, PLAIN_TEXT);
  const [list, setList] = useState({ typed: "", options: [] as string[], active: -1 });
  const { options, active } = list;
  // Answers can arrive out of order, or after the list has closed. Only the newest request counts.
  const newestRequest = useRef(0);

  async function suggest(typed: string, direction = 0): Promise<void> {
    const request = ++newestRequest.current;
    const found = typeof values === "function" ? await values(typed) : matching(values, typed, props);
    if (request !== newestRequest.current) return;
    const options = bestOf(found, typed, maxResults, props);
    setList({ typed, options, active: direction === 0 ? -1 : direction > 0 ? 0 : options.length - 1 });
  }

  function close(): void {
    newestRequest.current++;
    setList({ typed: "", options: [], active: -1 });
  }

  function accept(option: string): void {
    close();
    set(option);
    props.onSelect?.(option);
  }

  function onInput(typed: string): void {
    type(typed);
    if (typed === "") close();
    else suggest(typed);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    const direction = key === "ArrowDown" ? 1 : key === "ArrowUp" ? -1 : 0;
    const count = options.length;
    if (event.isComposing || (count === 0 && direction === 0)) return;
    if (key === "Tab" && !event.shiftKey) {
      // Suggestions for older text must not replace what was typed since.
      const isStale = active < 0 && list.typed !== input.current!.value;
      return isStale ? close() : accept(options[Math.max(active, 0)]);
    }
    if (key === "Enter" && active < 0) return close();

    if (count === 0) suggest(text.value, event.altKey ? 0 : direction);
    else if (direction > 0) setList({ ...list, active: (active + 1) % count });
    else if (direction < 0) setList({ ...list, active: (active <= 0 ? count : active) - 1 });
    else if (key === "Enter") accept(options[active]);
    else if (key === "Escape") close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  useLayoutEffect(() => {
    input.current?.ownerDocument.getElementById(`${listId}-${active}`)?.scrollIntoView({ block: "nearest" });
  }, [active]);

  const isOpen = options.length > 0;
  return (
    <span class={classes("vis-entry", props.class)} style={props.style}>
      <input
        {...attributes as object}
        ref={input}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={isOpen}
        aria-controls={isOpen ? listId : undefined}
        aria-activedescendant={isOpen && active >= 0 ? `${listId}-${active}` : undefined}
        onInput={(event) => onInput(event.currentTarget.value)}
        onKeyDownCapture={onKeyDown}
        onFocusOut={close}
      />
      {message}
      {isOpen && (
        <Floating
          anchor={() => input.current}
          align="fill"
          id={listId}
          role="listbox"
          aria-label="Suggestions"
          class="vis-floating vis-suggestions"
          // The focus stays in the entry, whose blur would close the list before the click.
          onMouseDown={(event) => event.preventDefault()}
        >
          {options.map((option, index) => (
            <div
              key={option}
              id={`${listId}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => accept(option)}
            >
              {option}
            </div>
          ))}
        </Floating>
      )}
    </span>
  );
}
