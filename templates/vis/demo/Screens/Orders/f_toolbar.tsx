import { host, Tooltip, useTab } from "vis";
import { startNew } from "../../modules/Orders/m_form.ts";
import { view, VIEWS } from "../../modules/Orders/m_list.ts";

export function build() {
  const tab = useTab();
  return (
    <header class="toolbar">
      <h1>Work orders</h1>
      <div class="segments" role="group" aria-label="Show">
        {(Object.keys(VIEWS) as (keyof typeof VIEWS)[]).map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={view.value === name}
            onClick={() => view.value = name}
          >
            {name}
          </button>
        ))}
      </div>
      <span class="spacer" />
      <button type="button" onClick={() => tab.print()}>Print…</button>
      <button type="button" onClick={() => host.open("Overview")}>Overview</button>
      <button type="button" onClick={() => host.open("Machines")}>Machines</button>
      <Tooltip text="Start a work order (Alt+N)">
        <button type="button" class="primary" onClick={startNew}>New order</button>
      </Tooltip>
    </header>
  );
}
