// Builds the stand-in for KIPR's library, and gives each test a board of its own.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { sleep } from "../../../host/base/time.ts";
import { REPO, tempDir } from "../files.ts";

const SOURCE = join(import.meta.dirname, "standin.c");

/** The state file's doubles, in the order of the struct in standin.c, with their values at power-on. */
const FIELDS = {
  /** The firmware goes by `clockMs`, and not by real time. */
  isClockHeld: 0,
  clockMs: 0,
  deadLink: 0,
  transferUs: 0,
  updateHz: 238,
  /** So many of the next reads of port 0's counter are torn. */
  tornReads: 0,
  /** So many of the next writes do not reach the board. */
  lostWrites: 0,
  batteryV: 6.7,
  button: 0,
  digitalBits: 0,
  analog: [200, 200, 200, 200, 200, 200],
  accelG: [0, 0, -1],
  gyroDps: [0, 0, 0],
  gyroBiasDps: [0, 0, 0],
  imuAtDefaultRanges: 0,
  /** 1 is about what the real chip has. */
  imuNoise: 0,
  /** Scales a motor's top speed. 0 stalls it. */
  motorScale: [1, 1, 1, 1],
  /** How each motor turns the robot. See `turningOf`. */
  clockwiseDpsPerUnit: [0, 0, 0, 0],
  /** A hand that turns the wheel, in speed units. */
  handSpeed: [0, 0, 0, 0],
  unplugged: [0, 0, 0, 0],
  transfers: 0,
  writes: 0,
  steppedAtMs: 0,
  /** When the first motor was last switched on, and the last one off, as by `Date.now`. */
  poweredAtMs: 0,
  unpoweredAtMs: 0,
  /** The truth, counter-clockwise. */
  headingDeg: 0,
  speed: [0, 0, 0, 0],
  filtered: [0, 0, 0, 0],
};
const OFFSETS = {};
let registersAt = 0;
for (const [name, value] of Object.entries(FIELDS)) {
  OFFSETS[name] = registersAt;
  registersAt += 8 * [value].flat().length;
}

/** The compiled library. It is built once for each state of its source. */
function builtLibrary(registers, compiler) {
  const digest = createHash("sha256").update(Deno.readFileSync(SOURCE)).digest("hex").slice(0, 12);
  const path = join(
    REPO,
    ".cache",
    "standin",
    `${compiler}-${registers ? "registers" : "calls"}-${digest}.so`,
  );
  if (existsSync(path)) return path;
  Deno.mkdirSync(join(path, ".."), { recursive: true });
  const staging = `${path}.${crypto.randomUUID()}`;
  const flags = ["-shared", "-fPIC", "-O1", "-Wall", "-Werror", "-Wl,-Bsymbolic,-z,nodelete"];
  const args = [
    ...flags,
    ...registers ? ["-DREGISTERS"] : [],
    SOURCE,
    "-o",
    staging,
    "-lm",
    "-ldl",
    "-lpthread",
  ];
  const { success, stderr } = new Deno.Command(compiler, { args }).outputSync();
  assert.ok(success, new TextDecoder().decode(stderr));
  Deno.renameSync(staging, path);
  return path;
}

/**
 * A Wombat that has just been switched on. Give a command its `env`, and remove it with `using`.
 * Each has its own copy of the library, and so its own lock.
 *
 * @example
 * ```ts
 * using board = standinBoard({ registers: false, batteryV: 5.7 });
 * const running = denkit(["raccoon", "run", "--local", "--no-wait"], { cwd, env: board.env });
 * await board.until((state) => state.isPowered);
 * ```
 */
export function standinBoard({ registers = true, compiler = "gcc", ...inputs } = {}) {
  const dir = tempDir({ "libkipr.so.state": new Uint8Array(registersAt + 160) });
  const library = dir.file("libkipr.so");
  Deno.copyFileSync(builtLibrary(registers, compiler), library);
  const file = Deno.openSync(`${library}.state`, { read: true, write: true });
  const writeAt = (offset, bytes) => {
    file.seekSync(offset, Deno.SeekMode.Start);
    file.writeSync(bytes);
  };
  const board = {
    library,
    env: { DENKIT_KIPR_LIB: library },
    /** Changes some of FIELDS, also while a program runs. */
    set(changes) {
      for (const [name, value] of Object.entries(changes)) {
        assert.equal([value].flat().length, [FIELDS[name] ?? []].flat().length, name);
        writeAt(OFFSETS[name], new Uint8Array(Float64Array.from([value].flat(), Number).buffer));
      }
    },
    /** Writes bytes to the board's registers, as another program would. */
    setRegisters: (address, ...bytes) => writeAt(registersAt + address, Uint8Array.from(bytes)),
    /** FIELDS, and by port `motors` and `servos`, and `isPowered` and `isHolding` for any of them. */
    read: () => decode(Deno.readFileSync(`${library}.state`)),
    /** The first state that meets the condition. */
    async until(condition, limitMs = 60_000) {
      for (const endMs = Date.now() + limitMs;; await sleep(5)) {
        const state = board.read();
        if (condition(state)) return state;
        assert.ok(Date.now() < endMs, `The board never met ${condition}: ${JSON.stringify(state)}`);
      }
    },
    [Symbol.dispose]() {
      file.close();
      dir[Symbol.dispose]();
    },
  };
  board.set({ ...FIELDS, ...inputs });
  board.setRegisters(0, 74, 0, 8);
  board.setRegisters(61, 0xf0);
  for (let port = 0; port < 4; port++) board.setRegisters(78 + 2 * port, 1500 >> 8, 1500 & 0xff);
  return board;
}

/**
 * The `clockwiseDpsPerUnit` of a project's robot, so that the gyro follows its wheels. Its `inverted` values are
 * right for raccoon's firmware, and this board has KIPR's, which turns every motor the other way.
 */
export function turningOf({ drive, definitions }) {
  const leverM = drive.type === "mecanum" ? drive.wheelbaseM + drive.trackWidthM : drive.wheelbaseM;
  const turning = [0, 0, 0, 0];
  drive.motors.forEach((name, wheel) => {
    const { port, inverted, ticksToRad } = definitions[name];
    const radPerS = (ticksToRad < 3e-4 ? 200 * ticksToRad : ticksToRad) * (inverted ? 1 : -1);
    const share = (wheel % 2 === 0 ? 2 : -2) / drive.motors.length;
    turning[port] = share * radPerS * drive.wheelRadiusM / leverM * 180 / Math.PI;
  });
  return turning;
}

function decode(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const state = {};
  for (const [name, value] of Object.entries(FIELDS)) {
    const at = (index) => view.getFloat64(OFFSETS[name] + 8 * index, true);
    state[name] = Array.isArray(value) ? value.map((_, index) => at(index)) : at(0);
  }
  const registers = new DataView(bytes.buffer, bytes.byteOffset + registersAt);
  const stopBits = registers.getUint8(61);
  const motors = [0, 1, 3, 2].map((channel) => {
    const mode = ["power", "speed", "position", "position"][registers.getUint8(58) >> 2 * channel & 3];
    const bridge = ["coast", "forward", "reverse", "brake"][registers.getUint8(59) >> 2 * channel & 3];
    const duty = registers.getUint16(70 + 2 * channel);
    const isForcedOff = (stopBits >> channel & 1) === 1;
    const pushes = duty > 0 && (bridge === "forward" || bridge === "reverse");
    const goal = registers.getInt16(62 + 2 * channel);
    const counter = registers.getInt32(42 + 4 * channel);
    return {
      mode,
      bridge,
      duty,
      goal,
      counter,
      isForcedOff,
      powered: !isForcedOff && (mode !== "power" || pushes),
    };
  });
  const servos = [0, 1, 2, 3].map((port) => ({
    enabled: (stopBits >> port + 4 & 1) === 0,
    pulseUs: registers.getUint16(78 + 2 * port),
  }));
  const isPowered = motors.some(({ powered }) => powered);
  return { ...state, motors, servos, isPowered, isHolding: servos.some(({ enabled }) => enabled) };
}
