// Python's `with`, for a class with `__enter__` and `__exit__`, a lock, or a `@contextmanager` generator.
import { NotConvertedError } from "./errors.ts";
import type { Any } from "./kinds.ts";
import { truthy } from "./operators.ts";

/** A `with` block that has begun. In an `async with`, each method's result is awaited. */
export class Context {
  /** What `as` names. */
  value: Any;
  private hasEnded = false;

  constructor(private readonly manager: Any, private readonly isAsync: boolean) {}

  begin(): Any {
    const { manager } = this;
    const begun = manager.throw ? manager.next() : manager[this.isAsync ? "__aenter__" : "__enter__"]();
    return this.after(begun, (result) => {
      this.value = manager.throw ? result.value : result;
      return this;
    });
  }

  /** Hands an error to the manager, and throws it again unless the manager takes it. */
  fail(error: Any): Any {
    if (error instanceof NotConvertedError) throw error;
    return this.after(this.leave(error), (result) => {
      if (!this.manager.throw && !truthy(result)) throw error;
    });
  }

  end(): Any {
    return this.hasEnded ? undefined : this.leave(undefined);
  }

  private leave(error: Any): Any {
    const { manager } = this;
    this.hasEnded = true;
    if (manager.throw) return error ? manager.throw(error) : manager.next();
    return manager[this.isAsync ? "__aexit__" : "__exit__"](error?.constructor, error, undefined);
  }

  private after(result: Any, goOn: (result: Any) => Any): Any {
    return this.isAsync ? Promise.resolve(result).then(goOn) : goOn(result);
  }
}

export function enter(manager: Any): Context {
  return new Context(manager, false).begin();
}

export function enterAsync(manager: Any): Promise<Context> {
  return new Context(manager, true).begin();
}
