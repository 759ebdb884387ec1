import { UserError } from "../base/errors.ts";
import { type JsonNode, lineAt } from "../base/json_tree.ts";

/** Typed reading of one JSON object. A missing key and `null` both read as undefined. */
export class JsonFields {
  constructor(
    private readonly node: JsonNode | undefined,
    private readonly source: { text: string; file: string },
  ) {}

  keys(): string[] {
    return [...this.node?.members.keys() ?? []];
  }

  /** An error at the line of a key. */
  error(key: string, message: string, fix: string): UserError {
    const offset = this.node?.members.get(key)?.keyStart ?? this.node?.start ?? 0;
    return new UserError(message, {
      at: { file: this.source.file, line: lineAt(this.source.text, offset) },
      fix,
    });
  }

  mismatch(key: string, wanted: string): UserError {
    const { start, end } = this.node!.members.get(key)!.value;
    const found = this.source.text.slice(start, Math.min(end, start + 40)).replace(/\s+/g, " ");
    return this.error(key, `"${key}" cannot be ${found}`, `Make it ${wanted}.`);
  }

  object(key: string): JsonFields {
    const node = this.#value(key);
    if (node && node.kind !== "object") throw this.mismatch(key, "an object: { … }");
    return new JsonFields(node, this.source);
  }

  text(key: string): string | undefined {
    const node = this.#value(key);
    if (node && typeof node.scalar !== "string") throw this.mismatch(key, "text in double quotes");
    return node?.scalar as string | undefined;
  }

  flag(key: string): boolean | undefined {
    const node = this.#value(key);
    if (node && typeof node.scalar !== "boolean") throw this.mismatch(key, "true or false, without quotes");
    return node?.scalar as boolean | undefined;
  }

  count(key: string): number | undefined {
    const node = this.#value(key);
    if (!node) return undefined;
    if (Number.isInteger(node.scalar) && Number(node.scalar) >= 1) return Number(node.scalar);
    throw this.mismatch(key, "a whole number from 1, or null");
  }

  choice<Choice extends string>(key: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(key)?.toLowerCase() as Choice | undefined;
    if (text === undefined || choices.includes(text)) return text;
    throw this.mismatch(key, `one of ${choices.join(", ")}`);
  }

  texts(key: string): string[] {
    const node = this.#value(key);
    if (node && (node.kind !== "array" || node.items.some((item) => typeof item.scalar !== "string"))) {
      throw this.mismatch(key, 'a list of names, such as ["Home"]');
    }
    return node?.items.map((item) => item.scalar as string) ?? [];
  }

  #value(key: string): JsonNode | undefined {
    const node = this.node?.members.get(key)?.value;
    return node?.scalar === null ? undefined : node;
  }
}
