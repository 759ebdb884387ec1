// The methods of texts that JavaScript lacks or means otherwise, each with its text as the first argument.
import { format } from "./format.ts";
import { type Any, unwrap } from "./kinds.ts";
import { list } from "./sequences.ts";

function isAmong(letters: string | undefined): (letter: string) => boolean {
  return (letter) => letters === undefined ? /\s/.test(letter) : letters.includes(letter);
}

export function lstrip(text: string, letters?: string): string {
  const start = text.split("").findIndex((letter) => !isAmong(letters)(letter));
  return start < 0 ? "" : text.slice(start);
}

export function rstrip(text: string, letters?: string): string {
  return text.slice(0, text.split("").findLastIndex((letter) => !isAmong(letters)(letter)) + 1);
}

export function strip(text: string, letters?: string): string {
  return lstrip(rstrip(text, letters), letters);
}

export function split(text: string, separator?: string, most = -1): string[] {
  const pieces = separator === undefined ? text.match(/\S+\s*/g) ?? [] : text.split(separator);
  const [head, rest] = most < 0 ? [pieces, []] : [pieces.slice(0, most), pieces.slice(most)];
  const tail = rest.length > 0 ? [rest.join(separator ?? "")] : [];
  return [...separator === undefined ? head.map((piece) => piece.trimEnd()) : head, ...tail];
}

export function rsplit(text: string, separator?: string, most = -1): string[] {
  const backwards = (part: string) => [...part].reverse().join("");
  return split(backwards(text), separator && backwards(separator), most).map(backwards).reverse();
}

export function splitlines(text: string): string[] {
  return text === "" ? [] : text.replace(/(\r\n?|\n)$/, "").split(/\r\n?|\n/);
}

export function partition(text: string, separator: string): [string, string, string] {
  const [before, after] = split(text, separator, 1);
  return after === undefined ? [text, "", ""] : [before, separator, after];
}

export function rpartition(text: string, separator: string): [string, string, string] {
  const [before, after] = rsplit(text, separator, 1);
  return after === undefined ? ["", "", text] : [before, separator, after];
}

export function join(separator: string, parts: Any): string {
  return list(parts).map(unwrap).join(separator);
}

export function replace(text: string, old: string, replacement: string, most = -1): string {
  return split(text, old, most).join(replacement);
}

export function startswith(text: string, starts: Any): boolean {
  return [starts].flat().some((start) => text.startsWith(start));
}

export function endswith(text: string, ends: Any): boolean {
  return [ends].flat().some((end) => text.endsWith(end));
}

export function removeprefix(text: string, start: string): string {
  return text.startsWith(start) ? text.slice(start.length) : text;
}

export function removesuffix(text: string, end: string): string {
  return text.endsWith(end) ? text.slice(0, text.length - end.length) : text;
}

export function capitalize(text: string): string {
  return text.slice(0, 1).toUpperCase() + text.slice(1).toLowerCase();
}

export function title(text: string): string {
  return text.replace(/\p{L}+/gu, capitalize);
}

export function center(text: string, width: number, fill = " "): string {
  // With an odd width, the spare letter goes to the left.
  const isLeft = width % 2 === 1 && width > text.length && (width - text.length) % 2 === 1;
  return format(isLeft ? fill + text : text, `${fill}^${Math.max(width, 1)}`);
}

export function zfill(text: string, width: number): string {
  const sign = /^[-+]?/.exec(text)![0];
  return sign + text.slice(sign.length).padStart(width - sign.length, "0");
}

export const isdigit = (text: string): boolean => /^\p{Nd}+$/u.test(text);
export const isalpha = (text: string): boolean => /^\p{L}+$/u.test(text);
export const isalnum = (text: string): boolean => /^[\p{L}\p{N}]+$/u.test(text);
export const isspace = (text: string): boolean => /^\s+$/.test(text);
export const isupper = (text: string): boolean => /\p{Lu}/u.test(text) && !/\p{Ll}/u.test(text);
export const islower = (text: string): boolean => /\p{Ll}/u.test(text) && !/\p{Lu}/u.test(text);
