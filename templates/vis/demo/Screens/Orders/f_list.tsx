import { ScrollableFrame } from "vis";
import { draft, openOrder } from "../../modules/Orders/m_form.ts";
import { shownOrders } from "../../modules/Orders/m_list.ts";
import { DueDate, StatusBadge } from "../badges.tsx";

export function build() {
  return (
    <ScrollableFrame class="card flush" label="Orders">
      <table class="rows">
        <thead>
          <tr>
            <th class="optional">No.</th>
            <th>Order</th>
            <th class="optional">Status</th>
            <th>Due</th>
          </tr>
        </thead>
        <tbody>
          {shownOrders.value.map((order) => (
            <tr
              key={order.id}
              aria-current={order.id === draft.value?.id}
              onClick={() => openOrder(order.id!)}
            >
              <td class="muted optional">{order.id}</td>
              <td>
                <button type="button" class="plain">{order.title}</button>
                {order.priority === "Urgent" && <span class="urgent">Urgent</span>}
                <div class="muted small">{order.machine}</div>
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
      {shownOrders.value.length === 0 && <p class="empty">No order matches.</p>}
    </ScrollableFrame>
  );
}
