// What a builder method returns. A step cannot be copied, because a user's class may have #private fields. So
// a variant wraps the step: every method runs on the original, which shows the variant's settings meanwhile.

/** What builder methods have set, by the name of the property that shows it. */
export type Settings = Readonly<Record<string, unknown>>;

interface Variant {
  /** What missions hold: the original itself, or a wrapper around it. */
  readonly step: object;
  readonly settings: Settings;
}

/** Shared by a step and all its variants. */
export class Variants {
  /** The one whose method is running. */
  active: Variant;

  constructor(readonly original: object) {
    this.active = { step: original, settings: {} };
  }
}

export const VARIANTS: unique symbol = Symbol("a step's variants");

interface Wrappable {
  readonly [VARIANTS]: Variants;
}

type Method = (...args: unknown[]) => unknown;

const wrappers = new WeakMap<object, Variant>();

function variantBehind(step: Wrappable): Variant {
  return wrappers.get(step) ?? step[VARIANTS].active;
}

/** For a step's own methods, in which `this` is the original: the step as the mission holds it. */
export function asCalled<Step extends Wrappable>(step: Step): Step {
  return variantBehind(step).step as Step;
}

export function settingsOf<Known = Settings>(step: Wrappable): Partial<Known> {
  return variantBehind(step).settings as Partial<Known>;
}

/** For a constructor: the settings of the original. */
export function setFirstSettings(step: Wrappable, settings: Settings): void {
  step[VARIANTS].active = { step, settings };
}

/** For a step's own methods: `work`, for calling in each later tick with the settings that hold now. */
export function withPresentSettings(step: Wrappable, work: () => boolean): () => boolean {
  const variants = step[VARIANTS];
  const variant = variants.active;
  if (variant.step === variants.original) return work;
  return () => {
    const outer = variants.active;
    variants.active = variant;
    try {
      return work();
    } finally {
      variants.active = outer;
    }
  };
}

/** A step like this one, with some settings changed. The step itself stays as it is. */
export function variantOf<Step extends Wrappable>(step: Step, changes: object): Step {
  const variants = step[VARIANTS];
  const settings: Settings = { ...settingsOf(step), ...changes };
  const methods = new Map<PropertyKey, Method>();

  const during = (method: Method, owner: object, args: unknown[]): unknown => {
    const outer = variants.active;
    variants.active = variant;
    try {
      const result = method.apply(owner, args);
      if (result === variants.original) return wrapper;
      return isGenerator(result) ? resumedAsVariant(result) : result;
    } finally {
      variants.active = outer;
    }
  };
  // A generator's body runs later than its call.
  const resumedAsVariant = (generator: Generator): object => ({
    next: (value: unknown) => during(generator.next as Method, generator, [value]),
    return: (value: unknown) => during(generator.return as Method, generator, [value]),
    throw: (error: unknown) => during(generator.throw as Method, generator, [error]),
    __proto__: Iterator.prototype,
  });

  const wrapper = new Proxy(variants.original, {
    get(original, key) {
      if (Object.hasOwn(settings, key)) return settings[key as string];
      const known = methods.get(key);
      if (known) return known;
      const member = during(Reflect.get as Method, Reflect, [original, key]);
      if (typeof member !== "function" || !isMethod(original, key)) return member;
      const method = (...args: unknown[]): unknown => during(member as Method, original, args);
      // So that it still shows whether it is async or a generator.
      const prototype = Object.getPrototypeOf(member);
      if (prototype !== Function.prototype) Object.setPrototypeOf(method, prototype);
      methods.set(key, method);
      return method;
    },
    set: (original, key, value) => Reflect.set(original, key, value),
  });
  const variant: Variant = { step: wrapper, settings };
  wrappers.set(wrapper, variant);
  return wrapper as Step;
}

/** A function that a field or a getter holds is only a value. */
function isMethod(step: object, key: PropertyKey): boolean {
  let owner = step;
  while (!Object.hasOwn(owner, key)) owner = Object.getPrototypeOf(owner);
  return owner !== step && key !== "constructor" && "value" in Object.getOwnPropertyDescriptor(owner, key)!;
}

function isGenerator(value: unknown): value is Generator {
  return typeof value === "object" && (value as Generator | null)?.[Symbol.toStringTag] === "Generator";
}
