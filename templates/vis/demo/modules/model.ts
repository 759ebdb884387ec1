// Types and rules that the screens and the server share.
export const STATUSES = ["Open", "In progress", "Waiting", "Done"] as const;
export const PRIORITIES = ["Low", "Normal", "Urgent"] as const;

export interface Order {
  /** Null until the order is first saved. */
  id: number | null;
  title: string;
  machine: string;
  status: typeof STATUSES[number];
  priority: typeof PRIORITIES[number];
  due: Date | null;
  hours: number;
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

export function daysFromToday(days: number): Date {
  const now = new Date();
  return new Date(now.getFullYear(), now.getMonth(), now.getDate() + days);
}

export const isOpen = (order: Order) => order.status !== "Done";
export const isLate = (order: Order) => isOpen(order) && order.due !== null && order.due < daysFromToday(0);

/** Sorts the earliest due date first, and orders without one last. */
export function byDueDate(a: Order, b: Order): number {
  return (a.due?.getTime() ?? Number.MAX_VALUE) - (b.due?.getTime() ?? Number.MAX_VALUE);
}
