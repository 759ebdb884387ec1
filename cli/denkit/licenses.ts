import type { Command } from "commander";
import { withExamples } from "../commands.ts";

export function addLicensesCommand(program: Command): void {
  const command = program.command("licenses")
    .description("Print the licences of the third-party code in this file")
    .option("--list", "print only each name, version and licence")
    .action(async ({ list }: { list?: boolean }) => {
      const { thirdPartyNotices } = await import("../../host/install/notices.ts");
      for (const { name, version, license, text } of await thirdPartyNotices()) {
        const title = `${name} ${version} (${license})`;
        console.log(list ? title : `${title}\n${"=".repeat(title.length)}\n\n${text}\n`);
      }
    });
  withExamples(command, "denkit licenses --list", "denkit licenses > NOTICES.txt");
}
