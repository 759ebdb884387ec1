import { runExecutable } from "./cli/denkit.ts";

await runExecutable(Deno.args);
