import { UserError } from "../base/user_error.ts";

/**
 * A `major.minor.patch` version number.
 *
 * @example
 * ```ts
 * String(new Version("1.3.2").minor()); // "1.4.0"
 * ```
 */
export class Version {
  #parts: [number, number, number];

  constructor(text: string) {
    if (!Version.isValid(text)) {
      throw new UserError(`"${text}" is not a version`, { fix: "Give three whole numbers, such as 1.0.0." });
    }
    const [major, minor, patch] = text.split(".").map(Number);
    this.#parts = [major, minor, patch];
  }

  static isValid(text: string): boolean {
    return /^\s*\d{1,9}\.\d{1,9}\.\d{1,9}\s*$/.test(text);
  }

  /** Raises the major number, and sets the other two to 0. */
  major(): this {
    this.#parts = [this.#parts[0] + 1, 0, 0];
    return this;
  }

  /** Raises the minor number, and sets the patch number to 0. */
  minor(): this {
    this.#parts = [this.#parts[0], this.#parts[1] + 1, 0];
    return this;
  }

  patch(): this {
    this.#parts[2]++;
    return this;
  }

  /** Below 0 if this version is older than `other`, 0 if they are the same, above 0 if it is newer. */
  compare(other: Version): number {
    return this.#parts.map((part, index) => part - other.#parts[index]).find(Boolean) ?? 0;
  }

  toString(): string {
    return this.#parts.join(".");
  }

  toJSON(): string {
    return this.toString();
  }
}
