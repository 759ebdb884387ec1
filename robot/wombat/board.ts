import { UserError } from "../../host/base/errors.ts";
import type { Inputs, Outputs } from "../io/robot_io.ts";

/** A transfer takes about 0.2 ms on the Pi, so these fill half a tick. */
export const TRANSFERS_PER_TICK = 25;
/** In a copy of what the board was last sent: it may hold anything. */
export const UNKNOWN = -(2 ** 31);
export const ALL_PORTS = { analogPortsInUse: 0x3f, digitalPortsInUse: 0x3ff };

export type PortsInUse = Pick<Outputs, "analogPortsInUse" | "digitalPortsInUse">;

/** The Wombat's co-processor, through its registers or through KIPR's public calls. */
export interface Board {
  readonly usesRegisters: boolean;
  readonly maxSpeedUnits: number;
  isLinked(): boolean;
  /** Null where the library cannot tell. */
  firmwareVersion(): number | null;
  /** Reads every input, whatever it costs. */
  readAll(raw: Inputs): void;
  /** Begins a tick's budget of transfers. False if the link is down, in which case `raw` means nothing. */
  read(raw: Inputs, ports: PortsInUse): boolean;
  /** Sends what has changed. What does not fit the budget waits for the next tick, but a stop never does. */
  write(outputs: Outputs): void;
  /** Someone else has written to the board, so the next `write` sends everything again. */
  forget(): void;
  /** Lets all motors coast, and leaves the servos holding. */
  haltMotors(): void;
  /** Switches all motors and servos off. False if the board does not confirm it. */
  stopAll(): boolean;
}

export function deadLinkError(message: string, fix: string): UserError {
  return new UserError(message, {
    why:
      "The SPI link to the Wombat's board (/dev/spidev0.0) is missing or dead, or the board has other firmware.",
    fix,
  });
}
