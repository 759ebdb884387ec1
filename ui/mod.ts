// The module "vis" as screens see it.
export { ArgHandler } from "./desktop/arg_handler.ts";
export {
  type FileDialogOptions,
  openFileDialog,
  openFolderDialog,
  saveFileDialog,
} from "./desktop/file_dialog.tsx";
export { type GeometryOptions, WindowGeometry } from "./desktop/geometry.ts";
export { type Host, host } from "./desktop/host.ts";
export { type HostMenu, type MenuEntry, type MenuOverrides } from "./desktop/host_menu.ts";
export { type OpenOptions } from "./desktop/navigation.ts";
export { iconUrl, imageUrl } from "./desktop/pictures.ts";
export { type PdfOptions } from "./desktop/printing.ts";
export { type BannerOptions, type Root } from "./desktop/root.ts";
export { useTab } from "./desktop/screen_view.tsx";
export { onBroadcast, openActiveScreenDocs, sendNotification, showBanner } from "./desktop/services.ts";
export { SubRoot, type SubRootOptions } from "./desktop/sub_root.tsx";
export { type Tab } from "./desktop/tab.ts";
export { type TabManager } from "./desktop/tab_manager.ts";
export { AutocompleteEntry, type AutocompleteEntryProps } from "./widgets/autocomplete_entry.tsx";
export { CollapsibleFrame, type CollapsibleFrameHandle } from "./widgets/collapsible_frame.tsx";
export { confirm, confirmDiscard, type DiscardChoice } from "./widgets/confirm.tsx";
export { DateEntry, type DateEntryHandle, type DateEntryProps } from "./widgets/date_entry.tsx";
export { formatDate, parseDate } from "./widgets/dates.ts";
export { checkFields, type FieldScope, hasUnreadText } from "./widgets/fields.ts";
export { fUtil } from "./widgets/fonts.ts";
export { Cell, LayoutFrame, type LayoutFrameProps, ScrollableFrame, useLayout } from "./widgets/frames.tsx";
export { type GridColumn } from "./widgets/grid/columns.ts";
export { type CsvOptions, saveCsv, type SaveCsvOptions, toCsv } from "./widgets/grid/csv.ts";
export { DataGrid, type DataGridHandle, type DataGridProps } from "./widgets/grid/data_grid.tsx";
export { VIMG } from "./widgets/image.tsx";
export { type LauncherEntry, MenuItem, MenuWindow, ScrollMenu, VISMenu } from "./widgets/launcher_menu.tsx";
export { type CellOptions, Layout, SizeError } from "./widgets/layout.ts";
export { NumberEntry, type NumberEntryProps } from "./widgets/number_entry.tsx";
export { QuestionWindow, WarningWindow } from "./widgets/question_window.tsx";
export { TextEntry, type TextEntryProps } from "./widgets/text_entry.tsx";
export { Tooltip } from "./widgets/tooltip.tsx";
