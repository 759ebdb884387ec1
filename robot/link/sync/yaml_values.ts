import { YamlSource } from "../../config/yaml_source.ts";
import { isRecord } from "../../config/yaml_text.ts";
import type { Side } from "./types.ts";

const MERGE_KEY = "<<";

/** One file's values, as the loader sees them. Includes are not followed, and a list counts as a single value. */
export class YamlValues {
  readonly leaves: Map<string, { key: string[]; value: unknown }> = new Map();
  readonly comments: string[];
  #branches = new Set<string>();

  private constructor(readonly text: string, content: unknown) {
    this.comments = Array.from(text.matchAll(/(?:^|\s)#(.*)/gm), ([, comment]) => comment.trim());
    this.#add([], content);
  }

  /** Null for what is not YAML. */
  static parse(text: string | null): YamlValues | null {
    if (text === null) return null;
    try {
      const source = new YamlSource("", { text, encoding: "utf-8", hasBom: false });
      return source.syntaxProblem ? null : new YamlValues(text, source.document.toJS());
    } catch {
      return null;
    }
  }

  get(key: string[]): unknown {
    return this.leaves.get(JSON.stringify(key))?.value ?? null;
  }

  has(key: string[]): boolean {
    return this.#branches.has(JSON.stringify(key));
  }

  #add(key: string[], value: unknown): void {
    this.#branches.add(JSON.stringify(key));
    if (isRecord(value)) {
      Object.entries(merged(value)).forEach(([name, item]) => this.#add([...key, name], item));
    } else if (value !== null) this.leaves.set(JSON.stringify(key), { key, value });
  }
}

/** A mapping's own keys win over merged ones, and an earlier merged mapping over a later one. */
function merged({ [MERGE_KEY]: sources, ...own }: Record<string, unknown>): Record<string, unknown> {
  const mappings = [sources ?? []].flat();
  if (!mappings.every(isRecord)) return { [MERGE_KEY]: sources, ...own };
  return Object.assign({}, ...mappings.toReversed().map(merged), own);
}

/**
 * What shows that a file was damaged, and not measured or edited. `whole` is an earlier version, if one is known.
 * A file that `isTyped` may lack its last line break.
 */
export function damageOf(
  side: Side,
  file: YamlValues | null,
  whole: YamlValues | null,
  { isTyped = false } = {},
): string | undefined {
  const subject = `The ${side}'s file`;
  if (!file) return `${subject} is not valid YAML.`;
  const values = [...file.leaves.values()];
  if (!whole) {
    return values.some(({ value }) => typeof value === "number") ? undefined : `${subject} holds no values.`;
  }
  const lost = [...whole.leaves.values()].filter(({ key }) => file.get(key) === null).length;
  if (lost * 2 > whole.leaves.size && values.length * 2 < whole.leaves.size) {
    return `${subject} has lost ${lost} of its ${whole.leaves.size} values.`;
  }
  // 1.8e-05 that is cut short reads as 1.8, which only the missing end of its line gives away.
  const last = values.at(-1);
  const isCut = !isTyped && /\n\s*$/.test(whole.text) &&
    /^[^#]*[^\s#}\]]$/.test(file.text.split("\n").at(-1)!) &&
    last && JSON.stringify(last.value) !== JSON.stringify(whole.get(last.key));
  return isCut ? `${subject} breaks off in the middle of a line.` : undefined;
}
