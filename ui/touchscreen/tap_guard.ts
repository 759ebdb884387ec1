// A finger on a resistive screen often lands twice. A shield that nobody sees takes the second landing.

/** A landing this soon and this near after a tap belongs to it. People need longer to tap twice. */
const BOUNCE_MS = 120;
const BOUNCE_RADIUS_PX = 40;
/** What has only just appeared cannot be what the finger was aimed at, wherever it lands. */
const NEW_VIEW_MS = 250;

export class TapGuard {
  private shield: HTMLElement | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private tappedMs = -Infinity;
  private isVoid = false;

  /** The `ref` of an element that covers all below the title. */
  readonly setShield = (shield: HTMLElement | null): void => void (this.shield = shield);

  /** For the capture phase. */
  readonly onPointerDown = (event: PointerEvent): void => {
    this.isVoid = event.target === this.shield;
  };

  /** For the capture phase. A touch is aimed anew when it lifts, and so it may end on what it never began on. */
  readonly onClick = (event: MouseEvent): void => {
    const isPointer = event.detail > 0;
    if (isPointer && (this.isVoid || event.target === this.shield)) {
      event.preventDefault();
      return event.stopPropagation();
    }
    this.tappedMs = performance.now();
    if (!isPointer) return;
    const { x, y, width, height } = this.shield!.getBoundingClientRect();
    const place = `${(event.clientX - x) / width * 100}% ${(event.clientY - y) / height * 100}%`;
    this.raise(`circle(${BOUNCE_RADIUS_PX}px at ${place})`, BOUNCE_MS);
  };

  /** Call it when another screen, a keyboard or a list comes under the finger. */
  viewChanged(): void {
    this.isVoid = true;
    const leftMs = this.tappedMs + NEW_VIEW_MS - performance.now();
    if (leftMs > 0) this.raise("none", leftMs);
  }

  private raise(clipPath: string, forMs: number): void {
    const { style } = this.shield!;
    Object.assign(style, { clipPath, pointerEvents: "auto" });
    clearTimeout(this.timer);
    this.timer = setTimeout(() => style.pointerEvents = "none", forMs);
  }
}
