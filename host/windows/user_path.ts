// The account's Path, in the registry. It is read raw, so that entries such as %USERPROFILE% stay as they are.
import { UserError } from "../base/errors.ts";
import { wide } from "./text.ts";

const CURRENT_USER = 0xffffffff80000001n;
const ANY_TEXT_UNEXPANDED = 0x10000006;
const EXPANDABLE_TEXT = 2;
const NOT_FOUND = 2;
const MOST_BYTES = 2 ** 20;
const ALL_WINDOWS = 0xffffn;
const SETTING_CHANGED = 0x1a;
const SKIP_HUNG_WINDOWS = 2;
const ANSWER_LIMIT_MS = 1000;

/** Adds a folder to the user's Path on Windows, or removes it. Returns what changed. */
export function editWindowsPath(edit: "add" | "remove", folder: string): string[] {
  const { symbols: registry } = Deno.dlopen("advapi32.dll", {
    RegGetValueW: {
      parameters: ["u64", "buffer", "buffer", "u32", "pointer", "buffer", "buffer"],
      result: "i32",
    },
    RegSetKeyValueW: { parameters: ["u64", "buffer", "buffer", "u32", "buffer", "u32"], result: "i32" },
  });
  const refusal = (code: number) =>
    new UserError("Cannot change your account's Path", {
      why: `Windows answered with the error ${code}.`,
      fix: `Open "Edit environment variables for your account", and ${edit} ${folder} there.`,
    });
  const [key, name] = [wide("Environment"), wide("Path")];
  const stored = new Uint8Array(MOST_BYTES);
  const read = registry.RegGetValueW(
    CURRENT_USER,
    key,
    name,
    ANY_TEXT_UNEXPANDED,
    null,
    stored,
    Uint32Array.of(MOST_BYTES),
  );
  if (read !== 0 && read !== NOT_FOUND) throw refusal(read);
  const [old] = new TextDecoder("utf-16le").decode(stored).split("\0", 1);
  const others = old.split(";").filter((entry) => entry && entry.toLowerCase() !== folder.toLowerCase());
  const path = wide((edit === "add" ? [folder, ...others] : others).join(";"));
  const written = registry.RegSetKeyValueW(CURRENT_USER, key, name, EXPANDABLE_TEXT, path, path.byteLength);
  if (written !== 0) throw refusal(written);

  // Explorer then gives the new Path to the terminals that it starts.
  Deno.dlopen("user32.dll", {
    SendMessageTimeoutW: {
      parameters: ["u64", "u32", "u64", "buffer", "u32", "u32", "pointer"],
      result: "i64",
    },
  }).symbols.SendMessageTimeoutW(
    ALL_WINDOWS,
    SETTING_CHANGED,
    0n,
    key,
    SKIP_HUNG_WINDOWS,
    ANSWER_LIMIT_MS,
    null,
  );
  return ["your account's Path"];
}
