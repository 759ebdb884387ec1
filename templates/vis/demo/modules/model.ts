// Types and rules that the screens and the server share.
export const STATUSES = ["Open", "In progress", "Waiting", "Done"] as const;
export const PRIORITIES = ["Low", "Normal", "Urgent"] as const;
export const MAX_HOURS = 10_000;

export interface Order {
  /** Null until the order is first saved. */
  id: number | null;
  title: string;
  machine: string;
  status: typeof STATUSES[number];
  priority: typeof PRIORITIES[number];
  due: Date | null;
  /** Null only while its field is empty. */
  hours: number | null;
  notes: string;
}

export interface Machine {
  name: string;
  area: string;
}

export interface Records {
  orders: Order[];
  machines: Machine[];
}

export function blankOrder(): Order {
  return {
    id: null,
    title: "",
    machine: "",
    status: "Open",
    priority: "Normal",
    due: null,
    hours: 1,
    notes: "",
  };
}

const isSameName = (a: string, b: string) =>
  a.trim().localeCompare(b.trim(), "en", { sensitivity: "accent" }) === 0;

export function findMachine(name: string, machines: Machine[]): Machine | undefined {
  return machines.find((machine) => machine.name === name) ??
    machines.find((machine) => isSameName(machine.name, name));
}

// Each rule gives what is wrong, or nothing. The forms show it at the field, and the server refuses with it.

export function titleProblem(title: string): string | undefined {
  if (title.trim() === "") return "Give the order a title.";
}

/** A finished order may name a machine that has gone since. */
export function machineProblem(
  { id, machine, status }: Order,
  { orders, machines }: Records,
): string | undefined {
  const isHistory = status === "Done" && orders.some((old) => old.id === id && old.machine === machine);
  if (machine.trim() === "" || isHistory || findMachine(machine, machines)) return;
  return `There is no machine "${machine.trim()}". Choose one, or add it under Machines.`;
}

export function hoursProblem(hours: number | null): string | undefined {
  if (hours === null || !(hours >= 0 && hours <= MAX_HOURS)) return `Give the hours, from 0 to ${MAX_HOURS}.`;
}

export function newMachineProblem(name: string, machines: Machine[]): string | undefined {
  if (name.trim() === "") return "Give the machine a name.";
  const listed = findMachine(name, machines);
  if (listed) return `${listed.name} is listed already.`;
}

export function daysFromToday(days: number): Date {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate() + days);
}

export const isOpen = (order: Order) => order.status !== "Done";
export const isLate = (order: Order) => isOpen(order) && order.due !== null && order.due < daysFromToday(0);

export const hoursOf = (orders: Order[]) => orders.reduce((sum, { hours }) => sum + (hours ?? 0), 0);

/** Sorts the earliest due date first, and orders without one last. */
export function byDueDate(a: Order, b: Order): number {
  return (a.due?.getTime() ?? Number.MAX_VALUE) - (b.due?.getTime() ?? Number.MAX_VALUE);
}
