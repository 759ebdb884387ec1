//#%Default Imports
import { Cell, LayoutFrame, type Tab } from "vis";
import "./Screens/styles.css";
//#%File Specific Imports
import { RecordsProblem } from "./Screens/records_problem.tsx";

//#%Screen Modules
//#%Handle Arguments

//#%Screen Elements
import * as f_figures from "./Screens/Overview/f_figures.tsx";
import * as f_load from "./Screens/Overview/f_load.tsx";
import * as f_next from "./Screens/Overview/f_next.tsx";
const elements = {
  figures: f_figures.build,
  load: f_load.build,
  next: f_next.build,
};
//#%Screen Grid
export function setup(tab: Tab) {
  return (
    <div class="screen with-toolbar">
      <header class="toolbar">
        <h1>Overview</h1>
        <span class="spacer" />
        <button type="button" onClick={() => tab.savePdf()}>Save as PDF…</button>
      </header>
      <RecordsProblem />
      <LayoutFrame rows={[0.22, 0.78]} columns={[0.5, 0.5]}>
        <Cell row={0} columnspan={2}>
          <elements.figures />
        </Cell>
        <Cell row={1} column={0} padding={8}>
          <elements.next />
        </Cell>
        <Cell row={1} column={1} padding={8}>
          <elements.load />
        </Cell>
      </LayoutFrame>
    </div>
  );
}
