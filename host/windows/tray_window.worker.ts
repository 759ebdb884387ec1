// The hidden window that a tray icon reports to. It has a thread of its own, since an open menu blocks that thread.
import { wide } from "./text.ts";
import { ICON_MESSAGE, MENU_MESSAGE, type TrayEvent } from "./tray_icon.ts";

const LEFT_BUTTON_UP = 0x202;
const RIGHT_BUTTON_UP = 0x205;
const DESTROYED = 0x2;
const RIGHT_BUTTON_AND_RETURN_CHOICE = 0x102;
const MESSAGE_PARAMETERS = ["u64", "u32", "u64", "u64"] as const;

const { symbols: user } = Deno.dlopen("user32.dll", {
  RegisterClassW: { parameters: ["buffer"], result: "u16" },
  RegisterWindowMessageW: { parameters: ["buffer"], result: "u32" },
  CreateWindowExW: {
    parameters: ["u32", "buffer", "buffer", "u32", "i32", "i32", "i32", "i32", "u64", "u64", "u64", "u64"],
    result: "u64",
  },
  DefWindowProcW: { parameters: MESSAGE_PARAMETERS, result: "i64" },
  PostMessageW: { parameters: MESSAGE_PARAMETERS, result: "i32" },
  PostQuitMessage: { parameters: ["i32"], result: "void" },
  GetMessageW: { parameters: ["buffer", "u64", "u32", "u32"], result: "i32" },
  DispatchMessageW: { parameters: ["buffer"], result: "i64" },
  GetCursorPos: { parameters: ["buffer"], result: "i32" },
  SetForegroundWindow: { parameters: ["u64"], result: "i32" },
  TrackPopupMenu: { parameters: ["u64", "u32", "i32", "i32", "i32", "u64", "u64"], result: "i32" },
  DestroyMenu: { parameters: ["u64"], result: "i32" },
});

const tell = (event: TrayEvent): void => self.postMessage(event);
const taskbarRestarted = user.RegisterWindowMessageW(wide("TaskbarCreated"));

function showMenu(window: bigint, menu: bigint): void {
  const point = new Int32Array(2);
  user.GetCursorPos(point);
  // Without these two calls around it, the menu stays open when the user clicks elsewhere.
  user.SetForegroundWindow(window);
  const id = user.TrackPopupMenu(menu, RIGHT_BUTTON_AND_RETURN_CHOICE, point[0], point[1], 0, window, 0n);
  user.PostMessageW(window, 0, 0n, 0n);
  user.DestroyMenu(menu);
  if (id > 0) tell({ kind: "chosen", index: id - 1 });
}

const procedure = new Deno.UnsafeCallback(
  { parameters: MESSAGE_PARAMETERS, result: "i64" },
  (window, message, first, second) => {
    if (message === ICON_MESSAGE && Number(second) === LEFT_BUTTON_UP) tell({ kind: "clicked" });
    else if (message === ICON_MESSAGE && Number(second) === RIGHT_BUTTON_UP) tell({ kind: "menuWanted" });
    else if (message === MENU_MESSAGE) showMenu(window, first);
    else if (message === taskbarRestarted) tell({ kind: "taskbarRestarted" });
    else if (message === DESTROYED) user.PostQuitMessage(0);
    return user.DefWindowProcW(window, message, first, second);
  },
);

const className = wide(`denkit-tray-${crypto.randomUUID()}`);
// WNDCLASSW, of which only the procedure and the name are set.
const windowClass = new BigUint64Array(9);
windowClass[1] = Deno.UnsafePointer.value(procedure.pointer);
windowClass[8] = Deno.UnsafePointer.value(Deno.UnsafePointer.of(className));
user.RegisterClassW(windowClass);
tell({ kind: "ready", window: user.CreateWindowExW(0, className, className, 0, 0, 0, 0, 0, 0n, 0n, 0n, 0n) });

const message = new Uint8Array(64);
while (user.GetMessageW(message, 0n, 0, 0) > 0) user.DispatchMessageW(message);
self.close();
