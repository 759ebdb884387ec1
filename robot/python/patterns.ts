// Python's `re`, on JavaScript's regular expressions.
import { IndexError, ValueError } from "./errors.ts";
import type { Any } from "./kinds.ts";

const FLAGS: Record<string, number> = { i: 2, m: 8, s: 16, x: 64 };
const WORD = String.raw`[\p{L}\p{N}_]`;
const BOUNDARY = `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`;
/** Python's classes know all alphabets. */
const CLASSES: Record<string, string> = {
  "\\w": WORD,
  "\\W": `[^${WORD}]`,
  "\\d": String.raw`\p{Nd}`,
  "\\D": String.raw`\P{Nd}`,
};
const TOKEN = /\\[^]|\[\^?\]?(?:\\[^]|[^\]\\])*\]|\(\?P<|\(\?P=\w+\)|\(\?#[^)]*\)|\{(?:\d+|\d*,\d*)\}|[^]/gu;

function literal(letter: string): string {
  return `\\u{${letter.codePointAt(0)!.toString(16)}}`;
}

function escaped(token: string): string {
  return CLASSES[token] ?? (/^\\[a-z\d]/i.test(token) ? token : literal(token.slice(1)));
}

function letterSet(token: string): string {
  const [, start, members] = /^(\[\^?)([^]*)\]$/.exec(token)!;
  const one = (part: string) => part[0] === "\\" ? escaped(part) : /\w/.test(part) ? part : literal(part);
  const written = members.replace(
    /(\\[^]|[^])(?:-(\\[^]|[^]))?/gu,
    (_, first, last) => one(first) + (last ? `-${one(last)}` : ""),
  );
  return `${start}${written}]`;
}

function translate(pattern: string, flags: number): string {
  const fixed: Record<string, string> = {
    ".": flags & FLAGS.s ? "[^]" : "[^\\n]",
    "^": flags & FLAGS.m ? "(?<![^\\n])" : "^",
    "$": flags & FLAGS.m ? "(?![^\\n])" : "(?=\\n?$)",
    "\\A": "^",
    "\\Z": "$",
    "\\b": BOUNDARY,
    "\\B": `(?!${BOUNDARY})`,
    "(?P<": "(?<",
  };
  let isInComment = false;
  return pattern.replace(TOKEN, (token) => {
    if (flags & FLAGS.x) {
      isInComment = token === "#" || isInComment && token !== "\n";
      if (isInComment || /^\s$/.test(token)) return "";
    }
    if (token in fixed) return fixed[token];
    if (token.startsWith("(?#")) return "";
    if (token.startsWith("(?P=")) return `\\k<${token.slice(4, -1)}>`;
    if (/^[\]{}]$/.test(token)) return literal(token);
    if (token[0] === "\\") return escaped(token);
    return token[0] === "[" && token.length > 1 ? letterSet(token) : token.replace("{,", "{0,");
  });
}

export class Match {
  constructor(private readonly found: RegExpExecArray) {}

  group(...keys: Any[]): Any {
    if (keys.length > 1) return keys.map((key) => this.group(key));
    const [key = 0] = keys;
    const groups: Any = typeof key === "string" ? this.found.groups ?? {} : this.found;
    if (!(key in groups)) throw new IndexError("no such group");
    return groups[key];
  }

  groups(fallback?: Any): Any[] {
    return this.found.slice(1).map((text) => text ?? fallback);
  }

  groupdict(): Any {
    return { ...this.found.groups };
  }

  span(key: Any = 0): [number, number] {
    const indices: Any = this.found.indices;
    return (typeof key === "string" ? indices.groups : indices)[key] ?? [-1, -1];
  }

  start(key?: Any): number {
    return this.span(key)[0];
  }

  end(key?: Any): number {
    return this.span(key)[1];
  }

  __getitem__(key: Any): Any {
    return this.group(key);
  }
}

export class Pattern {
  readonly pattern: string;
  private readonly flags: number;
  private readonly source: string;

  constructor(pattern: Any, flags = 0) {
    this.pattern = pattern instanceof Pattern ? pattern.pattern : pattern;
    const [inline, letters] = /^\(\?([imsx]+)\)/.exec(this.pattern) ?? ["", ""];
    this.flags = [...letters].reduce((all, letter) => all | FLAGS[letter], pattern.flags ?? flags);
    this.source = translate(this.pattern.slice(inline.length), this.flags);
  }

  search(text: string): Match | undefined {
    return this.first(this.source, text);
  }

  match(text: string): Match | undefined {
    return this.first(`^(?:${this.source})`, text);
  }

  fullmatch(text: string): Match | undefined {
    return this.first(`^(?:${this.source})$`, text);
  }

  finditer(text: string): Match[] {
    return [...text.matchAll(this.compiled(this.source))].map((found) => new Match(found));
  }

  findall(text: string): Any[] {
    return this.finditer(text).map((match) => {
      const groups = match.groups("");
      return groups.length > 1 ? groups : groups[0] ?? match.group();
    });
  }

  sub(replacement: Any, text: string, count = 0): string {
    return this.around(text, count, (match) => [
      typeof replacement === "function" ? replacement(match) : expand(replacement, match),
    ]).join("");
  }

  split(text: string, count = 0): string[] {
    return this.around(text, count, (match) => match.groups());
  }

  /** The texts between the first `count` matches, and what `inPlaceOf` gives for each match. */
  private around(text: string, count: number, inPlaceOf: (match: Match) => string[]): string[] {
    const matches = this.finditer(text).slice(0, count || undefined);
    const parts = matches.flatMap((match, index) => [
      text.slice(matches[index - 1]?.end(), match.start()),
      ...inPlaceOf(match),
    ]);
    return [...parts, text.slice(matches.at(-1)?.end())];
  }

  private first(source: string, text: string): Match | undefined {
    const found = this.compiled(source).exec(text);
    return found ? new Match(found) : undefined;
  }

  private compiled(source: string): RegExp {
    try {
      return new RegExp(source, this.flags & FLAGS.i ? "dgiv" : "dgv");
    } catch {
      throw new ValueError(`The pattern ${this.pattern} is wrong, or has no counterpart`);
    }
  }
}

function expand(template: string, match: Match): string {
  return template.replace(/\\(?:g<(\w+)>|(\d\d?)|([nrt\\]))/g, (_, name, number, letter) => {
    if (letter) return JSON.parse(`"\\${letter}"`);
    return match.group(/^\d+$/.test(name ?? number) ? Number(name ?? number) : name) ?? "";
  });
}

export function escapePattern(text: string): string {
  return text.replace(/[-()[\]{}?*+|^$\\.&~# \t\n\r\v\f]/g, "\\$&");
}
