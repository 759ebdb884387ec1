//#%Default Imports
import { computed } from "@preact/signals";
import { ArgHandler, Cell, LayoutFrame, type Tab } from "vis";
import "./Screens/styles.css";
//#%File Specific Imports
import { RecordsProblem } from "./Screens/records_problem.tsx";
import { isEdited, openOrder, startNew } from "./modules/Orders/m_form.ts";

//#%Screen Modules
import "./modules/Orders/m_Orders.ts";
import "./modules/Orders/m_form.ts";
import "./modules/Orders/m_list.ts";
//#%Handle Arguments
// vis <Title> Orders --load 1042
const handler = new ArgHandler();
handler.newFlag("load", ([id]) => openOrder(Number(id)));
handler.newFlag("new", startNew);

//#%Screen Elements
import * as f_form from "./Screens/Orders/f_form.tsx";
import * as f_list from "./Screens/Orders/f_list.tsx";
import * as f_toolbar from "./Screens/Orders/f_toolbar.tsx";
const elements = {
  form: f_form.build,
  list: f_list.build,
  toolbar: f_toolbar.build,
};
//#%Screen Grid
const info = computed(() => isEdited.value ? "edited" : "");

export function setup(tab: Tab) {
  tab.setInfo(info);
  return (
    <div class="screen with-toolbar">
      <elements.toolbar />
      <RecordsProblem />
      <LayoutFrame columns={[0.65, 0.35]}>
        <Cell column={0} padding={8}>
          <elements.list />
        </Cell>
        <Cell column={1} padding={8}>
          <elements.form />
        </Cell>
      </LayoutFrame>
    </div>
  );
}
