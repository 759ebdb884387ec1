import type { JSX } from "preact";
import type { Alignment, Widget, WidgetFields, WidgetName } from "../../robot/io/widget_data.ts";
import * as charts from "./charts.tsx";
import { cssColor, inkOn } from "./colors.ts";
import * as display from "./display.tsx";
import * as drawings from "./drawings.tsx";
import * as inputs from "./inputs.tsx";
import * as sliders from "./sliders.tsx";

const FLEX_ALIGN: Record<Alignment, string> = {
  start: "flex-start",
  center: "center",
  end: "flex-end",
  stretch: "stretch",
  space_between: "space-between",
  space_around: "space-around",
};

// A button keeps its element when its neighbours come and go, so a tap under way cannot land on another.
function views(widgets: Widget[]): JSX.Element[] {
  return widgets.map((widget, index) => (
    <WidgetView key={"id" in widget ? `id ${widget.id}` : index} widget={widget} />
  ));
}

const VIEWS: { [Name in WidgetName]: (fields: WidgetFields[Name]) => JSX.Element } = {
  ...display,
  ...inputs,
  ...sliders,
  ...charts,
  ...drawings,
  Row: ({ children, align, spacing }) => (
    <div class="ts-row" style={{ gap: `${spacing}px`, justifyContent: FLEX_ALIGN[align] }}>
      {views(children)}
    </div>
  ),
  Column: ({ children, align, spacing }) => {
    const style = {
      gap: `${spacing}px`,
      [align.startsWith("space") ? "justifyContent" : "alignItems"]: FLEX_ALIGN[align],
    };
    return <div class="ts-column" style={style}>{views(children)}</div>;
  },
  Center: ({ children }) => <div class="ts-center">{views(children)}</div>,
  Card: ({ children, title, padding }) => (
    <section class="ts-column ts-card" style={{ padding: `${padding}px` }}>
      {title && <h2>{title}</h2>}
      {views(children)}
    </section>
  ),
  Container: ({ children, bgColor, padding }) => {
    const background = cssColor(bgColor);
    const style = { background, color: background && inkOn(background), padding: `${padding}px` };
    return <div class="ts-column ts-container" style={style}>{views(children)}</div>;
  },
  Split: ({ left, right, ratio }) => (
    <div class="ts-split">
      <div class="ts-column" style={{ flexGrow: ratio[0] * 100 }}>{views(left)}</div>
      <div class="ts-column" style={{ flexGrow: ratio[1] * 100 }}>{views(right)}</div>
    </div>
  ),
  Expanded: ({ child, flex }) => <div class="ts-expanded" style={{ flexGrow: flex }}>{views([child])}</div>,
};

export function WidgetView({ widget }: { widget: Widget }): JSX.Element {
  if (!Object.hasOwn(VIEWS, widget.widget)) {
    return <p class="ts-text ts-complaint">Unknown widget {widget.widget}</p>;
  }
  const View = VIEWS[widget.widget] as (fields: Widget) => JSX.Element;
  return <View {...widget} />;
}
