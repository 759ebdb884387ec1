import type { Command } from "commander";
import { formatLocation, formatProblem, UserError } from "../../host/base/errors.ts";
import { withExamples } from "../commands.ts";

export function addTestCommand(program: Command): void {
  const command = program.command("test")
    .description("Run the project's *.test.ts files in the simulator")
    .argument("[paths...]", "files or folders (default: the whole project)")
    .option("--filter <text>", "only tests whose name contains this", "")
    .action(async (paths: string[], { filter }: { filter: string }) =>
      Deno.exit(await runTests(paths, filter))
    );
  withExamples(command, "raccoon test", 'raccoon test src/tests --filter "cone"');
}

async function runTests(paths: string[], filter: string): Promise<number> {
  const { resolve } = await import("node:path");
  const { openProject } = await import("../../robot/project/open.ts");
  const { findTestFiles, runTestFile } = await import("../../robot/run/test_runner.ts");
  const project = await openProject();
  const files = (paths.length > 0 ? paths.map((path) => resolve(path)) : [project.root]).flatMap(
    findTestFiles,
  );
  const counts = { passed: 0, failed: 0 };
  for (const path of files) {
    for await (const { file, name, problems } of runTestFile(project, path, filter)) {
      counts[problems.length === 0 ? "passed" : "failed"]++;
      console.log(`${problems.length === 0 ? "ok    " : "FAILED"} ${formatLocation({ file })}: ${name}`);
      for (const problem of problems) console.log(formatProblem(problem).replace(/^/gm, "       "));
    }
  }
  if (counts.passed + counts.failed === 0) {
    throw new UserError(filter ? `No test has "${filter}" in its name` : "There are no tests", {
      fix: 'Write a file such as src/tests/match.test.ts that calls test(…) from "raccoon".',
    });
  }
  console.log(`\n${counts.passed} passed, ${counts.failed} failed`);
  return counts.failed > 0 ? 1 : 0;
}
