import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon } from "./display.tsx";

const PAGE_SHARE = 0.7;

/** An area with two large buttons for what does not fit: a resistive screen is poor at swipes. */
export function Scroller(
  { children, content }: { children: ComponentChildren; content: unknown },
): JSX.Element {
  const area = useRef<HTMLDivElement>(null);
  const [hasAbove, setHasAbove] = useState(false);
  const [hasBelow, setHasBelow] = useState(false);
  const measure = (): void => {
    const { scrollTop, scrollHeight, clientHeight } = area.current!;
    setHasAbove(scrollTop > 2);
    setHasBelow(scrollTop + clientHeight < scrollHeight - 2);
  };
  useLayoutEffect(measure, [content]);
  const button = (label: string, icon: string, isEnabled: boolean, pages: number) => (
    <button
      type="button"
      class="ts-key"
      aria-label={label}
      disabled={!isEnabled}
      onClick={() => area.current!.scrollBy(0, pages * PAGE_SHARE * area.current!.clientHeight)}
    >
      <Icon name={icon} size={44} />
    </button>
  );
  return (
    <>
      <div class="ts-area" ref={area} onScroll={measure}>{children}</div>
      {(hasAbove || hasBelow) && (
        <div class="ts-scroll-keys">
          {button("Scroll up", "keyboard_arrow_up", hasAbove, -1)}
          {button("Scroll down", "keyboard_arrow_down", hasBelow, 1)}
        </div>
      )}
    </>
  );
}
