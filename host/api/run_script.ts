import { messageOf, UserError } from "../base/errors.ts";
import { resolve } from "node:path";
import { discard, statOrNull } from "../base/files.ts";
import { ProjectLayout } from "../bundle/project_layout.ts";
import { UnitCache } from "../bundle/unit_cache.ts";
import { ServerModules } from "../desktop/server_modules.ts";

/** Runs a TypeScript file of the user's in this process, with the server's "vis" module and `Deno.args`. */
export async function runScript(root: string, file: string, args: string[] = []): Promise<void> {
  if (!statOrNull(file)?.isFile) throw new UserError("There is no such script", { at: { file } });
  const cache = new UnitCache(new ProjectLayout(root, []));
  const folder = Deno.makeTempDirSync({ prefix: "vis-script-" });
  addEventListener("unload", () => discard(folder));
  Deno.args.splice(0, Deno.args.length, ...args);
  const modules = new ServerModules(cache.get, folder, () => import("./mod.ts"));
  try {
    await modules.load(cache.layout.idOf(Deno.realPathSync(file)));
  } catch (error) {
    if (error instanceof UserError) throw error;
    const at = await modules.locate(error);
    throw new UserError(messageOf(error), { at: at ? { ...at, file: resolve(root, at.file) } : { file } });
  } finally {
    await cache.rest();
  }
}
