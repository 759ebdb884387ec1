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
export type { HostMenu, MenuEntry, MenuOverrides } from "./desktop/host_menu.ts";
export type { OpenOptions } from "./desktop/navigation.ts";
export { iconUrl, imageUrl } from "./desktop/pictures.ts";
export type { BannerOptions, Root } from "./desktop/root.ts";
export { useTab } from "./desktop/screen_view.tsx";
export { onBroadcast, openActiveScreenDocs, sendNotification, showBanner } from "./desktop/services.ts";
export { SubRoot, type SubRootOptions } from "./desktop/sub_root.tsx";
export type { Tab } from "./desktop/tab.ts";
export type { TabManager } from "./desktop/tab_manager.ts";
export * from "./widgets/mod.ts";
