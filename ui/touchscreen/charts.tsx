import type { JSX } from "preact";
import { useContext, useRef } from "preact/hooks";
import type { ScreenState } from "../../robot/io/screen_protocol.ts";
import { shortNumber } from "../../robot/runtime/screens/typing.ts";
import type { Threshold, WidgetFields } from "../../robot/io/widget_data.ts";
import { cssColor } from "./colors.ts";
import { PastReadings, Readings } from "./context.ts";

const FULL_READING = 4095;

function readingOf(
  { analog, digitalBits }: NonNullable<ScreenState["readings"]>,
  { port, sensorType }: WidgetFields["SensorValue"],
): number {
  return sensorType === "analog" ? analog[port] : digitalBits >> port & 1;
}

export function SensorValue(sensor: WidgetFields["SensorValue"]): JSX.Element {
  const readings = useContext(Readings);
  return (
    <div class="ts-reading">
      <output aria-live="off">{readings ? readingOf(readings, sensor) : "–"}</output>
      <small>{sensor.sensorType} {sensor.port}</small>
    </div>
  );
}

interface PlotProps {
  values: number[];
  /** How many values the width stands for. They end at its right edge. */
  slots: number;
  range: [low: number, high: number];
  thresholds: Threshold[];
  caption?: string;
  height?: number;
}

function Plot({ values, slots, range: [low, high], thresholds, caption, height }: PlotProps): JSX.Element {
  const fromTop = (value: number): number => 92 - 86 * (value - low) / (high - low || 1);
  const first = slots - values.length;
  const points = values.map((value, index) => `${first + index},${fromTop(value).toFixed(1)}`).join(" ");
  return (
    <div
      class="ts-plot"
      role="img"
      aria-label={caption ?? "Chart"}
      style={{ flexBasis: height && `${height}px` }}
    >
      <div class="ts-legend">
        {thresholds.map(({ value, label, color }, index) => (
          <span key={index} style={{ color: cssColor(color, "amber") }}>{label} {shortNumber(value)}</span>
        ))}
        {caption && <b>{caption}</b>}
      </div>
      <div class="ts-curves">
        {thresholds.map(({ value, color }, index) => (
          <hr key={index} style={{ top: `${fromTop(value)}%`, color: cssColor(color, "amber") }} />
        ))}
        <svg viewBox={`0 0 ${Math.max(1, slots - 1)} 100`} preserveAspectRatio="none">
          <polyline points={points} />
        </svg>
      </div>
    </div>
  );
}

export function SensorGraph(graph: WidgetFields["SensorGraph"]): JSX.Element {
  const { port, sensorType, maxPoints, thresholds } = graph;
  const readings = useContext(Readings);
  const past = useContext(PastReadings);
  const history = useRef({ sample: -1, sensor: "", values: [] as number[] }).current;
  const sensor = `${sensorType} ${port}`;
  if (sensor !== history.sensor) Object.assign(history, { sensor, values: [] });
  if (past) {
    history.values = past.slice(-maxPoints).map((each) => readingOf(each, graph));
  } else if (readings && readings.sample !== history.sample) {
    history.sample = readings.sample;
    history.values = [...history.values, readingOf(readings, graph)].slice(-maxPoints);
  }
  const caption = `${sensor}: ${history.values.at(-1) ?? "–"}`;
  return (
    <Plot
      values={history.values}
      slots={maxPoints}
      range={[0, sensorType === "analog" ? FULL_READING : 1]}
      thresholds={thresholds}
      caption={caption}
    />
  );
}

export function CalibrationChart(
  { samples, thresholds, height }: WidgetFields["CalibrationChart"],
): JSX.Element {
  const all = [...samples, ...thresholds.map(({ value }) => value)];
  return (
    <Plot
      values={samples}
      slots={samples.length}
      range={[Math.min(0, ...all), Math.max(...all)]}
      thresholds={thresholds}
      height={height}
    />
  );
}
