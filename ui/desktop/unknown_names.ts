import { options } from "preact";
import { suggestName } from "../../host/base/suggest.ts";

/**
 * Preact draws an undefined component as "[object Object]". This makes it an error, which names what the
 * screen had asked of the module just before.
 */
export function explainingUnknownNames(module: object): object {
  let unknown: string | undefined;
  const earlierHook = options.vnode;
  options.vnode = (vnode) => {
    if (vnode.type !== undefined) return earlierHook?.(vnode);
    if (unknown === undefined) {
      throw new TypeError("This component is undefined. Check its name and its import.");
    }
    throw new TypeError(`"vis" has no ${unknown} for screens. ${suggestName(unknown, Object.keys(module))}`);
  };
  const get = (_: object, name: string | symbol) => {
    if (typeof name === "symbol" || name in Object.prototype || name === "__esModule") {
      return Reflect.get(Object.prototype, name);
    }
    unknown = name;
    queueMicrotask(() => unknown = undefined);
  };
  // As the prototype, it is asked only for missing names, also through esbuild's copy for `import * as`.
  return Object.assign(Object.create(new Proxy({}, { get })), module);
}
