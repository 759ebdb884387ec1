import { Signal, useSignal } from "@preact/signals";

/** A widget's value: a signal that it reads and writes, or a plain value that `onChange` must update. */
export type Bindable<Value> = Value | Signal<Value>;

export interface Bound<Value> {
  value: Value;
  peek(): Value;
  set(value: Value): void;
}

/** A value and its setter. Where the author binds none, the widget keeps its own, from `initial` on. */
export function useBound<Value>(
  bound: Bindable<Value> | undefined,
  initial: Value,
  onChange?: (value: Value) => void,
): Bound<Value> {
  const own = useSignal(initial);
  const store = bound instanceof Signal ? bound : bound === undefined ? own : undefined;
  const peek = () => store ? store.peek() : bound as Value;
  return {
    value: store ? store.value : bound as Value,
    peek,
    set(value) {
      if (Object.is(value, peek())) return;
      if (store) store.value = value;
      onChange?.(value);
    },
  };
}
