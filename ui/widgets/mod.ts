export { AutocompleteEntry, type AutocompleteEntryProps } from "./autocomplete_entry.tsx";
export { CollapsibleFrame, type CollapsibleFrameHandle } from "./collapsible_frame.tsx";
export { DateEntry, type DateEntryHandle, type DateEntryProps } from "./date_entry.tsx";
export { formatDate, parseDate } from "./dates.ts";
export { fUtil } from "./fonts.ts";
export { Cell, LayoutFrame, type LayoutFrameProps, ScrollableFrame, useLayout } from "./frames.tsx";
export { type CellOptions, Layout, SizeError } from "./layout.ts";
export { Tooltip } from "./tooltip.tsx";
