// The tests that a file has declared.

/** `context` is a `TestContext`. A function with a second parameter calls it when it is done. */
export type TestBody = (context: never, done: (error?: unknown) => void) => unknown;
export type HookName = "before" | "after" | "beforeEach" | "afterEach";

export interface TestOptions {
  skip?: boolean | string;
  todo?: boolean | string;
  only?: boolean;
  /** In milliseconds. The default is a minute. */
  timeout?: number;
}

export interface TestNode extends TestOptions {
  name: string;
  /** A group has none. */
  body?: TestBody;
  children: TestNode[];
  hooks: Record<HookName, TestBody[]>;
  /** Whether it gets a process and a data folder to itself. */
  isAlone: boolean;
  /** A stack trace of its declaration. */
  declaredAt: string;
}

export const root: TestNode = newNode([() => {}], false);
/** Groups whose function is async declare their tests late. */
export const declaring: unknown[] = [];
let current = root;

/** Takes `name`, `options` and a function, of which any may be missing. */
export function newNode(args: unknown[], isAlone: boolean): TestNode {
  const byType = Map.groupBy(args, (arg): string => typeof arg);
  const find = (type: string) => byType.get(type)?.[0];
  const body = find("function") as TestBody | undefined;
  return {
    ...find("object") as TestOptions,
    ...!body && { todo: true },
    name: find("string") as string ?? (body?.name || "<anonymous>"),
    body: body ?? (() => {}),
    children: [],
    hooks: { before: [], after: [], beforeEach: [], afterEach: [] },
    isAlone,
    declaredAt: new Error().stack!,
  };
}

/** A declaring function, with its `skip`, `todo` and `only`. */
export function withVariants(declare: (args: unknown[], extra: TestOptions) => void) {
  // Node's gives a promise, which scripts await.
  const variant = (extra: TestOptions) => (...args: unknown[]) => Promise.resolve(declare(args, extra));
  const [skip, todo, only] = [variant({ skip: true }), variant({ todo: true }), variant({ only: true })];
  return Object.assign(variant({}), { skip, todo, only });
}

export function declareTest(args: unknown[], extra: TestOptions, isAlone = false): void {
  current.children.push({ ...newNode(args, isAlone), ...extra });
}

export function declareGroup(args: unknown[], extra: TestOptions): void {
  const { body, ...group } = { ...newNode(args, false), ...extra };
  const outer = current;
  outer.children.push(current = group);
  try {
    declaring.push(body!({ name: group.name } as never, () => {}));
  } finally {
    current = outer;
  }
}

export function addHook(name: HookName): (hook: TestBody) => void {
  return (hook) => void current.hooks[name].push(hook);
}
