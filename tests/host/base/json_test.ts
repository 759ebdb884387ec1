import assert from "node:assert/strict";
import * as fc from "fast-check";
import { JsonDocument } from "../../../host/project/json_edit.ts";
import { parseJsonTree } from "../../../host/base/json_tree.ts";

const SEEDED = { seed: 5, numRuns: 300 };

Deno.test("the parser accepts exactly the damaged texts that JSON.parse does", () => {
  const noise = fc.constantFrom("", ",", '"', "}", "]", "\\", " ", "0", "-", "\n", "e");
  fc.assert(
    fc.property(fc.json({ maxDepth: 3 }), fc.nat(), noise, (json, index, inserted) => {
      const at = index % json.length;
      const text = json.slice(0, at) + inserted + json.slice(at + 1);
      const outcome = (parse) => {
        try {
          parse(text, "a.json");
          return "accepted";
        } catch (error) {
          fc.pre(!/given twice/.test(error.message));
          return "refused";
        }
      };
      assert.equal(outcome(parseJsonTree), outcome(JSON.parse));
    }),
    SEEDED,
  );
});

Deno.test("edits give the text that rewriting the whole file in its own style would", () => {
  const key = fc.constantFrom("a", "b", "é", 'q"');
  const value = fc.oneof(fc.boolean(), fc.string(), fc.array(fc.string(), { maxLength: 2 }));
  const edits = fc.array(fc.tuple(key, key, fc.option(value)), { maxLength: 10 });
  fc.assert(
    fc.property(
      edits,
      fc.constantFrom("  ", "    ", "\t"),
      fc.constantFrom("\n", "\r\n"),
      (list, indent, end) => {
        const model = { kept: 1 };
        const print = () => JSON.stringify(model, null, indent).replaceAll("\n", end);
        const document = new JsonDocument(print(), "a.json");
        for (const [outer, inner, value] of list) {
          if (value === null) {
            document.remove([outer, inner]);
            delete model[outer]?.[inner];
          } else {
            document.set([outer, inner], value);
            (model[outer] ??= {})[inner] = value;
          }
        }
        assert.equal(document.text, print());
      },
    ),
    SEEDED,
  );
});

Deno.test("an edit keeps numeric keys in order, long numbers and escapes", () => {
  const text = '{"9": 12345678901234567890, "2": 1.50, "s": "\\u00e9", "x": 1}';
  const document = new JsonDocument(text, "a.json");
  document.set(["x"], 2);
  document.renameKey(["9"], "nine");
  assert.equal(document.text, '{"nine": 12345678901234567890, "2": 1.50, "s": "\\u00e9", "x": 2}');
});

Deno.test("mistakes in JSON name their line and their fix", () => {
  const cases = [
    ['{\n"a": 1,\n}', 2, /Remove the comma/],
    ['{\n"a": 1\n"b": 2}', 3, /comma between/],
    ['{\n"a": 1,\n"a": 2}', 3, /Remove one/],
    ['{\n// note\n"a": 1}', 2, /no comments/],
    ['{\n"a": True}', 2, /true, false and null/],
    ['{\n"a": "C:\\Users"}', 2, /write \\ as/],
    ["{\n<<<<<<< HEAD\n}", 2, /merge conflict/],
    ["", 1, /missing part/],
    ["[".repeat(100_000), 1, /Flatten/],
  ];
  for (const [text, line, fix] of cases) {
    assert.throws(() => parseJsonTree(text, "a.json"), { at: { file: "a.json", line }, fix });
  }
});
