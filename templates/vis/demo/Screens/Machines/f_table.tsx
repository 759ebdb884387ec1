import { DataGrid, type GridColumn } from "vis";
import { type MachineRow, remove, rows } from "../../modules/Machines/m_table.ts";

const COLUMNS: GridColumn<MachineRow>[] = [
  { key: "name", title: "Machine" },
  { key: "area", title: "Area" },
  { key: "openOrders", title: "Open orders", width: 130 },
  {
    key: "actions",
    title: "",
    width: 120,
    align: "end",
    sortable: false,
    render: ({ name }) => (
      <button
        type="button"
        class="no-print"
        aria-label={`Remove ${name}`}
        onClick={() => remove(name)}
      >
        Remove
      </button>
    ),
  },
];

export function build() {
  return (
    <DataGrid
      label="machines"
      rows={rows.value}
      columns={COLUMNS}
      rowKey="name"
      rowHeight={44}
      selection="none"
    />
  );
}
