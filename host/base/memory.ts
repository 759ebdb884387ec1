let collect: (() => void) | undefined;

/** Left to itself, V8 lets well over 100 MB of garbage gather. */
export function collectGarbage(): void {
  if (!collect) {
    process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
    collect = process.getBuiltinModule("node:vm").runInNewContext("gc") as () => void;
  }
  collect();
}
