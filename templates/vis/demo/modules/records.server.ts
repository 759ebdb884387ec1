// Server functions: they run in the host, and the screens await them.
import { readFile } from "node:fs/promises";
import { dataFolder, writeFileAtomic } from "vis";
import { exampleRecords } from "./examples.ts";
import { isOpen, type Machine, type Order, type Records } from "./model.ts";

interface Stored extends Records {
  version: 1;
  lastId: number;
}

const FILE = dataFolder("records.json");
let lastChange: Promise<unknown> = Promise.resolve();

export async function loadRecords(): Promise<Records> {
  return await read();
}

export async function saveOrder(order: Order): Promise<Order> {
  if (order.title.trim() === "") throw new Error("Give the order a title.");
  return await change((stored) => {
    const saved = { ...order, id: order.id ?? ++stored.lastId, title: order.title.trim() };
    stored.orders = [...stored.orders.filter(({ id }) => id !== saved.id), saved];
    return saved;
  });
}

export async function deleteOrder(id: number): Promise<void> {
  await change((stored) => stored.orders = stored.orders.filter((order) => order.id !== id));
}

export async function addMachine(machine: Machine): Promise<void> {
  const name = machine.name.trim();
  await change(({ machines }) => {
    if (name === "") throw new Error("Give the machine a name.");
    if (machines.some((other) => other.name === name)) throw new Error(`${name} is listed already.`);
    machines.push({ name, area: machine.area.trim() });
  });
}

export async function removeMachine(name: string): Promise<void> {
  await change((stored) => {
    const isInUse = stored.orders.some((order) => order.machine === name && isOpen(order));
    if (isInUse) throw new Error(`${name} still has open orders.`);
    stored.machines = stored.machines.filter((machine) => machine.name !== name);
  });
}

/** Writes all orders as CSV, and returns how many. */
export async function writeCsv(path: string): Promise<number> {
  const { orders } = await read();
  const columns = ["id", "title", "machine", "status", "priority", "due", "hours", "notes"] as const;
  const rows = [columns, ...orders.map(toStored).map((order) => columns.map((column) => order[column]))];
  // A spreadsheet would run text that starts like a formula.
  const cell = (value: unknown) => `"${String(value ?? "").replace(/^[=+@-]/, "'$&").replaceAll('"', '""')}"`;
  writeFileAtomic(path, "\ufeff" + rows.map((row) => `${row.map(cell).join(",")}\r\n`).join(""));
  return orders.length;
}

/** Reads, edits and writes the file, one change at a time. */
function change<Result>(edit: (stored: Stored) => Result): Promise<Result> {
  const result = lastChange.then(async () => {
    const stored = await read();
    const outcome = edit(stored);
    writeFileAtomic(FILE, JSON.stringify({ ...stored, orders: stored.orders.map(toStored) }, null, 2));
    return outcome;
  });
  lastChange = result.catch(() => {});
  return result;
}

async function read(): Promise<Stored> {
  try {
    const text: string = await readFile(FILE, "utf8");
    const stored = JSON.parse(
      text.trim(),
      (key, value) => key === "due" && value ? new Date(`${value}T00:00`) : value,
    );
    if (stored.version !== 1) throw new Error("it is from another version of this app");
    return stored;
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    if (code !== "ENOENT") throw new Error(`${FILE} cannot be read, and is left as it is: ${message}`);
    const examples = exampleRecords();
    return { version: 1, lastId: examples.orders.at(-1)!.id!, ...examples };
  }
}

// A due date is a day, not a moment, so it is stored without a time zone.
function toStored(order: Order) {
  const { due } = order;
  const day = due && new Date(Date.UTC(due.getFullYear(), due.getMonth(), due.getDate()));
  return { ...order, due: day && day.toISOString().slice(0, 10) };
}
