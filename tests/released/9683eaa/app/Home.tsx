// Keep the marker lines: `vis stitch` rewrites the modules and elements blocks.
//#%Default Imports
import type { FunctionComponent } from "preact";
import type { HostMenu, Tab } from "vis";
import "./Screens/styles.css";
//#%File Specific Imports

//#%Screen Modules
//#%Handle Arguments
// With ArgHandler from "vis": new ArgHandler().newFlag("load", ([id]) => console.log(id));

//#%Screen Elements
const elements = {};
//#%Screen Grid

/** The screen's content. Place one element with, say, <elements.header />. */
export function setup(tab: Tab) {
  return (
    <div class="screen">
      <h1>{tab.screen}</h1>
      {Object.entries<FunctionComponent>(elements).map(([name, Element]) => <Element key={name} />)}
    </div>
  );
}

// The same hooks in modules/<Screen>/m_<Screen>.ts win over these.

/** Adds menus while this screen has the focus. */
export function configureMenu(menubar: HostMenu) {}

export function onFocused() {}

export function onUnfocused() {}

/** Return false to keep the screen open. */
export function onQuit() {
  return true;
}

//#%Define Loop Modules
// Export loop() to have it called 30 times a second.
//#%Update Loop
