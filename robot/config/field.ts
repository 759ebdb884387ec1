import type { Problem, ProblemDetails, SourceLocation } from "../../host/base/errors.ts";
import { nearestName, suggestName } from "../../host/base/suggest.ts";
import type { ConfigNode } from "./yaml_tree.ts";

export interface Findings {
  problems: Problem[];
  warnings: Problem[];
}

export interface NumberRule {
  min?: number;
  max?: number;
  /** A lower bound that is itself refused. */
  above?: number;
  whole?: boolean;
}

export const POSITIVE: NumberRule = { above: 0 };
export const NOT_NEGATIVE: NumberRule = { min: 0 };
export const SHARE: NumberRule = { min: 0, max: 1 };

/** In place of a default: the key must be given. */
export const REQUIRED = undefined;

/**
 * A place in the configuration, filled or not, from which typed values are read. A wrong value is
 * recorded with its file and line and reads as a stand-in, so that one pass finds every problem.
 */
export class Field {
  #children = new Map<string, Field>();
  #hasFailed = false;
  /** The problem that says that this key is missing. */
  #absence: Problem | undefined;

  constructor(
    readonly node: ConfigNode | undefined,
    readonly findings: Findings,
    readonly key = "",
    readonly parent?: Field,
  ) {}

  get path(): string {
    return this.parent?.path ? `${this.parent.path}.${this.key}` : this.key;
  }

  /** Its own line or, where it is absent, that of the nearest key above it. */
  get at(): SourceLocation {
    return this.node?.at ?? this.parent!.at;
  }

  get isGiven(): boolean {
    return this.node !== undefined && this.node.value !== null;
  }

  /** Whether a problem here or above already explains whatever else seems wrong here. */
  get isExcused(): boolean {
    return this.#hasFailed || Boolean(this.node?.broken) || (!this.node && Boolean(this.parent?.isExcused));
  }

  error(message: string, details: ProblemDetails = {}): void {
    if (!this.isExcused) this.findings.problems.push({ message, at: this.at, ...details });
    this.#hasFailed = true;
  }

  warn(message: string, details: ProblemDetails = {}): void {
    if (!this.isExcused) this.findings.warnings.push({ message, at: this.at, ...details });
  }

  required(): this {
    if (this.isGiven) return this;
    const place = this.parent?.path ? ` under ${this.parent.key}` : "";
    const isNew = !this.node && !this.isExcused;
    this.error(`${this.path} is missing`, { fix: `Give "${this.key}:" a value${place}.` });
    if (isNew) this.#absence = this.findings.problems.at(-1);
    return this;
  }

  get(key: string): Field {
    if (!this.#children.has(key)) {
      this.#children.set(key, new Field(this.#map().get(key), this.findings, key, this));
    }
    return this.#children.get(key)!;
  }

  entries(): Field[] {
    return [...this.#map().keys()].map((key) => this.get(key));
  }

  items(): Field[] {
    const value = this.node?.value;
    if (Array.isArray(value)) {
      return value.map((node, index) => new Field(node, this.findings, `${index}`, this));
    }
    const isEmpty = !this.isGiven || (value instanceof Map && value.size === 0);
    if (!isEmpty) this.#refuse("a list", 'Start each line with "- ".');
    return [];
  }

  /** Warns of the keys that nothing has read. With `onlyTypos`, just of those close to a known one. */
  checkKeys({ also = [] as string[], onlyTypos = false } = {}): void {
    const known = [...this.#children.keys(), ...also];
    for (const [key, node] of this.#map()) {
      if (known.includes(key) || (onlyTypos && !nearestName(key, known))) continue;
      const field = new Field(node, this.findings, key, this);
      const meant = this.#children.get(nearestName(key, known) ?? "");
      if (meant && meant.#absence) {
        // Warnings are not shown beside errors, so the error has to name the misspelling.
        Object.assign(meant.#absence, { at: field.at, fix: `Write "${meant.key}" in place of "${key}".` });
      }
      if (/^\d+$/.test(key) && node.value === null) {
        field.error(`"${key}" stands alone in ${this.path}`, { fix: "Write decimals with a point: 0.5." });
      } else {field.warn(`${field.path} is not a setting, and has no effect`, {
          fix: suggestName(key, known),
        });}
    }
  }

  number(fallback: number | undefined, rule: NumberRule = {}): number {
    if (!this.isGiven) return fallback ?? (this.required(), NaN);
    const written = this.node!.value;
    const value = typeof written === "string" && /\d/.test(written)
      ? Number(written.replaceAll("_", ""))
      : written;
    const { min = -Infinity, max = Infinity, above = -Infinity, whole } = rule;
    const fits = typeof value === "number" && Number.isFinite(value) && value >= min && value <= max;
    if (fits && value > above && (!whole || Number.isInteger(value))) return value;
    const hint = /^-?\d+,\d+/.test(`${written}`)
      ? "Write decimals with a point: 0.5."
      : "Write just the number.";
    this.#refuse(describeRule(rule), typeof written === "string" ? hint : undefined);
    return NaN;
  }

  /** A list of exactly as many numbers as `fallback` has. */
  numbers(fallback: number[]): number[] {
    if (!this.isGiven) return fallback;
    const values = this.items().map((item) => item.number(REQUIRED));
    if (values.length === fallback.length) return values;
    this.error(`${this.path} must list ${fallback.length} numbers`, {
      fix: `For example [${fallback.join(", ")}].`,
    });
    return fallback;
  }

  boolean(fallback: boolean): boolean {
    if (!this.isGiven) return fallback;
    const spelling = this.node!.spelling ?? "";
    if (/^(true|yes|on|1)$/i.test(spelling)) return true;
    if (!/^(false|no|off|0)$/i.test(spelling)) this.#refuse("true or false");
    return false;
  }

  /** Text that is not blank. A number counts, as it is spelt. */
  text(fallback: string | undefined): string {
    if (this.isGiven && this.node!.spelling === undefined) this.#refuse("text");
    const text = this.isGiven ? this.node!.spelling?.trim() : "";
    if (!text && fallback === undefined) this.required().error(`${this.path} is blank`);
    return text || (fallback ?? "");
  }

  /** One of the choices, in any case. */
  choice<Choice extends string>(fallback: Choice, choices: readonly Choice[]): Choice {
    const text = this.text(fallback);
    const chosen = choices.find((choice) => choice === text.toLowerCase());
    if (!chosen) this.#refuse(`one of ${choices.join(", ")}`, suggestName(text, choices));
    return chosen ?? fallback;
  }

  #map(): ReadonlyMap<string, ConfigNode> {
    const value = this.node?.value;
    if (value instanceof Map) return value;
    if (this.isGiven && !(Array.isArray(value) && value.length === 0)) {
      this.#refuse("a set of `key: value` lines", 'Indent them below it, with a space after each ":".');
    }
    return new Map();
  }

  #refuse(wanted: string, fix?: string): void {
    const { value, spelling } = this.node!;
    const found = spelling !== undefined
      ? `"${spelling.slice(0, 60)}"`
      : Array.isArray(value)
      ? "a list"
      : "keys";
    this.error(`${this.path || "The file"} must be ${wanted}, not ${found}`, { fix });
  }
}

function describeRule({ min, max, above, whole }: NumberRule): string {
  const kind = whole ? "a whole number" : "a number";
  if (above !== undefined) return `${kind} above ${above}${max === undefined ? "" : ` and at most ${max}`}`;
  if (min === undefined) return kind;
  return max === undefined ? `${kind} of ${min} or more` : `${kind} from ${min} to ${max}`;
}
