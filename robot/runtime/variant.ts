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

/** A step like this one, with some settings changed. The step itself stays as it is. */
export function variantOf<Step extends Wrappable>(step: Step, changes: object): Step {
  const variants = step[VARIANTS];
  const settings: Settings = { ...settingsOf(step), ...changes };
  const methods = new Map<unknown, Method>();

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
  const resumedAsVariant = (generator: Generator): object =>
    new Proxy(generator, {
      get(_, key, self) {
        const member = Reflect.get(generator, key);
        if (key === Symbol.iterator) return () => self;
        return typeof member === "function"
          ? (...args: unknown[]) => during(member, generator, args)
          : member;
      },
    });

  const wrapper = new Proxy(variants.original, {
    get(original, key) {
      if (Object.hasOwn(settings, key)) return settings[key as string];
      const member = during(Reflect.get as Method, Reflect, [original, key]);
      if (typeof member !== "function" || key === "constructor" || Object.hasOwn(original, key)) {
        return member;
      }
      if (!methods.has(member)) {
        // A proxy, so that the method still shows whether it is async or a generator.
        const apply = (method: Method, _: unknown, args: unknown[]): unknown =>
          during(method, original, args);
        methods.set(member, new Proxy(member as Method, { apply }));
      }
      return methods.get(member);
    },
    set: (original, key, value) => Reflect.set(original, key, value),
  });
  const variant: Variant = { step: wrapper, settings };
  wrappers.set(wrapper, variant);
  return wrapper as Step;
}

function isGenerator(value: unknown): value is Generator {
  return typeof value === "object" && (value as Generator | null)?.[Symbol.toStringTag] === "Generator";
}
