// `deno task test:windows [paths]`: runs tests/platforms against the Windows file, under Wine.
import { join } from "node:path";
import { MINGW_PACKAGES } from "./build/windows_file.ts";
import { installTestPrograms, runOrExit } from "./debian.ts";
import { listFiles, REPO } from "./files.ts";
import { setUpWine, WINE, WINE_ENV, WINE_SERVER } from "./wine.ts";

await installTestPrograms({ "x86_64-w64-mingw32-gcc": MINGW_PACKAGES, "patchelf": "patchelf" });
await runOrExit(Deno.execPath(), ["install", "--frozen", "--quiet"]);
console.log("Setting up Wine. The first time takes a minute or two.");
await setUpWine();

// Wine's own services start with the first program, and would keep that program's output open.
const { startDisplay } = await import(new URL("../tests/support/browser.ts", import.meta.url).href);
await using display = await startDisplay();
const env = { ...WINE_ENV, ...display.env };
const quietly = (program: string, ...args: string[]) =>
  new Deno.Command(program, { args, env, stdin: "null", stdout: "null", stderr: "null" }).spawn().status;
await quietly(WINE_SERVER, "--persistent");
await quietly(WINE, "wineboot");

const folder = join(REPO, "tests", "platforms");
const suites = listFiles(folder).filter((name) => name.endsWith("_suite.ts")).map((name) =>
  join(folder, name)
);
const { code } = await new Deno.Command(Deno.execPath(), {
  args: ["test", "-A", "--no-check", ...Deno.args.length > 0 ? Deno.args : suites],
  env: { WINE_DISPLAY: display.env.DISPLAY },
}).spawn().status;
await quietly(WINE_SERVER, "--kill");
Deno.exitCode = code;
