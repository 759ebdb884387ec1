// `deno task demo`: simulates the demo project's match, in a copy so that the template stays as it is.
import { cpSync, rmSync } from "node:fs";
import { assetPath, selfCommand } from "../host/base/assets.ts";

const folder = assetPath(".cache/demo");
rmSync(folder, { recursive: true, force: true });
cpSync(assetPath("templates/raccoon/demo"), folder, { recursive: true });
const plot = ["--plot", assetPath("run.svg")];
const [command, ...args] = [...selfCommand(), "raccoon", "run", "--sim", ...plot, ...Deno.args];
Deno.exit((await new Deno.Command(command, { args, cwd: folder }).spawn().status).code);
