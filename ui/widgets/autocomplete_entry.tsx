import type { VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { classes } from "./box.ts";
import type { EntryProps } from "./entry_props.ts";
import { Floating } from "./floating.tsx";
import { firstDistinct, matching, type MatchOptions } from "./suggestions.ts";
import { type Bindable, useBound } from "./use_bound.ts";

export interface AutocompleteEntryProps extends EntryProps, MatchOptions {
  /** All the choices, or a function from the typed text to its suggestions, such as a server function. */
  values: Iterable<string> | ((text: string) => Iterable<string> | Promise<Iterable<string>>);
  value?: Bindable<string>;
  /** Default: 8. */
  maxResults?: number;
  onChange?(text: string): void;
  /** A suggestion was accepted. */
  onSelect?(text: string): void;
}

/**
 * A text entry with suggestions. Up and Down move, Enter accepts, Tab accepts the first, Escape closes.
 *
 * @example
 * ```tsx
 * <AutocompleteEntry label="Machine" values={["Lathe", "Mill"]} value={machine} match="contains" />;
 * ```
 */
export function AutocompleteEntry(props: AutocompleteEntryProps): VNode {
  const { values, maxResults = 8, id, label, name, placeholder, disabled, required } = props;
  const listId = useId();
  const input = useRef<HTMLInputElement>(null);
  const text = useBound(props.value, "", props.onChange);
  const [{ options, active }, setList] = useState({ options: [] as string[], active: -1 });
  // Answers can arrive out of order, or after the list has closed. Only the newest request counts.
  const newestRequest = useRef(0);

  async function suggest(typed: string, direction = 0): Promise<void> {
    const request = ++newestRequest.current;
    const found = typeof values === "function" ? await values(typed) : matching(values, typed, props);
    if (request !== newestRequest.current) return;
    const options = firstDistinct(found, maxResults);
    setList({ options, active: direction === 0 ? -1 : direction > 0 ? 0 : options.length - 1 });
  }

  function close(): void {
    newestRequest.current++;
    setList({ options: [], active: -1 });
  }

  function accept(option: string): void {
    close();
    text.set(option);
    props.onSelect?.(option);
  }

  function onInput(typed: string): void {
    text.set(typed);
    if (typed === "") close();
    else suggest(typed);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    const direction = key === "ArrowDown" ? 1 : key === "ArrowUp" ? -1 : 0;
    const count = options.length;
    if (event.isComposing || (count === 0 && direction === 0)) return;
    if (key === "Tab" && !event.shiftKey) return accept(options[Math.max(active, 0)]);
    if (key === "Enter" && active < 0) return close();

    if (count === 0) suggest(text.value, event.altKey ? 0 : direction);
    else if (direction > 0) setList({ options, active: (active + 1) % count });
    else if (direction < 0) setList({ options, active: (active <= 0 ? count : active) - 1 });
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
        {...{ id, name, placeholder, disabled, required }}
        ref={input}
        type="text"
        role="combobox"
        autocomplete="off"
        aria-label={label}
        aria-autocomplete="list"
        aria-expanded={isOpen}
        aria-controls={isOpen ? listId : undefined}
        aria-activedescendant={isOpen && active >= 0 ? `${listId}-${active}` : undefined}
        value={text.value}
        onInput={(event) => onInput(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={close}
      />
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
