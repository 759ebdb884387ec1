import { runDenkit } from "./cli/denkit.ts";
import { calledAs } from "./host/base/assets.ts";

await runDenkit(calledAs(), Deno.args);
