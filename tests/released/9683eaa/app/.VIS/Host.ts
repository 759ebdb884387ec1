// Runs once, before the first screen opens.
import { host } from "vis";

// Called for each new window. Add the menus that all screens share, for example:
//   menubar.buildSharedMenu({ File: [{ label: "Save", shortcut: "Ctrl+S", state: "disabled" }] });
host.defaultMenuSetup = (_menubar) => {};
