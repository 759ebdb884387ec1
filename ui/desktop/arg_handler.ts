import { currentOwner } from "./owner.ts";

type FlagAction = (words: string[]) => unknown;

/**
 * Calls a function for each known `--flag`, with the words after it. One that is made while a screen loads
 * gets the tab's arguments by itself.
 *
 * @example `new ArgHandler().newFlag("load", ([id]) => loadOrder(id));`
 */
export class ArgHandler {
  #actions = new Map<string, FlagAction>();
  #handled = new WeakSet<object>();

  constructor() {
    currentOwner()?.argHandlers.push(this);
  }

  /** Answers to the keyword and to its first letter, in any letter case. */
  newFlag(keyword: string, action: FlagAction): this {
    const name = keyword.replace(/^--/, "").toLowerCase();
    if (name === "") throw new Error("A flag needs a name");
    const [letter] = name;
    if (this.#actions.has(letter)) {
      throw new Error(`The flag --${keyword} starts like another: both would be --${letter}`);
    }
    this.#actions.set(name, action).set(letter, action);
    return this;
  }

  /** Takes a list of words, or values by flag. Unknown flags are passed over. */
  handle(args: readonly string[] | Record<string, unknown>): void {
    this.#handled.add(args);
    for (const [flag, words] of splitFlags(argumentList(args))) {
      this.#actions.get(flag.toLowerCase())?.(words);
    }
  }

  /** As `handle`, unless this very list has been handled. @deprecated The host calls it. Use `handle`. */
  handleOnce(args: readonly string[]): void {
    if (!this.#handled.has(args)) this.handle(args);
  }
}

/** `{ load: 7, quiet: true }` is `--load 7 --quiet`. */
export function argumentList(args: readonly string[] | Record<string, unknown>): string[] {
  if (Array.isArray(args)) return args.map(String);
  return Object.entries(args).filter(([, value]) => value !== undefined && value !== null && value !== false)
    .flatMap((
      [flag, value],
    ) => [`--${flag.replace(/^--/, "")}`, ...value === true ? [] : [value].flat().map(String)]);
}

function splitFlags(args: string[]): [string, string[]][] {
  const flags: [string, string[]][] = [];
  for (const word of args) {
    const [, flag, value] = /^--([^\s=]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (flag === undefined) flags.at(-1)?.[1].push(word);
    else flags.push([flag, value === undefined ? [] : [value]]);
  }
  return flags;
}
