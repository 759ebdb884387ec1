// Printing one screen. This marks the elements concerned, and print.css lays them out.
import { AFTER_PRINT, BEFORE_PRINT } from "../widgets/print_events.ts";
import { saveFileDialog } from "./file_dialog.tsx";
import type { Root } from "./root.ts";
import { callHost } from "./state.ts";
import type { Tab } from "./tab.ts";

export interface PdfOptions {
  /** The file to write. Without it, the user is asked. */
  path?: string;
  /** The name to offer. The default is the tab's label. */
  name?: string;
  /** Default: `"A4"`. */
  paper?: "A3" | "A4" | "A5" | "Letter" | "Legal";
  landscape?: boolean;
}

const PAPERS_MM = {
  A3: [297, 420],
  A4: [210, 297],
  A5: [148, 210],
  Letter: [215.9, 279.4],
  Legal: [215.9, 355.6],
};

/** Taken before `followActiveWindow` replaces it. */
const browserPrint = globalThis.print;

export function printTab(tab: Tab): void {
  if (!tab.isOpen) return;
  tab.root.dock.activate(tab);
  const { view } = tab.root;
  (view === window ? browserPrint : view.print).call(view);
}

export async function saveTabAsPdf(tab: Tab, options: PdfOptions = {}): Promise<string | null> {
  const { name = tab.label, paper = "A4", landscape = false } = options;
  if (!Object.hasOwn(PAPERS_MM, paper)) {
    throw new RangeError(`The paper must be one of ${Object.keys(PAPERS_MM).join(", ")}, not "${paper}"`);
  }
  const path = options.path ?? await saveFileDialog({ title: "Save as PDF", name, extensions: ["pdf"] });
  if (path === null || !tab.isOpen) return null;
  tab.root.dock.activate(tab);
  const [widthMm, heightMm] = PAPERS_MM[paper];
  return await callHost("savePdf", tab.root.view.name, path, { widthMm, heightMm, landscape });
}

/** However a window comes to be printed, it prints its active screen. */
export function watchPrinting(root: Root, signal: AbortSignal): void {
  let undo: (() => void) | undefined;
  const restore = () => {
    undo?.();
    undo = undefined;
  };
  root.view.addEventListener("beforeprint", () => {
    restore();
    const tab = root.shown.tab.peek();
    undo = tab && prepare(tab);
  }, { signal });
  root.view.addEventListener("afterprint", restore, { signal });
}

function prepare({ element: content, root: { view } }: Tab): () => void {
  const tellWidgets = (type: string) => {
    for (const widget of content.querySelectorAll("[data-prints-itself]")) {
      widget.dispatchEvent(new Event(type));
    }
  };
  const marked = new Set<Element>();
  const markUpwards = (start: Element | null, mark: string) => {
    for (let element = start; element && !marked.has(element); element = element.parentElement) {
      marked.add(element);
      element.setAttribute("data-print", mark);
    }
  };
  const scrollers = [...content.querySelectorAll("*")].filter((element) => {
    const { overflowY } = view.getComputedStyle(element);
    return !element.matches("select, textarea") && (overflowY === "auto" || overflowY === "scroll");
  });
  const positions = scrollers.map(({ scrollLeft: left, scrollTop: top }) => ({ left, top }));
  markUpwards(content.parentElement, "around");
  markUpwards(content, "screen");
  for (const scroller of scrollers) markUpwards(scroller, "grows");
  // A share of a height that is now open would be nothing, so such a box keeps the height that it has.
  const shares = [...content.querySelectorAll<HTMLElement>("[data-print] > :not([data-print])")]
    .filter((box) => box.computedStyleMap?.().get("height")?.toString().includes("%"))
    .map((box) => ({ box, heightPx: box.offsetHeight, overflows: box.scrollHeight > box.offsetHeight + 1 }));
  for (const { box, heightPx, overflows } of shares) {
    markUpwards(box, overflows ? "grows" : "keeps");
    box.style.setProperty("--vis-print-height", `${heightPx}px`);
  }
  tellWidgets(BEFORE_PRINT);
  return () => {
    for (const { box } of shares) box.style.removeProperty("--vis-print-height");
    for (const element of marked) element.removeAttribute("data-print");
    tellWidgets(AFTER_PRINT);
    scrollers.forEach((scroller, index) => scroller.scrollTo({ ...positions[index], behavior: "instant" }));
  };
}
