// `deno task api RELEASE`: writes down today's public surface, which every later version must keep.
import { join } from "node:path";
import { REPO } from "../files.ts";
import { commandSurface } from "./commands.ts";
import { declaredSurface } from "./declarations.ts";

const [release] = Deno.args;
if (!release) {
  console.error("Name the release's commit, as in: deno task api 9683eaa");
  Deno.exit(2);
}
const folder = join(REPO, "tests", "released", release);
Deno.mkdirSync(folder, { recursive: true });
// A released surface is never written twice.
Deno.writeTextFileSync(join(folder, "declarations.txt"), String(await declaredSurface()), {
  createNew: true,
});
Deno.writeTextFileSync(join(folder, "commands.txt"), String(commandSurface()), { createNew: true });
