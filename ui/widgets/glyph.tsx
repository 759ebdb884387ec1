import type { VNode } from "preact";

const STROKES = {
  left: "M10 3.5 5.5 8l4.5 4.5",
  right: "M6 3.5 10.5 8 6 12.5",
  calendar: "M2.5 3.5h11v10h-11zM2.5 6.5h11M5.5 2v2.5M10.5 2v2.5",
};

/** A small decorative picture in the colour of the text. */
export function Glyph({ name }: { name: keyof typeof STROKES }): VNode {
  return (
    <svg class="vis-glyph" viewBox="0 0 16 16" aria-hidden="true">
      <path d={STROKES[name]} />
    </svg>
  );
}
