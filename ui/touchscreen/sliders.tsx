import type { JSX } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import { shortNumber } from "../../robot/runtime/screens/typing.ts";
import type { WidgetFields } from "../../robot/io/widget_data.ts";
import { Link } from "./context.ts";
import { Icon } from "./display.tsx";

/** After the last move, the robot's value takes over again, which a handler may have changed. */
const OWN_VALUE_MS = 400;
/** The dial is open at the bottom. */
const DIAL_DEG = 270;

/** The value under the finger, shown at once and sent on. A range has about a hundred round steps, or more. */
function useSlider({ id, min, max, value }: WidgetFields["CircularSlider"]) {
  const { send } = useContext(Link);
  const [own, setOwn] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => setOwn(undefined), OWN_VALUE_MS);
    return () => clearTimeout(timer);
  }, [own]);
  const step = max - min >= 10 ? 1 : 10 ** Math.floor(Math.log10((max - min) / 50));
  const shown = own ?? value;
  const move = (to: number): void => {
    const value = Math.min(max, Math.max(min, Number((Math.round(to / step) * step).toPrecision(12))));
    if (value === shown) return;
    setOwn(value);
    send({ action: "slider", widgetId: id, value });
  };
  return { shown, share: (shown - min) / (max - min), step, move };
}

export function Slider(slider: WidgetFields["Slider"]): JSX.Element {
  const { id, min, max, label, showValue } = slider;
  const { shown, share, step, move } = useSlider(slider);
  const nudge = (name: string, icon: string, by: number) => (
    <button
      type="button"
      class="ts-key"
      aria-label={name}
      onClick={() => move(shown + by)}
    >
      <Icon name={icon} size={32} />
    </button>
  );
  return (
    <div class="ts-slider">
      <span>{label}</span>
      <b>{showValue && shortNumber(shown)}</b>
      <div>
        {nudge("Less", "remove", -step)}
        <input
          type="range"
          aria-label={label || id}
          min={min}
          max={max}
          step="any"
          value={shown}
          style={{ "--share": share }}
          onInput={({ currentTarget }) => move(currentTarget.valueAsNumber)}
        />
        {nudge("More", "add", step)}
      </div>
    </div>
  );
}

export function CircularSlider(slider: WidgetFields["CircularSlider"]): JSX.Element {
  const { id, min, max, label } = slider;
  const { shown, share, move } = useSlider(slider);
  const follow = (event: PointerEvent): void => {
    const dial = event.currentTarget as Element;
    if (event.type === "pointerdown") dial.setPointerCapture(event.pointerId);
    if (!dial.hasPointerCapture(event.pointerId)) return;
    const { x, y, width, height } = dial.getBoundingClientRect();
    const fromTopDeg = Math.atan2(event.clientX - x - width / 2, y + height / 2 - event.clientY) * 180 /
      Math.PI;
    move(min + (max - min) * (0.5 + fromTopDeg / DIAL_DEG));
  };
  const arc = (share: number, color: string) => (
    <circle
      r="76"
      pathLength="360"
      fill="none"
      stroke={color}
      stroke-width="16"
      stroke-linecap="round"
      stroke-dasharray={`${share * DIAL_DEG} 360`}
      transform="rotate(135)"
    />
  );
  return (
    <svg
      class="ts-dial"
      viewBox="-100 -100 200 200"
      role="slider"
      aria-label={label || id}
      aria-valuemin={min}
      aria-valuemax={max}
      aria-valuenow={shown}
      onPointerDown={follow}
      onPointerMove={follow}
    >
      {arc(1, "var(--line)")}
      {arc(share, "var(--blue)")}
      <circle cx="76" r="22" fill="#fff" transform={`rotate(${135 + share * DIAL_DEG})`} />
      <text y="13" font-size="38" font-weight="700">{shortNumber(shown)}</text>
      <text y="88" font-size="20">{label}</text>
    </svg>
  );
}
