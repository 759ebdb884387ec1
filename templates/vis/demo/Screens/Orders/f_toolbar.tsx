import { host, Tooltip } from "vis";
import { startNew } from "../../modules/Orders/m_form.ts";
import { search, view, VIEWS } from "../../modules/Orders/m_list.ts";

export function build() {
  return (
    <header class="toolbar">
      <h1>Work orders</h1>
      <input
        type="search"
        aria-label="Search orders"
        placeholder="Number, title or machine"
        value={search}
        onInput={(event) => search.value = event.currentTarget.value}
      />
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
      <button type="button" onClick={() => host.open("Overview")}>Overview</button>
      <button type="button" onClick={() => host.open("Machines")}>Machines</button>
      <Tooltip text="Start a work order (Alt+N)">
        <button type="button" class="primary" onClick={startNew}>New order</button>
      </Tooltip>
    </header>
  );
}
