import assert from "node:assert/strict";
import { join } from "node:path";
import { commandSurface } from "../../tools/api/commands.ts";
import { declaredSurface } from "../../tools/api/declarations.ts";
import { Surface } from "../../tools/api/surface.ts";
import { REPO } from "../support/files.ts";

const releases = [...Deno.readDirSync(import.meta.dirname)].filter((entry) => entry.isDirectory);
const released = (name, file) => Surface.parse(Deno.readTextFileSync(join(import.meta.dirname, name, file)));

for (const { name } of releases) {
  Deno.test(`no declaration of ${name} has gone or narrowed`, async () => {
    const then = released(name, "declarations.txt");
    assert.deepEqual(then.breaksIn(await declaredSurface(then.exportedNames)), []);
  });

  Deno.test(`no command or flag of ${name} has gone or narrowed`, () => {
    assert.deepEqual(released(name, "commands.txt").breaksIn(commandSurface()), []);
  });
}

Deno.test("a lost trait and a new demand are breaks, and an addition is none", () => {
  const then = Surface.parse("f()[0] takes:number takes:string\nf()[1] .speed !port");
  const breaksIn = (text) => then.breaksIn(Surface.parse(text));
  assert.deepEqual(breaksIn("f()[0] takes:number takes:string takes:null\nf()[1] .speed\ng exported"), []);
  assert.deepEqual(breaksIn("f()[0] takes:number\nf()[1] .speed !speed"), [
    "f()[0] lost takes:string",
    "f()[1] now needs speed",
  ]);
});

Deno.test("the public modules list their names one by one", () => {
  for (const file of ["robot/mod.ts", "ui/mod.ts", "host/api/mod.ts"]) {
    assert.doesNotMatch(Deno.readTextFileSync(join(REPO, file)), /^export \* from/m, file);
  }
});
