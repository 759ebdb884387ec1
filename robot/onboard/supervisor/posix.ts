// The system calls that supervision needs and Deno does not offer. 64-bit Linux with glibc 2.28 or later.
import { UserError } from "../../../host/base/errors.ts";

const CLOCK_MONOTONIC = 1;
const TIMER_ABSTIME = 1;
const EINTR = 4;
const SIGKILL = 9;
const [F_SETFD, F_SETFL, F_DUPFD_CLOEXEC] = [2, 4, 1030];
const FD_CLOEXEC = 1;
const O_NONBLOCK = 0o4000;
const LOCK_EXCLUSIVE_NOW = 2 | 4;
const [PROT_READ_WRITE, MAP_SHARED] = [3, 1];
const P_PID = 1;
const WEXITED_NOHANG_NOWAIT = 4 | 1 | 0x1000000;
/** Where `si_pid` lies in a `siginfo_t`, in 32-bit words. */
const SI_PID = 4;
const POLLIN = 1;

const SYMBOLS = {
  clock_gettime: { parameters: ["i32", "buffer"], result: "i32" },
  clock_nanosleep: { parameters: ["i32", "i32", "buffer", "pointer"], result: "i32" },
  timer_create: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  timer_settime: { parameters: ["u64", "i32", "buffer", "pointer"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
  dup2: { parameters: ["i32", "i32"], result: "i32" },
  fcntl: { parameters: ["i32", "i32", "i32"], result: "i32" },
  flock: { parameters: ["i32", "i32"], result: "i32" },
  // A count always fits 32 bits, and a 64-bit result would be a new BigInt in every tick.
  read: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  write: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  poll: { parameters: ["buffer", "usize", "i32"], result: "i32" },
  memfd_create: { parameters: ["buffer", "u32"], result: "i32" },
  ftruncate: { parameters: ["i32", "i64"], result: "i32" },
  mmap: { parameters: ["pointer", "usize", "i32", "i32", "i32", "i64"], result: "pointer" },
  waitid: { parameters: ["i32", "i32", "buffer", "i32"], result: "i32" },
  kill: { parameters: ["i32", "i32"], result: "i32" },
} as const;

type Calls = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];
let loaded: Calls | undefined;

// Before glibc 2.34 the timers were in librt, through which all of libc is found too.
const system = (): Calls => loaded ??= Deno.dlopen("librt.so.1", SYMBOLS).symbols;
const cString = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(`${text}\0`);

/** Seconds and nanoseconds, as two little-endian 64-bit numbers. */
const timespec = new Int32Array(4);
const siginfo = new Int32Array(32);

/** On the clock that all processes share, and that nobody can set. */
export function monotonicMs(): number {
  system().clock_gettime(CLOCK_MONOTONIC, timespec);
  return timespec[0] * 1000 + timespec[2] / 1e6;
}

/** Blocks the thread. */
export function sleepUntil(timeMs: number): void {
  timespec[0] = timeMs / 1000;
  timespec[2] = (timeMs - timespec[0] * 1000) * 1e6;
  while (system().clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, timespec, null) === EINTR);
}

/** Has the kernel kill this process, even a stopped one, unless it is wound up again in time. */
export class DeathTimer {
  private readonly id = new BigUint64Array(1);
  private readonly setting = new Int32Array(8);

  constructor() {
    const sigevent = new Int32Array(16);
    sigevent[2] = SIGKILL;
    checked(system().timer_create(CLOCK_MONOTONIC, sigevent, this.id), "make a timer");
  }

  /** 0 switches it off. */
  wind(wholeSeconds: number): void {
    this.setting[4] = wholeSeconds;
    system().timer_settime(this.id[0], 0, this.setting, null);
  }
}

/** Child processes inherit the descriptor, until `keepFromChildren`. */
export function openInheritable(path: string): number {
  return checked(system().open(cString(path), 0), `open ${path}`);
}

/** Zeroed memory that child processes inherit, until `keepFromChildren`. */
export function createInheritableMemory(bytes: number): number {
  const descriptor = checked(system().memfd_create(cString("denkit"), 0), "share memory");
  checked(system().ftruncate(descriptor, BigInt(bytes)), "share memory");
  return descriptor;
}

export function mapMemory(descriptor: number, bytes: number): ArrayBuffer {
  const address = system().mmap(null, BigInt(bytes), PROT_READ_WRITE, MAP_SHARED, descriptor, 0n);
  checked(Number(BigInt.asIntN(64, Deno.UnsafePointer.value(address))), "share memory");
  return Deno.UnsafePointerView.getArrayBuffer(address!, bytes);
}

export function keepFromChildren(descriptor: number): void {
  system().fcntl(descriptor, F_SETFD, FD_CLOEXEC);
}

export function closeDescriptor(descriptor: number): void {
  system().close(descriptor);
}

/** The lock lasts until every process that has the descriptor has closed it, or has died. */
export function tryLock(descriptor: number): boolean {
  return system().flock(descriptor, LOCK_EXCLUSIVE_NOW) === 0;
}

/** Moves a standard stream to a new descriptor that never blocks, and puts `replacement` in its place. */
export function takeStream(stream: number, replacement: number): number {
  const descriptor = checked(system().fcntl(stream, F_DUPFD_CLOEXEC, 3), "open a pipe");
  system().fcntl(descriptor, F_SETFL, O_NONBLOCK);
  system().dup2(replacement, stream);
  return descriptor;
}

/** The number of bytes read: 0 at the end, and -1 if there are none yet. */
export function readSome(descriptor: number, into: Uint8Array<ArrayBuffer>): number {
  return system().read(descriptor, into, BigInt(into.length));
}

/** The number of bytes written, or -1 if none fit. */
export function writeSome(descriptor: number, bytes: Uint8Array<ArrayBuffer>): number {
  return system().write(descriptor, bytes, BigInt(bytes.length));
}

/** Blocks until a pipe has bytes or its other end is closed. */
export function waitToRead(descriptor: number): void {
  system().poll(Int32Array.of(descriptor, POLLIN), 1n, -1);
}

/** It leaves the child's status for Deno to collect. */
export function hasChildEnded(pid: number): boolean {
  siginfo[SI_PID] = 0;
  return system().waitid(P_PID, pid, siginfo, WEXITED_NOHANG_NOWAIT) !== 0 || siginfo[SI_PID] !== 0;
}

/** Kills a process that leads a group, with all that it has started. It may be gone already. */
export function killGroup(leaderPid: number): void {
  if (leaderPid > 1) system().kill(-leaderPid, SIGKILL);
}

function checked(result: number, action: string): number {
  if (result >= 0) return result;
  throw new UserError(`The system would not ${action}, so the robot cannot be supervised`);
}
