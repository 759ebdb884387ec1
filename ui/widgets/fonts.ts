export interface AutosizeOptions {
  /** More elements, which get the same size: the largest at which all of them fit. */
  relations?: readonly (HTMLElement | null)[];
  /** Pixels taken off the fitted size. */
  offset?: number;
  /** Pixels taken off the width before fitting. */
  shrink?: number;
  /** The largest size, in pixels. */
  maxSize?: number;
}

const DEFAULT_FAMILY = 'Arial, "Liberation Sans", sans-serif';
const PROBE_PX = 100;
const MIN_PX = 6;

/** A value for CSS's `font`, with `size` in points: `<p style={{ font: fUtil.mkfont(14, { bold: true }) }} />`. */
function mkfont(size: number, { bold = false, font = "default" } = {}): string {
  const isGeneric = /^(serif|sans-serif|monospace|system-ui)$/.test(font);
  const family = font === "default" ? "" : `${isGeneric ? font : JSON.stringify(font)}, `;
  return `${bold ? "bold " : ""}${size}pt ${family}${DEFAULT_FAMILY}`;
}

/**
 * Keeps an element's text as large as its box allows, through resizes and changes of text, until the
 * returned function is called. It fits a `ref`: `<button ref={fUtil.autosize} />`.
 */
function autosize(element: HTMLElement | null, options: AutosizeOptions = {}): () => void {
  if (!element) return () => {};
  const elements = [element, ...options.relations ?? []].filter((each) => each !== null);
  let resizes: ResizeObserver | undefined;
  let watchedPage: Document | undefined;
  let frame = 0;

  function refit(): void {
    // An observer reports only while its own window draws, and a tab can move to another window.
    if (element!.ownerDocument !== watchedPage) {
      watchedPage = element!.ownerDocument;
      resizes?.disconnect();
      resizes = new (watchedPage.defaultView ?? globalThis).ResizeObserver(refitNextFrame);
      for (const each of elements) resizes.observe(each);
    }
    fitText(elements, options);
  }

  // A new size of text can resize the box, which an observer's own callback must not do.
  function refitNextFrame(): void {
    cancelFrame();
    frame = (watchedPage?.defaultView ?? globalThis).requestAnimationFrame(refit);
  }

  const cancelFrame = () => (watchedPage?.defaultView ?? globalThis).cancelAnimationFrame(frame);
  const edits = new MutationObserver(refit);
  for (const each of elements) edits.observe(each, { characterData: true, childList: true, subtree: true });
  refit();
  return () => {
    cancelFrame();
    resizes?.disconnect();
    edits.disconnect();
  };
}

function fitText(
  elements: HTMLElement[],
  { offset = 0, shrink = 0, maxSize = Infinity }: AutosizeOptions,
): void {
  const oldSizes = elements.map((element) => element.style.fontSize);
  const measureAt = <Size>(sizePx: number, measure: (element: HTMLElement) => Size) => {
    for (const { style } of elements) Object.assign(style, { fontSize: `${sizePx}px`, whiteSpace: "pre" });
    return elements.map(measure);
  };
  // With text of no size, a box keeps only the room that its layout gives it. A side at 0 follows the text.
  const rooms = measureAt(0, contentSize);
  const texts = measureAt(PROBE_PX, textSize);
  const ratio = (roomPx: number, textPx: number, marginPx = 0) => {
    return roomPx >= 1 && textPx > 0 ? (roomPx - marginPx) / textPx : Infinity;
  };
  const scale = Math.min(...rooms.flatMap((room, index) => [
    ratio(room.width, texts[index].width, shrink),
    ratio(room.height, texts[index].height),
  ]));
  const sizePx = Math.max(MIN_PX, Math.min(maxSize, Math.floor(PROBE_PX * scale) - offset));
  elements.forEach(({ style }, index) => style.fontSize = scale < Infinity ? `${sizePx}px` : oldSizes[index]);
}

function contentSize(element: HTMLElement): { width: number; height: number } {
  const { paddingLeft, paddingRight, paddingTop, paddingBottom } = getComputedStyle(element);
  return {
    width: element.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight),
    height: element.clientHeight - parseFloat(paddingTop) - parseFloat(paddingBottom),
  };
}

function textSize(element: HTMLElement): { width: number; height: number } {
  const range = element.ownerDocument.createRange();
  range.selectNodeContents(element);
  const { width, height } = range.getBoundingClientRect();
  const lineHeightPx = parseFloat(getComputedStyle(element).lineHeight) || 0;
  return { width, height: height && Math.max(height, lineHeightPx) };
}

/** Fonts, and text that sizes itself. */
export const fUtil = { mkfont, autosize };
