import { daysFromToday, type Order, type Records } from "./model.ts";

type Row = [
  string,
  string,
  Order["status"],
  Order["priority"],
  dueInDays: number,
  hours: number,
  notes?: string,
];

const ROWS: Row[] = [
  [
    "Replace spindle bearings",
    "CNC mill 1",
    "In progress",
    "Urgent",
    -2,
    6,
    "Rumbles above 6000 rpm. The bearings are in store, shelf B4.",
  ],
  ["Stop the hydraulic leak", "Press brake", "Waiting", "Urgent", -1, 3, "The seal kit is on order."],
  ["Align the tailstock", "Lathe", "Open", "Normal", 1, 2],
  ["Clean lens and nozzle", "Laser cutter", "In progress", "Normal", 2, 1],
  ["Change the coolant", "CNC mill 2", "Open", "Normal", 4, 2.5],
  ["Test the light curtain", "Press brake", "Open", "Urgent", 5, 1],
  ["Renew the intake filter", "Compressor", "Open", "Low", 9, 0.5],
  ["Measure ball screw backlash", "CNC mill 1", "Open", "Normal", 12, 3],
  ["Fit a new blade guide", "Band saw", "Waiting", "Low", 16, 1.5],
  ["Grease the linear rails", "Laser cutter", "Done", "Normal", -5, 1],
  ["Drain the air receiver", "Compressor", "Done", "Low", -8, 0.5],
];

const AREAS = {
  "CNC mill 1": "Machining",
  "CNC mill 2": "Machining",
  "Lathe": "Machining",
  "Laser cutter": "Sheet metal",
  "Press brake": "Sheet metal",
  "Band saw": "Stores",
  "Compressor": "Plant room",
};

/** Made-up records, which the app shows until something is saved. */
export function exampleRecords(): Records {
  return {
    machines: Object.entries(AREAS).map(([name, area]) => ({ name, area })),
    orders: ROWS.map(([title, machine, status, priority, dueInDays, hours, notes = ""], index) => {
      return {
        id: 1041 + index,
        title,
        machine,
        status,
        priority,
        due: daysFromToday(dueInDays),
        hours,
        notes,
      };
    }),
  };
}
