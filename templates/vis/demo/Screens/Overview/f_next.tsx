import { host, ScrollableFrame } from "vis";
import { byDueDate, isOpen } from "../../modules/model.ts";
import { orders } from "../../modules/store.ts";
import { DueDate, StatusBadge } from "../badges.tsx";

export function build() {
  const next = orders.value.filter(isOpen).sort(byDueDate).slice(0, 8);
  return (
    <ScrollableFrame class="card flush" label="Due next">
      <h2>Due next</h2>
      <table class="rows">
        <tbody>
          {next.map((order) => (
            <tr
              key={order.id}
              onClick={() => host.open("Orders", { args: ["--load", String(order.id)] })}
            >
              <td>
                <button type="button" class="plain">{order.title}</button>
              </td>
              <td class="optional">
                <StatusBadge status={order.status} />
              </td>
              <td>
                <DueDate order={order} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {next.length === 0 && <p class="empty">Nothing is open.</p>}
    </ScrollableFrame>
  );
}
