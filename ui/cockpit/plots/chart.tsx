import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import type { Series, Trace } from "../../../robot/record/trace/trace.ts";
import { IconButton, observeSize, scrubHandlers, TimeCursor } from "../controls.tsx";
import { formatNumber, secondsAt, textTick, tickIn, view } from "../playback.ts";
import { pinnedTrace, trace } from "../run.ts";

/** They stand out on both the light and the dark theme, as a canvas cannot follow the theme. */
const COLOURS = ["#1e90e0", "#f07818", "#22a866", "#d94a9c", "#8b6cf0", "#c9a400", "#14aab8", "#e5484d"];
const AXIS_COLOUR = "#848d9e";
const GRID_COLOUR = "#848d9e2e";
/** The scrubber lies over exactly what these leave. */
const MARGINS_PX = { left: 48, right: 10, top: 6, bottom: 22 };

interface ChartProps {
  run: Trace;
  /** All of one unit. */
  series: Series[];
  onRemove(name: string): void;
}

export function Chart({ run, series, onRemove }: ChartProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const names = series.map(({ name }) => name).join();
  const [min, max] = view.value;
  const pinned = pinnedTrace.value;

  useLayoutEffect(() => {
    const element = box.current!;
    const chart = plot.current = new uPlot(
      optionsFor(series),
      [[], ...[...series, ...series].map(() => [])],
      element,
    );
    const stopObserving = observeSize(element, () => {
      const { clientWidth: width, clientHeight: height } = element;
      if (width > 0 && height > 0) chart.setSize({ width, height });
    });
    return () => {
      stopObserving();
      chart.destroy();
    };
  }, [names]);
  useLayoutEffect(() => {
    const times = run.timeS.map((_, tick) => secondsAt(run, tick));
    const compared = series.map(({ name }) => pinned ? valuesAt(times, pinned, name) : []);
    plot.current!.setData([times, ...series.map(withGaps), ...compared], false);
    compared.forEach((values, index) =>
      plot.current!.series[1 + series.length + index].show = values.length > 0
    );
  }, [run, pinned, names]);
  useLayoutEffect(() => plot.current!.setScale("x", { min, max }), [run, pinned, names, min, max]);

  const { left, right, top, bottom } = MARGINS_PX;
  return (
    <figure class="chart">
      <Legend series={series} onRemove={onRemove} />
      <div class="chart-body">
        <div ref={box} class="chart-canvas" />
        <div
          class="chart-scrubber"
          style={{ inset: `${top}px ${right}px ${bottom}px ${left}px` }}
          {...scrubHandlers()}
        >
          <TimeCursor />
        </div>
      </div>
    </figure>
  );
}

function Legend({ series, onRemove }: Omit<ChartProps, "run">): VNode {
  return (
    <figcaption>
      {series.map((each, index) => (
        <span key={each.name}>
          <i class="swatch" style={{ borderColor: COLOURS[index % COLOURS.length] }} />
          {each.name} <Value series={each} />
          <IconButton icon="close" label={`Remove ${each.name}`} onClick={() => onRemove(each.name)} />
        </span>
      ))}
    </figcaption>
  );
}

function Value({ series: { name, values, unit } }: { series: Series }): VNode {
  const textOf = (value: number): string =>
    Number.isNaN(value) ? "none" : unit ? `${formatNumber(value, 2)} ${unit}` : `${value}`;
  const pinned = pinnedTrace.value;
  const compared = pinned?.series.find((each) => each.name === name)
    ?.values[tickIn(pinned, secondsAt(trace.value!, textTick.value))];
  return (
    <>
      <b class={unit ? "" : "short"}>{textOf(values[textTick.value])}</b>
      {compared !== undefined && (
        <b class={unit ? "pinned" : "pinned short"} title="In the pinned run">{textOf(compared)}</b>
      )}
    </>
  );
}

/** Another run's signal at these match times, with gaps where that run has none. */
function valuesAt(timesS: Float64Array, other: Trace, name: string): (number | null)[] {
  const values = other.series.find((each) => each.name === name)?.values;
  const [firstS, lastS] = [secondsAt(other, 0), secondsAt(other, other.tickCount - 1)];
  return !values ? [] : Array.from(timesS, (seconds) => {
    const value = seconds < firstS || seconds > lastS ? NaN : values[tickIn(other, seconds)];
    return Number.isNaN(value) ? null : value;
  });
}

/** uPlot only knows null as a gap, which a typed array cannot hold. */
function withGaps({ values }: Series): Float32Array | (number | null)[] {
  return values.includes(NaN) ? Array.from(values, (value) => Number.isNaN(value) ? null : value) : values;
}

function optionsFor(series: Series[]): uPlot.Options {
  const axis: uPlot.Axis = {
    stroke: AXIS_COLOUR,
    font: "11px system-ui, sans-serif",
    grid: { stroke: GRID_COLOUR, width: 1 },
    ticks: { show: false },
    values: (_, splits) => splits.map((value) => Number(value.toPrecision(6))),
  };
  return {
    width: 400,
    height: 100,
    padding: [MARGINS_PX.top, MARGINS_PX.right, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, auto: false } },
    axes: [{ ...axis, size: MARGINS_PX.bottom }, { ...axis, size: MARGINS_PX.left, space: 22 }],
    series: [
      {},
      // The pinned run's follow, and are fainter.
      ...["", "70"].flatMap((opacity) =>
        series.map((_, index) => ({
          stroke: COLOURS[index % COLOURS.length] + opacity,
          width: 1.25,
          points: { show: false },
        }))
      ),
    ],
  };
}
