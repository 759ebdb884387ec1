import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Floating } from "./floating.tsx";

/** Long enough for the pointer to cross the gap and rest on the tooltip. */
const LINGER_MS = 120;

export interface TooltipProps {
  /** A function is called each time the tooltip shows. Empty text shows none. */
  text: string | (() => string);
  /** Default: 500. */
  delayMs?: number;
  /** The width in pixels at which lines wrap. Default: 240. */
  wraplength?: number;
  children: ComponentChildren;
}

/**
 * Describes its child on hover and on keyboard focus. Escape hides it.
 *
 * @example
 * ```tsx
 * <Tooltip text="Write the order to disk"><button type="button">Save</button></Tooltip>;
 * ```
 */
export function Tooltip({ text, delayMs = 500, wraplength = 240, children }: TooltipProps): VNode {
  const id = useId();
  const wrapper = useRef<HTMLSpanElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);
  const [isShown, setShown] = useState(false);
  const shownText = !isShown ? "" : typeof text === "function" ? text() : text;

  function showAfter(show: boolean, waitMs: number): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => setShown(show), waitMs);
  }

  useEffect(() => () => clearTimeout(timer.current), []);
  useLayoutEffect(() => {
    const target = wrapper.current?.firstElementChild;
    if (!shownText || !target) return;
    const described = target.getAttribute("aria-describedby");
    target.setAttribute("aria-describedby", described ? `${described} ${id}` : id);
    const onKeyDown = (event: KeyboardEvent) => event.key === "Escape" && showAfter(false, 0);
    const page = target.ownerDocument;
    page.addEventListener("keydown", onKeyDown, true);
    return () => {
      page.removeEventListener("keydown", onKeyDown, true);
      if (described) target.setAttribute("aria-describedby", described);
      else target.removeAttribute("aria-describedby");
    };
  }, [shownText]);

  return (
    <span
      ref={wrapper}
      class="vis-tooltip-anchor"
      onPointerEnter={() => showAfter(true, isShown ? 0 : delayMs)}
      onPointerLeave={() => showAfter(false, LINGER_MS)}
      onPointerDown={() => showAfter(false, 0)}
      onFocusIn={(event) => (event.target as Element).matches(":focus-visible") && showAfter(true, 0)}
      onFocusOut={() => showAfter(false, 0)}
    >
      {typeof children === "string" ? <span tabIndex={0}>{children}</span> : children}
      {shownText && (
        <Floating
          anchor={() => wrapper.current?.firstElementChild}
          align="center"
          id={id}
          role="tooltip"
          class="vis-floating vis-tooltip"
          style={{ maxWidth: `${wraplength}px` }}
        >
          {shownText}
        </Floating>
      )}
    </span>
  );
}
