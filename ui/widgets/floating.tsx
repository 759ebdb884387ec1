import type { HTMLAttributes, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const GAP_PX = 4;

export interface FloatingProps extends HTMLAttributes<HTMLDivElement> {
  anchor: () => Element | null | undefined;
  /** `fill` is at least as wide as the anchor. */
  align?: "start" | "center" | "fill";
}

/**
 * A box beside its anchor: below it, or above where there is more room. It is in the browser's top layer,
 * so no scrolling pane or dialog clips it, and in the anchor's own window.
 */
export function Floating({ anchor, align = "start", ...attributes }: FloatingProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const [element, target] = [box.current, anchor()];
    const view = element?.ownerDocument.defaultView;
    if (!element?.isConnected || !target || !view) return;
    const place = () => placeBeside(element, target.getBoundingClientRect(), align);
    element.togglePopover(true);
    place();
    const listening = new view.AbortController();
    for (const type of ["scroll", "resize"]) {
      view.addEventListener(type, place, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  });
  return <div {...attributes} ref={box} popover="manual" />;
}

function placeBeside(element: HTMLElement, anchor: DOMRect, align: FloatingProps["align"]): void {
  const { clientWidth, clientHeight } = element.ownerDocument.documentElement;
  if (align === "fill") element.style.minWidth = `${anchor.width}px`;
  const { width, height } = element.getBoundingClientRect();
  const roomBelow = clientHeight - anchor.bottom;
  const isBelow = height + 2 * GAP_PX <= roomBelow || roomBelow >= anchor.top;
  const top = isBelow ? anchor.bottom + GAP_PX : anchor.top - GAP_PX - height;
  const left = align === "center" ? anchor.left + (anchor.width - width) / 2 : anchor.left;
  const within = (wanted: number, last: number) => `${Math.max(GAP_PX, Math.min(wanted, last - GAP_PX))}px`;
  element.style.left = within(left, clientWidth - width);
  element.style.top = within(top, clientHeight - height);
}
