import { formatDate } from "vis";
import { isLate, type Order } from "../modules/model.ts";

export function StatusBadge({ status }: Pick<Order, "status">) {
  return <span class="badge" data-status={status}>{status}</span>;
}

export function OrderTitle({ order }: { order: Order }) {
  return (
    <span title={order.title}>
      {order.priority === "Urgent" && (
        <span class="urgent" role="img" aria-label="Urgent" title="Urgent">!</span>
      )}
      {order.title}
    </span>
  );
}

export function DueDate({ order }: { order: Order }) {
  const text = order.due ? formatDate(order.due, "%d %b %Y") : "–";
  return isLate(order) ? <span class="late">{text}, late</span> : <span>{text}</span>;
}
