import { AutocompleteEntry } from "vis";
import { add, area, name } from "../../modules/Machines/m_add.ts";
import { machines } from "../../modules/store.ts";

export function build() {
  return (
    <form class="card inline" aria-label="Add a machine" onSubmit={add}>
      <label>
        Name
        <input value={name} onInput={(event) => name.value = event.currentTarget.value} />
      </label>
      <label>
        Area
        <AutocompleteEntry label="Area" values={machines.value.map((machine) => machine.area)} value={area} />
      </label>
      <button type="submit">Add machine</button>
    </form>
  );
}
