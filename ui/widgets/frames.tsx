import { type Context, createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import { classes, type ContainerProps } from "./box.ts";
import { type CellOptions, Layout, type PixelLimits } from "./layout.ts";

export interface LayoutFrameProps extends ContainerProps {
  /** A layout of your own, in place of the other properties. */
  layout?: Layout;
  rows?: readonly number[];
  columns?: readonly number[];
  rowMin?: PixelLimits;
  rowMax?: PixelLimits;
  colMin?: PixelLimits;
  colMax?: PixelLimits;
}

/** @internal */
export const LayoutContext: Context<Layout | undefined> = createContext<Layout | undefined>(undefined);

/**
 * A box that fills its parent, and divides itself among its `Cell`s.
 *
 * @example
 * ```tsx
 * <LayoutFrame columns={[0.25, 0.75]} colMin={[150, null]}><Cell column={1}>Body</Cell></LayoutFrame>;
 * ```
 */
export function LayoutFrame(props: LayoutFrameProps): VNode {
  const { layout, rows = [1], columns = [1], rowMin, rowMax, colMin, colMax, children, ...box } = props;
  const current = layout ?? new Layout()
    .rowSize(rows, { minsize: rowMin, maxsize: rowMax })
    .colSize(columns, { minsize: colMin, maxsize: colMax });
  return (
    <div {...box} class={classes("vis-layout-frame", box.class)}>
      <LayoutContext.Provider value={current}>{children}</LayoutContext.Provider>
    </div>
  );
}

/** The layout of the nearest `LayoutFrame` around the calling component, or else its popup's or screen's. */
export function useLayout(): Layout {
  const layout = useContext(LayoutContext);
  if (!layout) throw new Error("A Cell, or a call of useLayout(), needs a LayoutFrame around it");
  return layout;
}

export interface CellProps extends ContainerProps, CellOptions {
  row?: number;
  column?: number;
}

/** A cell of the nearest `LayoutFrame`, within its minimum and maximum sizes. */
export function Cell({ row = 0, column = 0, rowspan, columnspan, padding, ...box }: CellProps): VNode {
  const place = useLayout().limitedCell(row, column, { rowspan, columnspan, padding });
  return <div {...box} class={classes("vis-cell", box.class)} style={{ ...place, ...box.style }} />;
}

export interface ScrollableFrameProps extends ContainerProps {
  /** Names the region for screen readers. */
  label?: string;
}

/** A box that fills its parent and scrolls vertically, by wheel or keyboard. */
export function ScrollableFrame({ label, ...box }: ScrollableFrameProps): VNode {
  const className = classes("vis-scrollable", box.class);
  return <div {...box} class={className} role="region" aria-label={label} tabIndex={0} />;
}
