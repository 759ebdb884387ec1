import { printWarning, type Problem } from "../../base/errors.ts";
import { TRAY_ICON_PX, type TrayLook, WindowsTrayIcon } from "../../windows/tray_icon.ts";
import { drawIcon } from "../icon_drawing.ts";
import type { TrayIcon, TrayView } from "./tray.ts";

export async function openWindowsTray(view: TrayView, onHidden: () => void): Promise<TrayIcon> {
  const icon = new WindowsTrayIcon(await lookOf(view), onHidden);
  await icon.ready;
  let updates = Promise.resolve();
  return {
    get isShown() {
      return icon.isShown;
    },
    update: (view) => void (updates = updates.then(async () => icon.update(await lookOf(view)))),
    close: () => icon.close(),
  };
}

async function lookOf(view: TrayView): Promise<TrayLook> {
  if (view.iconFile && /\.ico$/i.test(view.iconFile)) return { ...view, picture: view.iconFile };
  const warnings: Problem[] = [];
  const [picture] = await drawIcon(view.iconFile, [TRAY_ICON_PX], warnings);
  warnings.forEach(printWarning);
  return { ...view, picture };
}
