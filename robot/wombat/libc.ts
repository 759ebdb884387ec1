// The few things that driving a Wombat needs from the C library, and Deno does not offer. Linux only.

const SIGNALS_TAKEN_BY_KIPR = [2, 15];
const SIGACTION_BYTES = 256;
const O_WRONLY_CLOEXEC = 0o2000001;
/** Where `_fileno` lies in glibc's 64-bit `FILE`, which is part of its stable ABI. */
const FILENO_OFFSET = 112;
const PR_SET_TIMERSLACK = 29;
const URGENT_NICENESS = -10;

const SYMBOLS = {
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  prctl: { parameters: ["i32", "u64"], result: "i32" },
  setpriority: { parameters: ["i32", "u32", "i32"], result: "i32" },
  on_exit: { parameters: ["pointer", "pointer"], result: "i32" },
  _exit: { type: "pointer" },
  stdout: { type: "pointer" },
} as const;

let loaded: Deno.DynamicLibrary<typeof SYMBOLS> | undefined;

function libc(): Deno.DynamicLibrary<typeof SYMBOLS>["symbols"] {
  return (loaded ??= Deno.dlopen("libc.so.6", SYMBOLS)).symbols;
}

/** Undoes what `action` does to the handlers of SIGINT and SIGTERM. KIPR's would abort the process. */
export function keepingSignalHandlers<Result>(action: () => Result): Result {
  const saved = SIGNALS_TAKEN_BY_KIPR.map((signal) => ({ signal, handler: new Uint8Array(SIGACTION_BYTES) }));
  for (const { signal, handler } of saved) libc().sigaction(signal, null, handler);
  try {
    return action();
  } finally {
    for (const { signal, handler } of saved) libc().sigaction(signal, handler, null);
  }
}

/**
 * Discards what C and C++ code prints on standard output, up to and during the exit.
 * Deno writes to descriptor 1 without C's `stdout`, so its own output goes on as before.
 */
export function silenceNativeStdout(): void {
  const file = new Deno.UnsafePointerView(libc().stdout!).getPointer();
  const descriptor = new Int32Array(Deno.UnsafePointerView.getArrayBuffer(file!, 4, FILENO_OFFSET));
  if (descriptor[0] === 1) descriptor[0] = openNullDevice();
}

/** Has this process end without the clean-up that C and C++ code has asked for so far. */
export function skipExitHandlers(): void {
  // The handler that is added last runs first, and is given the exit status.
  libc().on_exit(libc()._exit, null);
}

/** Has the kernel wake the calling thread on time and, where the user may ask for it, ahead of others. */
export function makeThreadUrgent(): void {
  libc().prctl(PR_SET_TIMERSLACK, 1n);
  libc().setpriority(0, 0, URGENT_NICENESS);
}

function openNullDevice(): number {
  return libc().open(new TextEncoder().encode("/dev/null\0"), O_WRONLY_CLOEXEC);
}
