import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { shortNumber } from "../../robot/runtime/screens/typing.ts";
import type { WidgetFields } from "../../robot/io/widget_data.ts";
import { cssColor } from "./colors.ts";
import { Readings } from "./context.ts";

const ARROW_DEG = { right: 0, down: 90, left: 180, up: 270 };
const TAPE_MARKS = 40;

export function LightBulb({ isOn }: WidgetFields["LightBulb"]): JSX.Element {
  return (
    <svg
      class="ts-drawing"
      width="130"
      height="130"
      viewBox="-65 -62 130 130"
      role="img"
      aria-label={`Lamp ${isOn ? "on" : "off"}`}
    >
      {isOn && (
        <g class="ts-blink" stroke="#ffd84d" stroke-width="5" stroke-linecap="round">
          {[-120, -80, -40, 0, 40, 80, 120].map((deg) => (
            <path key={deg} d="M0-45v-12" transform={`rotate(${deg})`} />
          ))}
        </g>
      )}
      <path
        d="M-15 42c0-16-19-20-19-42a34 34 0 1 1 68 0c0 22-19 26-19 42z"
        fill={isOn ? "#ffd84d" : "#273345"}
        stroke={isOn ? "#fff3bd" : "#8b9bb0"}
        stroke-width="3"
      />
      <path
        d="M-6 41V18l-8-14 9 4 5-7 5 7 9-4-8 14v23"
        fill="none"
        stroke={isOn ? "#b45309" : "#8b9bb0"}
        stroke-width="2.5"
        stroke-linejoin="round"
      />
      <path d="M-13 49h26M-11 57h22M-4 64h8" stroke="#aab6c5" stroke-width="6" stroke-linecap="round" />
    </svg>
  );
}

function Wheel({ x, moving }: { x: number; moving: boolean }): JSX.Element {
  return (
    <g transform={`translate(${x} 72)`}>
      <circle r="16" fill="#0e141d" stroke="#dbe4ef" stroke-width="4" />
      <path
        class={moving ? "ts-spin" : ""}
        d="M-11 0h22M0-11v22"
        stroke="#ffc53d"
        stroke-width="4"
        stroke-linecap="round"
      />
    </g>
  );
}

/** A robot from its side, facing right, in a box of 120 by 90. */
function RobotShape({ moving }: { moving: boolean }): JSX.Element {
  return (
    <>
      <path d="M34 16V5" stroke="#aab6c5" stroke-width="3" />
      <circle cx="34" cy="5" r="4" fill="#ff6b6b" />
      <rect x="22" y="14" width="54" height="30" rx="5" fill="#dbe4ef" />
      <rect x="28" y="19" width="42" height="18" rx="3" fill="#0e141d" />
      <path d="M44 25v6M58 25v6" stroke="#4ade80" stroke-width="5" stroke-linecap="round" />
      <path
        d="M88 44l10-20 12 3m6-8-6 8 6 9"
        fill="none"
        stroke="#aab6c5"
        stroke-width="5"
        stroke-linecap="round"
        stroke-linejoin="round"
      />
      <rect x="6" y="42" width="104" height="28" rx="8" fill="#2f8cf0" />
      <Wheel x={30} moving={moving} />
      <Wheel x={86} moving={moving} />
    </>
  );
}

export function AnimatedRobot({ moving, size }: WidgetFields["AnimatedRobot"]): JSX.Element {
  return (
    <svg
      class="ts-drawing"
      width={size}
      height={size * 0.76}
      viewBox="0 0 120 91"
      role="img"
      aria-label={moving ? "Moving robot" : "Robot"}
    >
      <RobotShape moving={moving} />
    </svg>
  );
}

export function RobotDrivingAnimation(
  { targetDistance }: WidgetFields["RobotDrivingAnimation"],
): JSX.Element {
  const drivenCm = useContext(Readings)?.drivenCm ?? 0;
  const share = Math.min(1, drivenCm / (Math.abs(targetDistance) || 1));
  return (
    <svg class="ts-drawing ts-wide-drawing" viewBox="0 0 640 190" role="img" aria-label="The robot drives">
      <path d="M10 124h620" stroke="var(--line)" stroke-width="6" stroke-linecap="round" />
      <path d={`M10 124h${110 + share * 470}`} stroke="var(--blue)" stroke-width="6" stroke-linecap="round" />
      <path d="M596 121V30" stroke="#dbe4ef" stroke-width="4" />
      <path d="M598 30l36 14-36 14z" fill="#4ade80" />
      <g transform={`translate(${4 + share * 470} 31)`}>
        <RobotShape moving={share < 1} />
      </g>
      <text x="320" y="178" font-size="38" font-weight="700">
        {drivenCm.toFixed(0)} of {shortNumber(targetDistance)} cm
      </text>
    </svg>
  );
}

export function MeasuringTape({ distance }: WidgetFields["MeasuringTape"]): JSX.Element {
  const marks = Array.from(
    { length: TAPE_MARKS },
    (_, mark) => `M${16 + mark * 13} 54v${mark % 5 ? 10 : 20}`,
  );
  return (
    <svg
      class="ts-drawing ts-wide-drawing"
      viewBox="0 0 640 104"
      role="img"
      aria-label={`Tape of ${distance} cm`}
    >
      <g class="ts-draw-out">
        <rect x="12" y="54" width="540" height="38" fill="#ffd84d" />
        <path d={marks.join("")} stroke="#0e141d" stroke-width="2" />
        <path d="M12 50v50" stroke="#dbe4ef" stroke-width="6" stroke-linecap="round" />
      </g>
      <path d="M536 98V48a44 44 0 0 1 44-44h8a44 44 0 0 1 44 44v42a8 8 0 0 1-8 8z" fill="#2f8cf0" />
      <circle cx="584" cy="50" r="24" fill="#0e141d" stroke="#dbe4ef" stroke-width="4" />
      <text x="274" y="38" font-size="36" font-weight="700">{shortNumber(distance)} cm</text>
    </svg>
  );
}

export function ProgressSpinner({ size, color }: WidgetFields["ProgressSpinner"]): JSX.Element {
  const style = { fontSize: `${size}px`, color: cssColor(color, "blue") };
  return <span class="ts-spinner ts-spin" role="img" aria-label="Working" style={style} />;
}

export function PulsingArrow({ direction }: WidgetFields["PulsingArrow"]): JSX.Element {
  return (
    <svg
      class="ts-drawing"
      width="88"
      height="88"
      viewBox="-44 -44 88 88"
      role="img"
      aria-label={`Arrow ${direction}`}
    >
      <g transform={`rotate(${ARROW_DEG[direction]})`}>
        <path
          class="ts-beckon"
          d="M-32-9h32v-17l28 26-28 26v-17h-32z"
          fill="#ffc53d"
          stroke="#ffc53d"
          stroke-width="4"
          stroke-linejoin="round"
        />
      </g>
    </svg>
  );
}
