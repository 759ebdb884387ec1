import { resolve } from "node:path";
import type { Command } from "commander";
import { withExamples } from "../commands.ts";

import { projectRoot } from "./shared.ts";

export function addTestCommand(program: Command): void {
  const command = program.command("test")
    .description("Run the project's *.test.ts and *.test.tsx files")
    .argument("[paths...]", "only these files and folders")
    .option("--filter <text>", "only the tests whose name holds this text")
    .action(async (typed: string[], { filter }: { filter?: string }) => {
      const { testProject } = await import("../../host/api/testing/test_project.ts");
      const root = await projectRoot();
      const paths = typed.map((path) => resolve(path));
      // As in the running app, server code finds the project in the working directory.
      Deno.chdir(root);
      Deno.exit(await testProject(root, { paths, filter }) ? 0 : 1);
    });
  withExamples(command, "vis test", "vis test modules/Orders --filter export");
}
