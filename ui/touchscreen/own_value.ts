import { useEffect, useState } from "preact/hooks";

/** After the last touch, the robot's value takes over again, which a handler may have changed. */
const OWN_VALUE_MS = 400;

/** What an input shows: what the finger has just made of it, and otherwise what the robot holds. */
export function useOwnValue<Value>(robotValue: Value): [shown: Value, setOwn: (value: Value) => void] {
  const [own, setOwn] = useState<{ value: Value }>();
  useEffect(() => {
    const timer = setTimeout(() => setOwn(undefined), OWN_VALUE_MS);
    return () => clearTimeout(timer);
  }, [own]);
  return [own ? own.value : robotValue, (value) => setOwn({ value })];
}
