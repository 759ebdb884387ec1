// `deno task bench [word]`: runs each script in tests/bench whose name has the word, one at a time.
import { join } from "node:path";

const folder = join(import.meta.dirname!, "../tests/bench");
const names = Array.from(Deno.readDirSync(folder), (entry) => entry.name)
  .filter((name) => name.endsWith("_bench.ts") && name.includes(Deno.args[0] ?? "")).sort();
if (names.length === 0) {
  console.error(`No benchmark is named like "${Deno.args[0]}".`);
  Deno.exit(2);
}

for (const name of names) {
  console.log(`\n${name}`);
  const args = ["run", "-A", "--v8-flags=--expose-gc", join(folder, name)];
  const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (!success) Deno.exitCode = 1;
}
