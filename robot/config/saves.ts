/** Some fields of one entry of the calibration file. */
export interface CalibrationEntry {
  section: string;
  key: string;
  fields: Record<string, unknown>;
}

/** One number in the project's YAML, by its keys from the top. */
export interface ConfigChange {
  path: string[];
  value: number;
}

/** Something measured that should outlast the run. The runtime only asks: another process writes the file. */
export type Save =
  | { kind: "calibration"; entries: CalibrationEntry[] }
  | { kind: "config"; changes: ConfigChange[] };
