/** Something measured that should outlast the run. The runtime only asks: another process writes the file. */
export type Save =
  | { kind: "calibration"; section: string; key: string; fields: Record<string, number | string | boolean> }
  | { kind: "config"; changes: { path: string[]; value: number }[] };
