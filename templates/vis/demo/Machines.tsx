//#%Default Imports
import "./Screens/styles.css";
//#%File Specific Imports
import { name } from "./modules/Machines/m_add.ts";
import { RecordsProblem } from "./Screens/records_problem.tsx";

//#%Screen Modules
import "./modules/Machines/m_add.ts";
import "./modules/Machines/m_table.ts";
//#%Handle Arguments

//#%Screen Elements
import * as f_add from "./Screens/Machines/f_add.tsx";
import * as f_table from "./Screens/Machines/f_table.tsx";
const elements = {
  add: f_add.build,
  table: f_table.build,
};
//#%Screen Grid
export function setup() {
  return (
    <div class="screen narrow filling">
      <h1>Machines</h1>
      <RecordsProblem />
      <elements.add />
      <elements.table />
    </div>
  );
}

export const hasUnsaved = () => name.value.trim() !== "";
