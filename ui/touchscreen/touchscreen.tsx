import type { ComponentChildren, JSX } from "preact";
import { useEffect, useErrorBoundary, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ScreenAction, ScreenEvent, ScreenState } from "../../robot/io/screen_protocol.ts";
import { formatTimer } from "../../robot/runtime/screens/typing.ts";
import { Link, Readings } from "./context.ts";
import { Icon } from "./display.tsx";
import { AnimatedRobot } from "./drawings.tsx";
import { Scroller } from "./scroller.tsx";
import { WidgetView } from "./widget_view.tsx";

const [WIDTH_PX, HEIGHT_PX] = [800, 480];
/** A finger on a resistive screen often lands twice. The second landing must not answer the next screen. */
const BOUNCE_MS = 250;
const HURRY_S = 20;
const PAGE_KEYS = [["Previous page", "chevron_left", -1], ["All pages", "apps", 0], [
  "Next page",
  "chevron_right",
  1,
]] as const;

export interface TouchscreenProps {
  screen: ScreenState | null;
  onEvent(event: ScreenEvent): void;
  /** What to say while there is no screen. */
  idleText?: string;
}

/** The robot's touchscreen, as large as fits its container, which must have a height. */
export function Touchscreen(
  { screen, onEvent, idleText = "Nothing to show" }: TouchscreenProps,
): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const lastTapMs = useRef(-Infinity);
  const [scale, setScale] = useState(1);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect: { width, height } }]) =>
      setScale(Math.min(width / WIDTH_PX, height / HEIGHT_PX))
    );
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  const send = (action: ScreenAction): void => onEvent({ ...action, screenId: screen?.id ?? 0 });
  return (
    <div class="touchscreen" ref={frame} onContextMenu={(event) => event.preventDefault()}>
      <div class="ts-panel" style={{ transform: `scale(${scale})` }}>
        <Header screen={screen} send={send} />
        {screen && screen.id !== 0
          // Each screen gets elements of its own, so a tap that began on the last one ends on nothing.
          ? <Body key={screen.id} screen={screen} onEvent={onEvent} lastTapMs={lastTapMs} />
          : (
            <div class="ts-body ts-idle">
              <AnimatedRobot moving={false} size={150} />
              {screen ? screen.title : idleText}
            </div>
          )}
      </div>
    </div>
  );
}

function Header(
  { screen, send }: { screen: ScreenState | null; send(action: ScreenAction): void },
): JSX.Element {
  const { id, title, setupTimer: timer, simulator, hasPages } = screen ?? {};
  const urgency = !timer || timer.paused
    ? ""
    : timer.seconds < 0
    ? "ts-danger"
    : timer.seconds <= HURRY_S
    ? "ts-warning"
    : "";
  return (
    <header class="ts-header">
      <h1>{id ? title : ""}</h1>
      {simulator && (
        <div class="ts-header-keys" role="group" aria-label="Simulator">
          {simulator.tapeCm !== null && <span>Tape: {simulator.tapeCm} cm</span>}
          {simulator.isLampOn !== null && (
            <button
              type="button"
              class={`ts-key ${simulator.isLampOn ? "ts-warning" : ""}`}
              aria-pressed={simulator.isLampOn}
              onClick={() => send({ action: "sim_lamp", isOn: !simulator.isLampOn })}
            >
              <Icon name="lightbulb" /> Lamp
            </button>
          )}
          <button type="button" class="ts-key" onClick={() => send({ action: "sim_button" })}>
            <Icon name="radio_button_checked" /> Button
          </button>
        </div>
      )}
      {hasPages && (
        <nav class="ts-header-keys">
          {PAGE_KEYS.map(([label, icon, by]) => (
            <button
              key={by}
              type="button"
              class="ts-key"
              aria-label={label}
              onClick={() => send({ action: "turn_page", by })}
            >
              <Icon name={icon} size={28} />
            </button>
          ))}
        </nav>
      )}
      {timer && (
        <span class={`ts-timer ${urgency}`} role="timer">
          <Icon name={timer.paused ? "pause" : "timer"} size={28} />
          {formatTimer(timer.seconds)}
        </span>
      )}
    </header>
  );
}

interface BodyProps extends Pick<TouchscreenProps, "onEvent"> {
  screen: ScreenState;
  lastTapMs: { current: number };
}

function Body({ screen, onEvent, lastTapMs }: BodyProps): JSX.Element {
  const { id: screenId, body, primaryButtonId, listensTo, readings } = screen;
  const [overlay, setOverlay] = useState<ComponentChildren>(null);
  const [isGuarded, setIsGuarded] = useState(() => performance.now() - lastTapMs.current < BOUNCE_MS);
  useEffect(() => {
    const timer = setTimeout(() => setIsGuarded(false), lastTapMs.current + BOUNCE_MS - performance.now());
    return () => clearTimeout(timer);
  }, []);
  const sender = useRef(onEvent);
  sender.current = onEvent;
  const link = useMemo(
    () => ({
      send: (action: ScreenAction) => sender.current({ ...action, screenId }),
      setOverlay,
      primaryButtonId,
    }),
    [primaryButtonId],
  );
  // Most states differ only in their readings, and the same element is not drawn again.
  const content = useMemo(() => <WidgetView widget={body} />, [JSON.stringify(body)]);
  const [error, clearError] = useErrorBoundary();
  useEffect(clearError, [content]);
  const onClick = (): void => {
    lastTapMs.current = performance.now();
    if (!overlay && listensTo?.includes("screen_tap")) link.send({ action: "screen_tap" });
  };
  return (
    <Link.Provider value={link}>
      <Readings.Provider value={readings}>
        <div class="ts-body" style={{ pointerEvents: isGuarded ? "none" : undefined }} onClick={onClick}>
          <div class="ts-layer" inert={Boolean(overlay)}>
            <Scroller content={content}>
              {error
                ? <p class="ts-text ts-complaint">This screen cannot be drawn: {String(error)}</p>
                : content}
            </Scroller>
          </div>
          {overlay && (
            <div class="ts-layer">
              <Scroller content={overlay}>{overlay}</Scroller>
            </div>
          )}
        </div>
      </Readings.Provider>
    </Link.Provider>
  );
}
