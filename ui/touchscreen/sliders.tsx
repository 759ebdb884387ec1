import type { JSX } from "preact";
import { useContext, useRef } from "preact/hooks";
import { shortNumber } from "../../robot/runtime/screens/typing.ts";
import type { WidgetFields } from "../../robot/io/widget_data.ts";
import { Link } from "./context.ts";
import { Icon } from "./display.tsx";
import { useOwnValue } from "./own_value.ts";

/** The dial is open at the bottom. */
const DIAL_DEG = 270;
/** Within this share of the dial's width from its middle, a finger has no clear direction. */
const HUB_SHARE = 0.12;

/** A round step that hits these values, of which a range has about a hundred, or more. */
function stepFor(range: number, values: number[]): number {
  const usual = range >= 10 ? 1 : 10 ** Math.floor(Math.log10(range / 50));
  const hits = (step: number): boolean =>
    values.every((value) => Math.abs(value / step - Math.round(value / step)) < 1e-6);
  return [usual, usual / 10, usual / 100].find(hits) ?? usual;
}

/** The value under the finger, shown at once and sent on. */
function useSlider({ id, min, max, value }: WidgetFields["CircularSlider"]) {
  const { send } = useContext(Link);
  const [shown, setOwn] = useOwnValue(value);
  // A step never grows again, or 2.9 would go on to 3 and then to 4.
  const finest = useRef(Infinity);
  const step = finest.current = Math.min(finest.current, stepFor(max - min, [min, max, value]));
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
  // Counted on past the ends, so that a finger that crosses the gap does not throw the value to the other end.
  const draggedDeg = useRef<number | undefined>(undefined);
  const follow = (event: PointerEvent): void => {
    const dial = event.currentTarget as Element;
    if (event.type === "pointerdown") {
      dial.setPointerCapture(event.pointerId);
      draggedDeg.current = undefined;
    }
    const { x, y, width, height } = dial.getBoundingClientRect();
    const [right, up] = [event.clientX - x - width / 2, y + height / 2 - event.clientY];
    if (!dial.hasPointerCapture(event.pointerId) || Math.hypot(right, up) < HUB_SHARE * width) return;
    const fromTopDeg = Math.atan2(right, up) * 180 / Math.PI;
    // A drag that begins in the gap belongs to the end that the knob is nearer to.
    const lastDeg = draggedDeg.current ??
      (Math.abs(fromTopDeg) > DIAL_DEG / 2 + 15 ? (share - 0.5) * DIAL_DEG : fromTopDeg);
    draggedDeg.current = fromTopDeg + 360 * Math.round((lastDeg - fromTopDeg) / 360);
    move(min + (max - min) * (0.5 + draggedDeg.current / DIAL_DEG));
  };
  const text = shortNumber(shown);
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
    <div class="ts-dial">
      <svg
        viewBox="-100 -100 200 200"
        role="slider"
        aria-label={label || id}
        aria-valuemin={min}
        aria-valuemax={max}
        aria-valuenow={shown}
        onPointerDown={follow}
        onPointerMove={follow}
        // Otherwise a quick drag counts as a fling, and the next tap only ends that.
        onTouchStart={(event) => event.preventDefault()}
      >
        {arc(1, "var(--line)")}
        {arc(share, "var(--blue)")}
        <circle cx="76" r="22" fill="#fff" transform={`rotate(${135 + share * DIAL_DEG})`} />
        <text y="13" font-size={Math.min(38, 180 / text.length)} font-weight="700">{text}</text>
      </svg>
      {label && <p class="ts-text ts-small">{label}</p>}
    </div>
  );
}
