// Finds and loads KIPR's C library.
import { resolve } from "node:path";
import { messageOf, UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { SPI_DEVICE } from "./device.ts";
import { silenceNativeStdout } from "./libc.ts";
import { isRaccoonOs, RACCOON_OS } from "./raccoon_os.ts";

export { SPI_DEVICE };

const LIBRARY_NAME = "libkipr.so";
const USUAL_PATHS = [`/usr/lib/${LIBRARY_NAME}`, `/usr/local/lib/${LIBRARY_NAME}`];
export const SIMULATE_INSTEAD = "To try the missions without a robot, use `raccoon run --sim`.";

const axis = { parameters: [], result: "i16" } as const;
const ofPort = { parameters: ["i32"], result: "i32" } as const;
const toPort = { parameters: ["i32"], result: "void" } as const;
const valueToPort = { parameters: ["i32", "i32"], result: "void" } as const;
const toAll = { parameters: [], result: "void" } as const;

const SYMBOLS = {
  motor_power: valueToPort,
  move_at_velocity: { parameters: ["i32", "i32"], result: "i32" },
  freeze: ofPort,
  off: toPort,
  ao: toAll,
  get_motor_position_counter: ofPort,
  set_servo_position: valueToPort,
  enable_servo: toPort,
  disable_servo: toPort,
  disable_servos: toAll,
  analog: ofPort,
  digital: ofPort,
  gyro_x: axis,
  gyro_y: axis,
  gyro_z: axis,
  accel_x: axis,
  accel_y: axis,
  accel_z: axis,
  power_level: { parameters: [], result: "f32" },
  kipr_version: { parameters: [], result: "pointer", optional: true },
  // The C++ register access is no public interface, so any of it may be missing.
  platform: { name: "_ZN4kipr4core8Platform8instanceEv", parameters: [], result: "pointer", optional: true },
  read8: {
    name: "_ZN4kipr4core8Platform14readRegister8bEh",
    parameters: ["pointer", "u8"],
    result: "u8",
    optional: true,
  },
  read16: {
    name: "_ZN4kipr4core8Platform15readRegister16bEh",
    parameters: ["pointer", "u8"],
    result: "u16",
    optional: true,
  },
  read32: {
    name: "_ZN4kipr4core8Platform15readRegister32bEh",
    parameters: ["pointer", "u8"],
    result: "i32",
    optional: true,
  },
  write8: {
    name: "_ZN4kipr4core8Platform15writeRegister8bEhh",
    parameters: ["pointer", "u8", "u8"],
    result: "void",
    optional: true,
  },
  write16: {
    name: "_ZN4kipr4core8Platform16writeRegister16bEht",
    parameters: ["pointer", "u8", "u16"],
    result: "void",
    optional: true,
  },
} as const;

export type KiprCalls = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];
export type KiprCallsWithRegisters = { [Name in keyof KiprCalls]: NonNullable<KiprCalls[Name]> };

export function hasRegisters(calls: KiprCalls): calls is KiprCallsWithRegisters {
  return [calls.platform, calls.read8, calls.read16, calls.read32, calls.write8, calls.write16].every(
    Boolean,
  );
}

/** The library's file, if this machine has one. */
export function libraryPathOrNull(): string | null {
  const named = Deno.env.get("DENKIT_KIPR_LIB");
  if (named) return statOrNull(named) ? resolve(named) : named.includes("/") ? null : askLoader(named);
  return askLoader(LIBRARY_NAME) ?? USUAL_PATHS.find((path) => statOrNull(path)) ?? null;
}

export function findLibrary(): string {
  const path = Deno.build.os === "linux" ? libraryPathOrNull() : null;
  if (path) return path;
  const named = Deno.env.get("DENKIT_KIPR_LIB");
  if (!named && isRaccoonOs()) throw new UserError(RACCOON_OS.message, RACCOON_OS);
  throw new UserError(`KIPR's library ${LIBRARY_NAME} is not on this machine, so it cannot drive a Wombat`, {
    why: named ? `DENKIT_KIPR_LIB names ${named}.` : `It is not at ${USUAL_PATHS.join(" or ")}.`,
    fix: `On a Wombat, install KIPR's Wombat OS or set DENKIT_KIPR_LIB. ${SIMULATE_INSTEAD}`,
  });
}

/** Loading moves nothing. But once a process has made a call, the library stops all motors at its exit. */
export function loadLibrary(path: string): KiprCalls {
  silenceNativeStdout();
  try {
    return Deno.dlopen(path, SYMBOLS).symbols;
  } catch (error) {
    throw new UserError(`${path} cannot be loaded as KIPR's library`, {
      why: messageOf(error),
      fix: `Install the 64-bit Wombat OS, which has libkipr 1.2. ${SIMULATE_INSTEAD}`,
    });
  }
}

export function libraryVersion(calls: KiprCalls): string | null {
  const text = calls.kipr_version?.();
  return text ? Deno.UnsafePointerView.getCString(text) : null;
}

/** Where the dynamic loader finds a library of this name. */
function askLoader(name: string): string | null {
  if (Deno.build.os !== "linux") return null;
  try {
    silenceNativeStdout();
    Deno.dlopen(name, {});
    const mapped = Deno.readTextFileSync("/proc/self/maps").split("\n").find((line) =>
      line.includes(`/${name}`)
    );
    return mapped?.slice(mapped.indexOf("/")) ?? null;
  } catch {
    return null;
  }
}
