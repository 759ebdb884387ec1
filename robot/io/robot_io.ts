// The one seam between the runtime and a robot. It lies at the level of the Wombat's board, in the board's
// own units and by the port numbers printed on its case.
import type { ScreenEvent, ScreenState } from "./screen_protocol.ts";
import type { ServiceMessage } from "./service_messages.ts";

export const TICKS_PER_SECOND = 100;
export const TICK_S = 1 / TICKS_PER_SECOND;

export const MOTOR_PORTS = 4;
export const SERVO_PORTS = 4;
export const ANALOG_PORTS = 6;
/** The board's push button stands in `digitalBits` after the ten digital ports. */
export const BUTTON_PORT = 10;

export const GYRO_RAW_PER_RAD_S = 16.4 * 180 / Math.PI;
export const ACCEL_RAW_PER_G = 8192;
export const GRAVITY_MPS2 = 9.81;

/** Everything that the runtime learns from outside in one tick. */
export class Inputs {
  /** On a monotonic clock that starts at 0 with the run. */
  timeS = 0;
  /** The running sums of back-EMF samples, 250 to a motor tick. They start anywhere and may wrap. */
  readonly counters: Int32Array = new Int32Array(MOTOR_PORTS);
  /** 0 to 4095. */
  readonly analog: Int32Array = new Int32Array(ANALOG_PORTS);
  /** Bit n is set while port n is pressed. */
  digitalBits = 0;
  /** Along the chip's own x, y and z, bias included. */
  readonly gyroRaw: Int32Array = new Int32Array(3);
  readonly accelRaw: Int32Array = new Int32Array(3);
  batteryMv = 0;
  /** What came from the touchscreen since the last tick. The loop empties it before each read. */
  readonly events: ScreenEvent[] = [];
  /** The same for what came from services. */
  readonly messages: ServiceMessage[] = [];
}

export const MotorMode = {
  /** Coasts. */
  OFF: 0,
  /** Shorts the windings. */
  BRAKE: 1,
  /** The value is a duty in percent, from -100 to 100. */
  POWER: 2,
  /** The value is a goal for the board's speed loop, in back-EMF units. */
  SPEED: 3,
} as const;
export type MotorMode = typeof MotorMode[keyof typeof MotorMode];

/** Everything that the runtime asks of the robot. The values are whole, in range, and stand until changed. */
export class Outputs {
  readonly motorModes: Int32Array = new Int32Array(MOTOR_PORTS);
  readonly motorValues: Int32Array = new Int32Array(MOTOR_PORTS);
  /** 0 sends no pulses, so that the servo relaxes. */
  readonly servoPulsesUs: Int32Array = new Int32Array(SERVO_PORTS);
  /** One bit for each port that the program reads. A back end may skip the others. */
  analogPortsInUse = 0;
  digitalPortsInUse = 0;
  /** What the touchscreen shows. A change is always a new object. */
  screen: ScreenState | null = null;
  /** For services. The loop empties it after each write. */
  readonly messages: ServiceMessage[] = [];

  isPowered(port: number): boolean {
    const mode = this.motorModes[port];
    return mode === MotorMode.SPEED || (mode === MotorMode.POWER && this.motorValues[port] !== 0);
  }
}

export interface RobotIo {
  /** The largest speed goal that this back end can send. */
  readonly maxSpeedUnits: number;
  /** Fills in the next tick's inputs. Throwing ends the run with that error. */
  read(inputs: Inputs): void;
  /** Applies the outputs that changed. */
  write(outputs: Outputs): void;
}
