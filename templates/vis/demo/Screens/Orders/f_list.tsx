import { DataGrid, type GridColumn } from "vis";
import type { Order } from "../../modules/model.ts";
import { openOrder, selectedIds } from "../../modules/Orders/m_form.ts";
import { shownOrders } from "../../modules/Orders/m_list.ts";
import { DueDate, OrderTitle, StatusBadge } from "../badges.tsx";

const COLUMNS: GridColumn<Order>[] = [
  { key: "id", title: "No.", width: 64 },
  { key: "title", title: "Order", render: (order) => <OrderTitle order={order} /> },
  { key: "machine", title: "Machine", width: 112 },
  { key: "status", title: "Status", width: 124, render: ({ status }) => <StatusBadge status={status} /> },
  {
    key: "due",
    title: "Due",
    width: 170,
    dateFormat: "%d %b %Y",
    render: (order) => <DueDate order={order} />,
  },
];

export function build() {
  return (
    <DataGrid
      label="orders"
      rows={shownOrders.value}
      columns={COLUMNS}
      rowHeight={38}
      selection="single"
      selected={selectedIds.value}
      onSelect={([order]) => openOrder(order.id!)}
      empty="There are no orders here."
    />
  );
}
