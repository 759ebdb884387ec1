import { UserError } from "../../host/base/errors.ts";
import { END_SIGNALS, onSignals } from "../../host/base/signals.ts";
import { suggestName } from "../../host/base/suggest.ts";
import { OpenScreen } from "../runtime/screens/open_screen.ts";
import type { ScreenEvent, ScreenState } from "../io/screen_protocol.ts";
import { UIScreen } from "../runtime/screens/ui_screen.ts";
import type { Widget } from "../io/widget_data.ts";
import { Button, Column, Expanded, Row } from "../runtime/screens/widgets/mod.ts";
import { GALLERY_PAGES } from "./gallery_pages.ts";
import { openTouchscreen } from "./mod.ts";
import { screenLines } from "./screen_text.ts";

const NAMES = Object.keys(GALLERY_PAGES);
const MENU_COLUMNS = 4;
const READING_EVERY_MS = 50;

class Menu extends UIScreen<string> {
  override title = "Widgets and screens";

  constructor() {
    super();
    this.on("click", (name: string) => this.close(name));
  }

  build(): Widget {
    const buttons = NAMES.map((name) => Expanded(Button(name, name, { style: "secondary" })));
    const rows = Array.from(
      { length: Math.ceil(NAMES.length / MENU_COLUMNS) },
      (_, row) => Row(buttons.slice(row * MENU_COLUMNS, (row + 1) * MENU_COLUMNS)),
    );
    return Column(rows, { spacing: 8 });
  }
}

/** The library's real screens without a robot: they answer taps, and their sensors read a made-up wave. */
export class Gallery {
  private open!: OpenScreen;
  private page: string | undefined;
  private id = 0;
  private sample = 0;

  /** Without a page, it begins with the menu. */
  constructor(page?: string) {
    if (page !== undefined && !NAMES.includes(page)) {
      throw new UserError(`The gallery has no page "${page}"`, { fix: suggestName(page, NAMES) });
    }
    this.turnTo(page);
  }

  take(event: ScreenEvent): void {
    if (event.action === "stop") return this.turnTo(undefined);
    if (event.action === "turn_page") {
      return this.turnTo(
        event.by === 0 ? undefined : NAMES.at((NAMES.indexOf(this.page!) + event.by) % NAMES.length),
      );
    }
    if (event.screenId !== this.id) return;
    this.open.receive(event);
    this.open.handleEventsNow();
    if (!this.open.isOver) return;
    if (this.page !== undefined) {
      console.error(`${this.page} gave ${JSON.stringify(this.open.result) ?? "no result"}`);
    }
    this.turnTo(this.page === undefined ? this.open.result as string : undefined);
  }

  nextState(): ScreenState {
    const sample = ++this.sample;
    const analog = [
      Math.round(1700 + 1500 * Math.tanh(4 * Math.sin(sample / 9))),
      3400 + sample * 7 % 23,
      0,
      0,
      0,
      0,
    ];
    const readings = {
      sample,
      analog,
      digitalBits: sample % 40 < 20 ? 0xff : 0,
      drivenCm: Math.min(30, sample / 2 % 40),
    };
    const hasPages = this.page !== undefined;
    return { id: this.id, ...this.open.model.drawing!, readings, hasPages, isOver: !hasPages };
  }

  private turnTo(page: string | undefined): void {
    this.page = page;
    this.open = new OpenScreen(page === undefined ? new Menu() : GALLERY_PAGES[page](), undefined, true);
    this.id++;
  }
}

/** Prints one page, or all, as a terminal shows them. */
export function printGallery(page?: string): void {
  for (const name of page === undefined ? NAMES : [page]) {
    console.log([...screenLines(new Gallery(name).nextState(), false), `└ ${name}`].join("\n"));
  }
}

/** Shows the gallery in a window, until that is closed or a signal comes. */
export async function showGallery(page?: string): Promise<void> {
  const gallery = new Gallery(page);
  const redraw = (): void => touchscreen.show(gallery.nextState());
  const touchscreen = await openTouchscreen({
    place: "window",
    onEvent(event) {
      gallery.take(event);
      redraw();
    },
  });
  const timer = setInterval(redraw, READING_EVERY_MS);
  const interrupted = new Promise<void>((resolve) => onSignals(END_SIGNALS, resolve));
  await Promise.race([touchscreen.closedByUser, interrupted]);
  clearInterval(timer);
  await touchscreen.close();
}
