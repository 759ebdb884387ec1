import { hostLink } from "../host_link.ts";

/**
 * Something on the screen: its label or text, as a user would name it. `near` picks the one closest to some
 * other text, such as the Delete button of one row, and `nth` counts from 0.
 */
export type Target = string | { text?: string; css?: string; near?: string; nth?: number };

/** A running app. Each method waits up to 5 s for its target, and then throws. */
export interface TestScreen {
  click(target: Target, options?: { count?: number; button?: "left" | "right" }): Promise<void>;
  /** Replaces a field's content, key by key. */
  type(target: Target, text: string): Promise<void>;
  /** Presses a key such as `Enter` or `Ctrl+S`. */
  press(keys: string): Promise<void>;
  /** Picks an option of a `select` by its text. */
  choose(target: Target, option: string): Promise<void>;
  /** A field's value, `"true"` or `"false"` for a tick box, or else the text. The default is all that shows. */
  read(target?: Target): Promise<string>;
  /** The same for everything that matches now, which may be nothing. */
  readAll(target: Target): Promise<string[]>;
  /** Waits until it shows. */
  see(target: Target): Promise<void>;
  /** Waits until it does not show. */
  seeNo(target: Target): Promise<void>;
  /** Writes a PNG file. */
  screenshot(path: string): Promise<void>;
}

const ACTIONS = [
  "click",
  "type",
  "press",
  "choose",
  "read",
  "readAll",
  "see",
  "seeNo",
  "screenshot",
] as const;

/** @internal */
export async function openScreen(
  screen: string,
  { args = [] }: { args?: string[] } = {},
): Promise<TestScreen> {
  await drive("open", screen, args);
  const actions = ACTIONS.map((action) => [action, (...args: unknown[]) => drive(action, ...args)]);
  return Object.fromEntries(actions);
}

/** Has the host act in the browser. A failure gets the stack of this call, which names the test's line. @internal */
export async function drive(action: string, ...args: unknown[]): Promise<unknown> {
  const failure = new Error();
  if (!hostLink.peer) throw new Error("Only `vis test` can open a screen");
  return await hostLink.peer.call("drive", action, args).catch(({ message }) => {
    throw Object.assign(failure, { stack: failure.stack, message });
  });
}
