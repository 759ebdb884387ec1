// The cockpit as a VIS app. Its screens are in ui/cockpit.
import { DENKIT_VERSION } from "../../host/base/version.ts";
import type { Registry, ScreenEntry } from "../../host/project/registry.ts";

/** The file whose functions the screens import. `Cockpit` stands in for it. */
export const SERVER_FILE = "cockpit.server.ts";

const PANELS = {
  Table: "The robot and its path, to scale",
  Editor: "Tape, walls, zones and pieces, to draw and to measure",
  Timeline: "The steps, with play and pause",
  Plots: "Sensors, wheel speeds and control errors",
  Source: "The code of the step that is running",
  Log: "What the run wrote",
  Touchscreen: "The robot's screen, button and start lamp",
  Odds: "How often the run succeeds",
  Runs: "Past runs",
  Compare: "The run on show beside the pinned one",
  Help: "How to use the cockpit",
};

export function cockpitRegistry(title: string): Registry {
  return {
    title,
    screens: Object.entries(PANELS).map(([name, desc]) => screenEntry(name, desc)),
    defaultScreen: null,
    icon: "cockpit",
    installerIcon: "cockpit",
    uninstallerIcon: "cockpit",
    docs: null,
    tabBarPosition: "top",
    maxTabs: null,
    company: null,
    copyright: null,
    version: DENKIT_VERSION,
    distLocation: "",
    hiddenImports: [],
    collectPackages: [],
    updateUrl: null,
    updateKey: null,
    groups: [],
    hostScript: "start.ts",
  };
}

function screenEntry(name: string, desc: string): ScreenEntry {
  const script = `panels/${name.toLowerCase()}.tsx`;
  return {
    name,
    script,
    scriptFile: script,
    release: false,
    icon: null,
    desc,
    version: "",
    current: null,
    tabbed: true,
    // Two sets of plots can stand side by side.
    singleInstance: name !== "Plots",
    docs: null,
    warnMessage: null,
    hostMenubar: true,
    requires: [],
    suggests: [],
  };
}
