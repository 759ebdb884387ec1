// Each sample prints what it works out: once under Python, and once as imported code in a simulated run.
import assert from "node:assert/strict";
import { join } from "node:path";
import { exists } from "../../../../host/base/files.ts";
import { denkit } from "../../../support/cli.ts";
import {
  assertTypeChecks,
  importInto,
  loggedLines,
  missionOf,
  pythonProject,
} from "../../../support/python_project.ts";

const FOLDER = join(import.meta.dirname, "meaning");
const SAMPLES = [...Deno.readDirSync(FOLDER)].map(({ name }) => name.replace(/\.py$/, "")).sort();

async function printedByPython(sample, cwd) {
  const script = `import asyncio, runpy\nresult = runpy.run_path(${
    JSON.stringify(join(FOLDER, `${sample}.py`))
  })["main"]()\nresult and asyncio.run(result)`;
  const { stdout, stderr } = await new Deno.Command("python3", {
    args: ["-B", "-X", "utf8", "-c", script],
    cwd,
  })
    .output();
  assert.equal(new TextDecoder().decode(stderr), "");
  return new TextDecoder().decode(stdout).replace(/\r?\n$/, "").split(/\r?\n/);
}

Deno.test("imported code means what the Python meant", async (t) => {
  const steps = SAMPLES.map((name) =>
    `run(lambda robot: print("sample ${name}")), run(lambda robot: ${name}.main())`
  );
  using project = pythonProject({
    ...Object.fromEntries(
      SAMPLES.map((name) => [`src/samples/${name}.py`, Deno.readFileSync(join(FOLDER, `${name}.py`))]),
    ),
    "src/missions/only.py": missionOf(steps.join(", "), `from src.samples import ${SAMPLES.join(", ")}`),
  });
  assert.deepEqual((await importInto(project)).problems, []);
  await t.step("it passes the type checker", () => assertTypeChecks(project));

  const { stdout, stderr } = await denkit(["raccoon", "run", "--sim", "--no-wait", "--json"], {
    cwd: project.path,
  });
  assert.ok(stdout, stderr);
  const report = JSON.parse(stdout);
  const parts = loggedLines(project, report).join("\n").split(/\n?sample \w+\n/).slice(1);
  await t.step("a simulated run changes no file", () => assert.ok(!exists(project.file("made"))));
  for (const [index, name] of SAMPLES.entries()) {
    await t.step(
      name,
      async () => assert.deepEqual(parts[index]?.split("\n"), await printedByPython(name, project.path)),
    );
  }
  assert.equal(report.error, null);
});
