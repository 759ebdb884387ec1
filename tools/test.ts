// `deno task test [paths]`: installs the programs that the tests drive, then runs the tests.
import { installTestPrograms, runOrExit } from "./debian.ts";

await installTestPrograms();
await runOrExit(Deno.execPath(), ["install", "--frozen", "--quiet"]);
const paths = Deno.args.length > 0 ? Deno.args : ["tests"];
await runOrExit(Deno.execPath(), ["test", "-A", "--no-check", "--parallel", ...paths]);
