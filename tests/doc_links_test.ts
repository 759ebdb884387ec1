import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { statOrNull } from "../host/base/files.ts";
import { REPO } from "./support/files.ts";

const PAGES = [...Deno.readDirSync(join(REPO, "docs"))].filter(({ name }) => name.endsWith(".md"))
  .map(({ name }) => join(REPO, "docs", name));
const README = join(REPO, "README.md");

const proseOf = (page) => Deno.readTextFileSync(page).replace(/^```[^]*?^```$/gm, "");
const anchorsOf = (page) =>
  Array.from(
    proseOf(page).matchAll(/^#+ (.*)/gm),
    ([, heading]) => heading.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"),
  );
const linksOf = (page) =>
  Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g), ([link, path, anchor]) => ({
    shown: `${page}: ${link}`,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

Deno.test("every link in the docs leads to a file, and to a heading that it has", () => {
  const broken = [README, join(REPO, "CONTRIBUTING.md"), ...PAGES].flatMap(linksOf).filter((
    { target, anchor },
  ) => !statOrNull(target) || (anchor && !anchorsOf(target).includes(anchor)));
  assert.deepEqual(broken.map(({ shown }) => shown), []);
});

Deno.test("the README leads to every page", () => {
  const linked = linksOf(README).map(({ target }) => target);
  assert.deepEqual(PAGES.filter((page) => !linked.includes(page)), []);
});
