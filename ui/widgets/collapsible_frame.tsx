import type { Signal } from "@preact/signals";
import type { Ref, VNode } from "preact";
import { useId, useImperativeHandle, useLayoutEffect, useRef, useState } from "preact/hooks";
import { classes, type ContainerProps } from "./box.ts";
import { REVEAL } from "./fields.ts";
import { Glyph } from "./glyph.tsx";
import { useBound } from "./use_bound.ts";

export interface CollapsibleFrameHandle {
  expand(): void;
  collapse(): void;
  toggle(): void;
  setExpanded(expanded: boolean): void;
  setText(text: string): void;
}

export interface CollapsibleFrameProps extends ContainerProps {
  text: string;
  /** How it starts (default: open), or a signal that it shares. */
  expanded?: boolean | Signal<boolean>;
  onToggle?(expanded: boolean): void;
  ref?: Ref<CollapsibleFrameHandle>;
}

/**
 * A header button that shows and hides its children. They keep their state while hidden.
 *
 * @example
 * ```tsx
 * <CollapsibleFrame text="Advanced" expanded={false}><input /></CollapsibleFrame>;
 * ```
 */
export function CollapsibleFrame(props: CollapsibleFrameProps): VNode {
  const { text, expanded = true, onToggle, ref = null, children, ...box } = props;
  const bodyId = useId();
  const open = useBound(typeof expanded === "boolean" ? undefined : expanded, expanded === true, onToggle);
  const [title, setText] = useState(text);
  useLayoutEffect(() => setText(text), [text]);
  const toggle = () => open.set(!open.peek());
  useImperativeHandle(ref, () => ({
    expand: () => open.set(true),
    collapse: () => open.set(false),
    toggle,
    setExpanded: open.set,
    setText,
  }));
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = body.current!;
    const reveal = () => {
      // The field is about to get the keyboard, which cannot wait for the next drawing.
      element.hidden = false;
      open.set(true);
    };
    element.addEventListener(REVEAL, reveal);
    return () => element.removeEventListener(REVEAL, reveal);
  });

  return (
    <section {...box} class={classes("vis-collapsible", box.class)}>
      <button type="button" aria-expanded={open.value} aria-controls={bodyId} onClick={toggle}>
        <Glyph name="right" />
        {title}
      </button>
      <div ref={body} id={bodyId} class="vis-collapsible-body" hidden={!open.value}>{children}</div>
    </section>
  );
}
