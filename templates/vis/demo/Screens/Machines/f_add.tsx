import { AutocompleteEntry, TextEntry } from "vis";
import { add, area, isAdding, name } from "../../modules/Machines/m_add.ts";
import { newMachineProblem } from "../../modules/model.ts";
import { machines } from "../../modules/store.ts";

export function build() {
  return (
    <form class="card inline no-print" aria-label="Add a machine" onSubmit={add}>
      <label>
        Name
        <TextEntry label="Name" value={name} check={(text) => newMachineProblem(text, machines.value)} />
      </label>
      <label>
        Area
        <AutocompleteEntry label="Area" values={machines.value.map((machine) => machine.area)} value={area} />
      </label>
      <button type="submit" disabled={isAdding.value}>Add machine</button>
    </form>
  );
}
