// Runs once, before the first screen opens.
import { host } from "vis";
import { exportOrders } from "../modules/store.ts";

host.defaultMenuSetup = (menubar) => {
  menubar.buildSharedMenu({
    Orders: [
      { label: "New order", shortcut: "Alt+N", command: () => host.open("Orders", { args: ["--new"] }) },
      // The Orders screen switches this on while it has the focus.
      { label: "Save", shortcut: "Ctrl+S", state: "disabled" },
      { separator: true },
      { label: "Export as CSV…", command: exportOrders },
    ],
  });
};
