// The desktop, the Start menu and their shortcuts. PowerShell could do this too, but many offices restrict it.
import { guid, textAt, wide } from "./text.ts";

const KNOWN_FOLDERS = {
  desktop: "B4BFCC3A-DB2C-424C-B029-7FE99A87C641",
  menu: "A77F5D77-2E2B-44C3-A6A2-ABA601054A51",
};
const CREATE_IF_MISSING = 0x8000;
const IN_PROCESS = 1;
const CLASS_SHELL_LINK = "00021401-0000-0000-C000-000000000046";
const INTERFACE_SHELL_LINK = "000214F9-0000-0000-C000-000000000046";
const INTERFACE_PERSIST_FILE = "0000010B-0000-0000-C000-000000000046";
/** Places in the method tables of IUnknown, IShellLinkW and IPersistFile. */
const METHODS = { query: 0, release: 2, setFolder: 9, setArguments: 11, setIcon: 17, setPath: 20, save: 6 };

export interface Link {
  path: string;
  target: string;
  argument?: string;
  folder: string;
  icon?: string;
}

export function knownFolder(name: keyof typeof KNOWN_FOLDERS): string {
  const { symbols: shell } = Deno.dlopen("shell32.dll", {
    SHGetKnownFolderPath: { parameters: ["buffer", "u32", "pointer", "buffer"], result: "i32" },
  });
  const path = received((out) =>
    shell.SHGetKnownFolderPath(guid(KNOWN_FOLDERS[name]), CREATE_IF_MISSING, null, out)
  );
  const text = textAt(path);
  com().CoTaskMemFree(path);
  return text;
}

export function writeLink({ path, target, argument, folder, icon = target }: Link): void {
  const { CoInitialize, CoCreateInstance } = com();
  CoInitialize(null);
  using cleanup = new DisposableStack();
  const owned = (object: Deno.PointerObject) => cleanup.adopt(object, () => call(object, "release"));
  const link = owned(
    received((out) =>
      CoCreateInstance(guid(CLASS_SHELL_LINK), null, IN_PROCESS, guid(INTERFACE_SHELL_LINK), out)
    ),
  );
  check(call(link, "setPath", wide(target)));
  check(call(link, "setArguments", wide(argument === undefined ? "" : `"${argument}"`)));
  check(call(link, "setFolder", wide(folder)));
  check(call(link, "setIcon", wide(icon)));
  const file = owned(received((out) => call(link, "query", guid(INTERFACE_PERSIST_FILE), out)));
  check(call(file, "save", wide(path)));
}

function com() {
  return Deno.dlopen("ole32.dll", {
    CoInitialize: { parameters: ["pointer"], result: "i32" },
    CoCreateInstance: { parameters: ["buffer", "pointer", "u32", "buffer", "buffer"], result: "i32" },
    CoTaskMemFree: { parameters: ["pointer"], result: "void" },
  }).symbols;
}

/** An argument that is left out is passed as zero. */
function call(
  object: Deno.PointerObject,
  name: keyof typeof METHODS,
  first?: BufferSource,
  second?: BufferSource,
): number {
  const table = new Deno.UnsafePointerView(object).getPointer()!;
  const method = new Deno.UnsafePointerView(table).getPointer(METHODS[name] * 8)!;
  const signature = { parameters: ["pointer", "buffer", "buffer"], result: "i32" } as const;
  return new Deno.UnsafeFnPointer(method as Deno.PointerObject<typeof signature>, signature)
    .call(object, first ?? null, second ?? null);
}

/** The pointer that a function writes to its last argument. */
function received(fill: (out: BigUint64Array<ArrayBuffer>) => number): Deno.PointerObject {
  const out = new BigUint64Array(1);
  check(fill(out));
  return Deno.UnsafePointer.create(out[0])!;
}

function check(result: number): void {
  if (result < 0) throw new Error(`Windows answered with the error 0x${(result >>> 0).toString(16)}`);
}
