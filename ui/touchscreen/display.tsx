import type { JSX } from "preact";
import { shortNumber } from "../../robot/runtime/screens/typing.ts";
import type { WidgetFields } from "../../robot/io/widget_data.ts";
import { cssColor, inkOn } from "./colors.ts";

export function Icon(
  { name, size = 24, color = null }: { name: string; size?: number; color?: string | null },
): JSX.Element {
  const maskImage = `url("/touchscreen/icons/${name.replace(/\W/g, "_") || "_"}")`;
  return (
    <span
      class="ts-icon"
      aria-hidden="true"
      style={{ maskImage, WebkitMaskImage: maskImage, fontSize: `${size}px`, color: cssColor(color) }}
    />
  );
}

export function Text({ text, size, color, bold, muted, align }: WidgetFields["Text"]): JSX.Element {
  const style = {
    color: cssColor(color, muted ? "grey" : undefined),
    fontWeight: bold ? 700 : undefined,
    textAlign: align,
  };
  return <p class={`ts-text ts-${size}`} style={style}>{text}</p>;
}

export function Spacer({ height, width }: WidgetFields["Spacer"]): JSX.Element {
  // In a row, a spacer without a width is as wide as it would be high.
  return <div class="ts-spacer" style={{ "--height": `${height}px`, "--width": `${width || height}px` }} />;
}

export function Divider({ thickness, color }: WidgetFields["Divider"]): JSX.Element {
  return <hr class="ts-divider" style={{ height: `${thickness}px`, background: cssColor(color) }} />;
}

export function StatusBadge({ text, color, glow }: WidgetFields["StatusBadge"]): JSX.Element {
  const fill = cssColor(color, "grey")!;
  return (
    <span
      class="ts-badge"
      style={{ background: fill, color: inkOn(fill), boxShadow: glow ? `0 0 22px ${fill}` : undefined }}
    >
      {text}
    </span>
  );
}

export function StatusIcon({ icon, color, animated }: WidgetFields["StatusIcon"]): JSX.Element {
  return (
    <span class={`ts-status-icon ${animated ? "ts-pulse" : ""}`} style={{ color: cssColor(color, "green") }}>
      <Icon name={icon} size={56} />
    </span>
  );
}

export function HintBox({ text, icon, style }: WidgetFields["HintBox"]): JSX.Element {
  return (
    <div class={`ts-hint ts-${style}`}>
      {icon && <Icon name={icon} size={32} />}
      <span>{text}</span>
    </div>
  );
}

export function DistanceBadge({ value, unit, color }: WidgetFields["DistanceBadge"]): JSX.Element {
  return (
    <span class="ts-distance" style={{ color: cssColor(color, "blue") }}>
      {shortNumber(Number(value.toFixed(2)))} <small>{unit}</small>
    </span>
  );
}

export function ResultsTable({ rows }: WidgetFields["ResultsTable"]): JSX.Element {
  return (
    <table class="ts-table">
      <tbody>
        {rows.map(([label, value, color], index) => (
          <tr key={index}>
            <th scope="row">{label}</th>
            <td style={{ color: cssColor(color) }}>{value}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ProgressBar({ percent }: WidgetFields["ProgressBar"]): JSX.Element {
  return (
    <div class="ts-progress" role="progressbar" aria-valuenow={Math.round(percent)}>
      <div class="ts-track">
        <div style={{ width: `${percent}%` }} />
      </div>
      <b>{Math.round(percent)}%</b>
    </div>
  );
}
