import { confirm } from "vis";
import { isOpen } from "../../modules/model.ts";
import { removeMachine } from "../../modules/records.server.ts";
import { attempt, machines, orders } from "../../modules/store.ts";

async function remove(name: string): Promise<void> {
  if (await confirm({ title: "Remove machine", message: `Remove ${name} from the list?` })) {
    await attempt(() => removeMachine(name));
  }
}

export function build() {
  return (
    <div class="card flush">
      <table>
        <thead>
          <tr>
            <th>Machine</th>
            <th>Area</th>
            <th>Open orders</th>
            <th aria-label="Actions" />
          </tr>
        </thead>
        <tbody>
          {machines.value.map(({ name, area }) => (
            <tr key={name}>
              <td>{name}</td>
              <td class="muted">{area}</td>
              <td>{orders.value.filter((order) => order.machine === name && isOpen(order)).length}</td>
              <td class="actions">
                <button type="button" aria-label={`Remove ${name}`} onClick={() => remove(name)}>
                  Remove
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
