// A piece of TypeScript, with what is known about it.
import { ANY, type Type } from "../model/types.ts";

/** How tightly an expression binds. */
export enum Level {
  Arrow,
  Choice,
  Or,
  And,
  Equality,
  Order,
  Sum,
  Product,
  Power,
  Unary,
  Atom,
}

export interface Value {
  code: string;
  type: Type;
  level: Level;
  /** Without a declared type to go by, the type checker would give it another one than `type`. */
  isLoose?: boolean;
  /** The type checker knows its very value. */
  isLiteral?: boolean;
  /** The type checker knows its type too, and does not take it for `any`. */
  isTyped?: boolean;
  /** The type checker lets nothing use it. */
  isVoid?: boolean;
  /** It may be a stand-in for what could not be converted. */
  mayStop?: boolean;
  /** It reads hardware that the YAML files lack, and so fails as the Python would. */
  isMissing?: boolean;
  /** Tells the place that it came from about something that is put into it. */
  widen?: (type: Type) => void;
}

/** Thrown for Python that has no TypeScript. The statement around it stays as a comment. */
export class Gap {
  constructor(readonly why: string) {}
}

export const DEPENDS_ON_GAP = "This depends on code that has not been converted";

export function atom(code: string, type: Type, more: Partial<Value> = {}): Value {
  return { code, type, level: Level.Atom, ...more };
}

/** The code, in brackets unless it binds at least as tightly as `level`. */
export function bound({ code, level }: Value, least: Level = Level.Atom): string {
  return level < least || least === Level.Atom && /^[\d{]/.test(code) ? `(${code})` : code;
}

export function cast(value: Value, written = "any", type = ANY): Value {
  if (written === "any" && value.type.kind === "any" && !value.isLoose) return { ...value, type };
  return {
    code: `${bound(value, Level.Unary)} as ${written}`,
    type,
    level: Level.Choice,
    widen: value.widen,
  };
}

export function quote(text: string): string {
  return JSON.stringify(text).replace(
    /[\u2028\u2029\ufeff]/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16)}`,
  );
}

export function isWord(text: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);
}

export function property(key: string, code: string): string {
  return key === code
    ? key
    : `${key === "__proto__" ? `[${quote(key)}]` : isWord(key) ? key : quote(key)}: ${code}`;
}

export function braces(code: string): string {
  return code ? `{\n${code}\n}` : "{}";
}

export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join("\n");
}

export function arrow(parameters: string, { code }: { code: string }): string {
  return `(${parameters}) => ${code.startsWith("{") ? `(${code})` : code}`;
}
