import { signal } from "@preact/signals";
import { type ComponentChildren, render } from "preact";
import { LayoutContext } from "../widgets/frames.tsx";
import { Layout } from "../widgets/layout.ts";
import { type Placeable, type Rect, WindowGeometry } from "./geometry.ts";
import { addTo, findIn, focusedIn } from "./own_document.ts";
import { iconUrl } from "./pictures.ts";
import type { Root } from "./root.ts";
import { desktop } from "./state.ts";

export interface SubRootOptions {
  title?: string;
  /** The window to appear in. The default is the active one, or that of a tab that is asked to close. */
  parent?: Root;
  modal?: boolean;
}

type Content = ComponentChildren | ((popup: SubRoot) => ComponentChildren);

const KEY_STEPS: Record<string, [number, number]> = {
  ArrowLeft: [-20, 0],
  ArrowRight: [20, 0],
  ArrowUp: [0, -20],
  ArrowDown: [0, 20],
};

/**
 * A popup inside a window, centred at first. Its title bar moves it, and Escape closes it.
 *
 * @example `await new SubRoot((popup) => <button onClick={() => popup.close()}>Done</button>).modalize();`
 */
export class SubRoot {
  readonly element: HTMLDialogElement;
  readonly windowGeometry: WindowGeometry;
  /** Divides the popup among its `Cell`s. Give the popup a size with `windowGeometry`. */
  readonly Layout: Layout = new Layout();
  /** Resolves when the popup has closed. */
  readonly closed: Promise<void>;
  #icon = signal<string | undefined>(undefined);
  #modal = false;
  #finish: () => void;

  constructor(
    content: Content,
    { title = "", parent, modal }: SubRootOptions = {},
  ) {
    const view = windowFor(parent)?.view ?? window;
    const dialog = this.element = view.document.createElement("dialog");
    dialog.className = "vis-subroot";
    dialog.ariaLabel = title;
    addTo(view, dialog);
    this.windowGeometry = new WindowGeometry(inViewport(dialog, view));
    const { promise, resolve } = Promise.withResolvers<void>();
    this.closed = promise;
    this.#finish = () => {
      const hadKeyboard = dialog.isConnected && (this.#modal || dialog.contains(focusedIn(view)));
      dialog.close();
      render(null, dialog);
      dialog.remove();
      if (hadKeyboard) returnCaret(view);
      resolve();
    };
    // Turning modal closes and reopens the element, and the event of that comes later.
    dialog.addEventListener("close", () => dialog.open || this.#finish());
    view.addEventListener("pagehide", this.#finish);
    promise.then(() => view.removeEventListener("pagehide", this.#finish));
    dialog.addEventListener("keydown", (event) => this.#onKey(event));

    const Body = () => <>{typeof content === "function" ? content(this) : content}</>;
    const Icon = () => this.#icon.value ? <img src={iconUrl(this.#icon.value)} alt="" /> : null;
    render(
      // The body is first, so that its first control gets the focus.
      <>
        <div class="vis-subroot-body">
          <LayoutContext.Provider value={this.Layout}>
            <Body />
          </LayoutContext.Provider>
        </div>
        <header onPointerDown={(event) => this.#drag(event)}>
          <Icon />
          <span>{title}</span>
          <button type="button" class="vis-dismiss" aria-label="Close" onClick={() => this.close()} />
        </header>
      </>,
      dialog,
    );
    if (modal) this.modalize();
    else dialog.show();
  }

  /** The same as `Layout`. */
  get layout(): Layout {
    return this.Layout;
  }

  get modal(): boolean {
    return this.#modal;
  }

  /** Blocks the rest of the window for good. Resolves when the popup has closed. */
  modalize(): Promise<void> {
    if (!this.#modal && this.element.isConnected) {
      this.#modal = true;
      this.element.close();
      this.element.showModal();
    }
    return this.closed;
  }

  close(): void {
    this.#finish();
  }

  setIcon(name: string): void {
    this.#icon.value = name;
  }

  /** Fills the window. */
  fullscreen(): void {
    this.element.classList.add("vis-filling");
  }

  unfullscreen(): void {
    this.element.classList.remove("vis-filling");
  }

  #onKey(event: KeyboardEvent): void {
    if (event.defaultPrevented) return;
    const step = event.altKey && event.shiftKey && KEY_STEPS[event.key];
    if (!step && event.key !== "Escape") return;
    event.preventDefault();
    if (!step) return this.close();
    const { x, y } = this.windowGeometry.getGeometry();
    this.windowGeometry.setGeometry({ x: x + step[0], y: y + step[1] });
  }

  #drag(start: PointerEvent): void {
    if ((start.target as Element).closest("button")) return;
    const bar = start.currentTarget as HTMLElement;
    const { x, y } = this.windowGeometry.getGeometry();
    bar.setPointerCapture(start.pointerId);
    bar.onpointermove = ({ clientX, clientY }) =>
      this.windowGeometry.setGeometry({ x: x + clientX - start.clientX, y: y + clientY - start.clientY });
    bar.onlostpointercapture = () => bar.onpointermove = null;
  }
}

/** A click in a dialog takes the caret. The browser gives a field back only the focus, so keys do nothing. */
function returnCaret(view: Window): void {
  const field = focusedIn(view) as HTMLElement | null;
  if (!field?.matches(":read-write")) return;
  field.blur();
  field.focus({ preventScroll: true });
}

/** A screen's question about closing shows at the edit, and in front, wherever the user asked to close. */
function windowFor(parent: Root | undefined): Root | undefined {
  const asking = desktop.askingTabs.at(-1);
  const isAskingNow = asking &&
    (parent ? parent === asking.root : !findIn(asking.root.view, ":modal"));
  if (!isAskingNow) return parent ?? desktop.activeRoot.peek();
  asking.focus();
  return asking.root;
}

function inViewport(element: HTMLElement, view: Window): Placeable {
  const bounds = (): Rect => {
    const borderPx = (view.outerWidth - view.innerWidth) / 2;
    const y = view.screenY + view.outerHeight - view.innerHeight - borderPx;
    return {
      x: Math.round(view.screenX + borderPx),
      y: Math.round(y),
      width: view.innerWidth,
      height: view.innerHeight,
    };
  };
  const read = (): Rect => {
    const [{ x, y, width, height }, origin] = [element.getBoundingClientRect(), bounds()];
    return { x: origin.x + x, y: origin.y + y, width, height };
  };
  function write({ x, y, width, height }: Rect): void {
    const [now, origin] = [read(), bounds()];
    Object.assign(element.style, { margin: "0", left: `${x - origin.x}px`, top: `${y - origin.y}px` });
    // A size that nobody set goes on following the content.
    if (Math.abs(width - now.width) >= 1) element.style.width = `${width}px`;
    if (Math.abs(height - now.height) >= 1) element.style.height = `${height}px`;
  }
  return { read, write, bounds };
}
