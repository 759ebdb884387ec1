// Where a checkup has found a project's devices, and what that changes in its files.
import { editProject } from "../../config/edit.ts";
import { HIGHEST_PORT, type PortKind } from "../../config/ports.ts";
import type { Definition, RobotConfig } from "../../config/types.ts";
import { failed, type Finding, ok } from "../doctor.ts";

export interface Place {
  port: number;
  /** Only a motor has it. */
  inverted?: boolean;
}

export interface WiringChange {
  name: string;
  key: keyof Place;
  from: number | boolean;
  to: number | boolean;
}

type Device = Extract<Definition, { port: number }>;

const KINDS: Record<Device["type"], PortKind> = {
  Motor: "motor",
  Servo: "servo",
  DigitalSensor: "digital",
  AnalogSensor: "analog",
  IRSensor: "analog",
  ETSensor: "analog",
};

export class Wiring {
  readonly found: Map<string, Place> = new Map();

  constructor(readonly config: RobotConfig) {}

  /** The project's devices on one kind of port, by name. */
  devices(kind: PortKind): [string, Device][] {
    return Object.entries(this.config.definitions).flatMap(([name, definition]): [string, Device][] =>
      "port" in definition && KINDS[definition.type] === kind ? [[name, definition]] : []
    );
  }

  /** All ports of a kind. The project's come first, so that a robot that is wired right is asked least. */
  portsToTry(kind: PortKind): number[] {
    const all = Array.from({ length: HIGHEST_PORT[kind] + 1 }, (_, port) => port);
    return [...new Set([...this.devices(kind).map(([, { port }]) => port), ...all])];
  }

  missing(kind: PortKind): string[] {
    return this.devices(kind).map(([name]) => name).filter((name) => !this.found.has(name));
  }

  /** Notes a device's place, unless another has been found there. */
  note(name: string, place: Place, detail = ""): Finding {
    const device = this.config.definitions[name] as Device;
    const rival = this.devices(KINDS[device.type]).find(([other]) =>
      other !== name && this.found.get(other)?.port === place.port
    );
    if (rival) {
      return failed(`it was port ${place.port} that changed, and that is ${rival[0]}`, `Work ${name} alone.`);
    }
    this.found.set(name, place);
    const isAsWritten = place.port === device.port && place.inverted === (device as Place).inverted;
    return ok(
      `${describePlace(place)}${detail}${
        isAsWritten ? "" : `, and the project says ${describePlace(device)}`
      }`,
    );
  }

  changes(): WiringChange[] {
    return [...new Set(Object.values(KINDS))].flatMap((kind) => {
      const devices = this.devices(kind);
      const isFound = (port: number): boolean =>
        devices.some(([name]) => this.found.get(name)?.port === port);
      const givenUp = devices.filter(([name, { port }]) => this.found.has(name) && !isFound(port));
      return devices.flatMap(([name, device]) => {
        // No two may share a port, so one that was not found makes room.
        const place = this.found.get(name) ??
          { port: isFound(device.port) ? givenUp.shift()![1].port : device.port };
        return (["port", "inverted"] as const).flatMap((key) => {
          const [from, to] = [(device as Place)[key]!, place[key]];
          return to === undefined || to === from ? [] : [{ name, key, from, to }];
        });
      });
    });
  }
}

export function describeChange({ name, key, from, to }: WiringChange): string {
  return `${name}: ${key} ${to}, in place of ${from}`;
}

export function writeChanges(root: string, changes: WiringChange[]): void {
  editProject(root, (edit) => {
    for (const { name, key, to } of changes) edit.set(["definitions", name, key], to);
  });
}

function describePlace({ port, inverted }: Place): string {
  return `port ${port}${inverted === undefined ? "" : inverted ? ", inverted" : ", not inverted"}`;
}
