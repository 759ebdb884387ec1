// The rest of `itertools`, and what `statistics` and `random` do with a whole list.
import { counter, each } from "./containers.ts";
import { ValueError } from "./errors.ts";
import type { Any } from "./kinds.ts";
import { randint, uniform } from "./numbers.ts";
import { add, equal, truthy } from "./operators.ts";

export function* islice(items: Any, ...bounds: Any[]): Generator<Any> {
  const [start, stop, step] = bounds.length === 1 ? [0, bounds[0], 1] : bounds;
  const source = each(items)[Symbol.iterator]();
  // Not a `for … of`, which would take one item too many and close the source.
  for (let index = 0; index < (stop ?? Infinity); index++) {
    const { done, value } = source.next();
    if (done) return;
    if (index >= (start ?? 0) && (index - (start ?? 0)) % (step ?? 1) === 0) yield value;
  }
}

export function* repeat(value: Any, times = Infinity): Generator<Any> {
  for (let count = 0; count < times; count++) yield value;
}

export function* accumulate(items: Any, combine: Any = add): Generator<Any> {
  let total: [Any] | undefined;
  for (const item of each(items)) yield (total = [total ? combine(total[0], item) : item])[0];
}

export function* takewhile(holds: Any, items: Any): Generator<Any> {
  for (const item of each(items)) {
    if (!truthy(holds(item))) return;
    yield item;
  }
}

export function groupby(items: Any, keyOf: Any = (item: Any) => item): [Any, Any][] {
  const groups: [Any, Any[]][] = [];
  for (const item of each(items)) {
    const [key, last] = [keyOf(item), groups.at(-1)];
    if (last && equal(last[0], key)) last[1].push(item);
    else groups.push([key, [item]]);
  }
  return groups.map(([key, members]) => [key, members.values()]);
}

export function mode(items: Any): Any {
  const counts = [...counter(items)];
  if (counts.length === 0) throw new ValueError("no mode for empty data");
  return counts.reduce((best, next) => next[1] > best[1] ? next : best)[0];
}

export function shuffle(items: Any[]): void {
  for (let index = items.length - 1; index > 0; index--) {
    const other = randint(0, index);
    [items[index], items[other]] = [items[other], items[index]];
  }
}

export function sample(items: Any, count: number): Any[] {
  const all = [...each(items)];
  if (count < 0 || count > all.length) throw new ValueError("Sample larger than population or is negative");
  shuffle(all);
  return all.slice(0, count);
}

export function gauss(mean = 0, deviation = 1): number {
  return mean + deviation * Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}
