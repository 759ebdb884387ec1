// Damaged and extreme Python gives a result or a clear problem: no stack trace, no hang and no broken TypeScript.
import assert from "node:assert/strict";
import { fuzzImporter } from "../../../support/import_fuzz.ts";
import { importInto, missionOf, pythonProject } from "../../../support/python_project.ts";

Deno.test("samples with random edits convert, or are refused at a line", async () => {
  const { faults, refused, converted } = await fuzzImporter({ seed: 1, cases: 120 });
  assert.deepEqual(faults, []);
  assert.ok(refused > 10 && converted > 10, `${refused} refused, ${converted} converted`);
});

const TOO_MUCH = {
  "deep brackets": [`x = ${"[".repeat(5000)}${"]".repeat(5000)}`, /nested more than 150|cannot be read/],
  "deep blocks": [
    Array.from({ length: 300 }, (_, depth) => `${" ".repeat(depth)}if x:\n`).join("") +
    `${" ".repeat(300)}pass`,
    /nested more than 150|cannot be read/,
  ],
  "a long sum": [`x = ${"1 + ".repeat(20_000)}1`, /nested more than 150|cannot be read/],
  "a long chain of elifs": [`if x:\n  pass\n${"elif x:\n  pass\n".repeat(3000)}`, /nested more than 150/],
  "a stray indent": ["x = 1\n  y = 2\n", /not indented like/],
  "a large file": ["x = 1\n".repeat(100_000), /too large/],
  "no text at all": [
    Uint8Array.from({ length: 5000 }, (_, index) => index * 7919 % 251 + 1),
    /cannot be read/,
  ],
};

for (const [name, [source, message]] of Object.entries(TOO_MUCH)) {
  Deno.test(`${name} is refused, and the other files are still converted`, async () => {
    using project = pythonProject({ "src/missions/odd.py": source, "src/missions/only.py": missionOf("") });
    const { files, problems } = await importInto(project);
    assert.deepEqual(files.map(({ status }) => status), ["skipped", "converted"]);
    assert.match(problems[0].message, message);
  });
}

Deno.test("names, classes and types that refer to themselves come to an end", async () => {
  using project = pythonProject({
    "src/missions/only.py": missionOf(
      "",
      "from src.a import *\nfrom src.a import gone\nclass Own(Own): pass\nx = y\ny = x\ndef f(n):\n    n = [n, gone]\n    return f((n, {1: n}))",
    ),
    "src/a.py": "from src.b import *\nfrom src.b import gone\nclass A(B): pass",
    "src/b.py": "from src.a import *\nfrom src.a import gone\nclass B(A): pass",
  });
  assert.deepEqual((await importInto(project)).unreadable, []);
});
