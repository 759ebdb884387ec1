import { runDenkit } from "./cli/denkit.ts";

await runDenkit(process.argv0, Deno.args);
