// Server functions: they run in the host, and the screens await them.
import { readFile } from "node:fs/promises";
import { dataFolder, writeFileAtomic } from "vis";
import { exampleRecords } from "./examples.ts";
import {
  findMachine,
  hoursProblem,
  isOpen,
  type Machine,
  machineProblem,
  newMachineProblem,
  type Order,
  type Records,
  titleProblem,
} from "./model.ts";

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
  return await change((stored) => {
    refuseIf(titleProblem(order.title) ?? machineProblem(order, stored) ?? hoursProblem(order.hours));
    const machine = findMachine(order.machine, stored.machines)?.name ?? order.machine.trim();
    const saved = { ...order, id: order.id ?? ++stored.lastId, title: order.title.trim(), machine };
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
    refuseIf(newMachineProblem(name, machines));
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

function refuseIf(problem: string | undefined): void {
  if (problem) throw new Error(problem);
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
    if (stored?.version !== 1) throw new Error("it is from another version of this app");
    if (!isWhole(stored)) throw new Error("a part of it is missing or wrong");
    return stored;
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    if (code !== "ENOENT") throw new Error(`${FILE} cannot be read, and is left as it is: ${message}`);
    const examples = exampleRecords();
    return { version: 1, lastId: examples.orders.at(-1)!.id!, ...examples };
  }
}

function isWhole({ lastId, orders, machines }: Stored): boolean {
  const areTexts = (...values: unknown[]) => values.every((value) => typeof value === "string");
  const isOrder = (order?: Order) =>
    Number.isInteger(order?.id) && areTexts(order?.title, order?.machine, order?.status, order?.notes) &&
    typeof order?.hours === "number" && !isNaN(Number(order.due));
  return Number.isInteger(lastId) && Array.isArray(orders) && orders.every(isOrder) &&
    Array.isArray(machines) && machines.every((machine) => areTexts(machine?.name, machine?.area));
}

// A due date is a day, not a moment, so it is stored without a time zone.
function toStored(order: Order) {
  const { due } = order;
  const day = due && new Date(Date.UTC(due.getFullYear(), due.getMonth(), due.getDate()));
  return { ...order, due: day && day.toISOString().slice(0, 10) };
}
