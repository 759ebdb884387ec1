import { computed } from "@preact/signals";
import { confirm } from "vis";
import { isOpen, type Machine } from "../model.ts";
import { removeMachine } from "../records.server.ts";
import { attempt, machines, orders } from "../store.ts";

export type MachineRow = Machine & { openOrders: number };

export const rows = computed((): MachineRow[] => {
  const open = Map.groupBy(orders.value.filter(isOpen), ({ machine }) => machine);
  return machines.value.map((machine) => ({ ...machine, openOrders: open.get(machine.name)?.length ?? 0 }));
});

export async function remove(name: string): Promise<void> {
  if (await confirm({ title: "Remove machine", message: `Remove ${name} from the list?` })) {
    await attempt(() => removeMachine(name));
  }
}
