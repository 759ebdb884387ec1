const USUAL = Object.getOwnPropertyDescriptors(globalThis) as Record<
  PropertyKey,
  PropertyDescriptor | undefined
>;

/** Takes away what missions have stored on `globalThis`, so that the next seed runs as it would alone. */
export function restoreGlobals(): void {
  for (const key of Reflect.ownKeys(globalThis)) {
    const usual = Object.hasOwn(USUAL, key) ? USUAL[key] : undefined;
    if (!usual) Reflect.deleteProperty(globalThis, key);
    else if (usual.writable && Reflect.get(globalThis, key) !== usual.value) {
      Reflect.set(globalThis, key, usual.value);
    }
  }
}

/** What a mission prints would come once for each seed. */
export function muteConsole(): Disposable {
  const usual = { ...console };
  for (const method of ["log", "info", "debug", "warn", "error", "table", "dir", "trace"] as const) {
    console[method] = () => {};
  }
  return { [Symbol.dispose]: () => void Object.assign(console, usual) };
}
