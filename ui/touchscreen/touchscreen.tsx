import type { JSX } from "preact";
import { useEffect, useErrorBoundary, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ScreenAction, ScreenEvent, ScreenState } from "../../robot/io/screen_protocol.ts";
import { allWidgets, isInput, questionOf } from "../../robot/io/widget_data.ts";
import { Link, Readings } from "./context.ts";
import { AnimatedRobot } from "./drawings.tsx";
import { Header, MOST_TITLE_CHARACTERS } from "./header.tsx";
import { OptionList } from "./inputs.tsx";
import { TextEditor } from "./keyboards.tsx";
import { Scroller } from "./scroller.tsx";
import { TapGuard } from "./tap_guard.ts";
import { WidgetView } from "./widget_view.tsx";

const [WIDTH_PX, HEIGHT_PX] = [800, 480];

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
  const [guard] = useState(() => new TapGuard());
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
        <div class="ts-guarded" onPointerDownCapture={guard.onPointerDown} onClickCapture={guard.onClick}>
          <div class="ts-shield" ref={guard.setShield} />
          {screen && screen.id !== 0
            ? <Body key={screen.id} screen={screen} onEvent={onEvent} guard={guard} />
            : (
              <div class="ts-body ts-idle">
                <AnimatedRobot moving={false} size={150} />
                {screen ? screen.title : idleText}
              </div>
            )}
        </div>
      </div>
    </div>
  );
}

interface BodyProps extends Pick<TouchscreenProps, "onEvent"> {
  screen: ScreenState;
  guard: TapGuard;
}

function Body({ screen, onEvent, guard }: BodyProps): JSX.Element {
  const { id: screenId, title, body, primaryButtonId, typing, listensTo, readings } = screen;
  const [overlayId, setOverlay] = useState<string | null>(null);
  const sender = useRef(onEvent);
  sender.current = onEvent;
  const link = useMemo(
    () => ({
      send: (action: ScreenAction) => sender.current({ ...action, screenId }),
      setOverlay,
      primaryButtonId,
      typing,
    }),
    [primaryButtonId, JSON.stringify(typing)],
  );
  // Most states differ only in their readings, and the same element is not drawn again.
  const content = useMemo(() => <WidgetView widget={body} />, [JSON.stringify(body)]);
  const overlay = useMemo(() => overlayOf(screen, overlayId), [content, overlayId]);
  useLayoutEffect(() => guard.viewChanged(), [overlay !== null, typing?.isEditor]);
  const [error, clearError] = useErrorBoundary();
  useEffect(clearError, [content]);
  const onClick = (): void => {
    if (!overlay && listensTo?.includes("screen_tap")) link.send({ action: "screen_tap" });
  };
  return (
    <Link.Provider value={link}>
      <Readings.Provider value={readings}>
        <div class="ts-body" onClick={onClick}>
          <div class="ts-layer" inert={overlay !== null}>
            <Scroller content={content}>
              {title.length > MOST_TITLE_CHARACTERS && <h1 class="ts-text ts-heading">{title}</h1>}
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

/** The keyboard or the list for an input, as the robot has that now. */
function overlayOf({ body }: ScreenState, widgetId: string | null): JSX.Element | null {
  const input = allWidgets(body).filter(isInput).find(({ id }) => id === widgetId);
  if (input?.widget === "Dropdown") return <OptionList {...input} />;
  return input?.widget === "TextInput" ? <TextEditor {...input} question={questionOf(body, input)} /> : null;
}
