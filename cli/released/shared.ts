import type { Command } from "commander";
import { UserError } from "../../host/base/errors.ts";
import { verifyInstall } from "../../host/release/uninstall.ts";
import { nameList } from "../vis/shared.ts";

/** Options may be typed as VIStk's are: `--Quiet`, `--quiet`, `--Q` or `--q`. */
export function parseSetupFlags<Flags>(command: Command, args: string[]): Flags {
  const flags = [...command.options.map((option) => option.long!), "--help"];
  const spelled = args.map((word) => {
    const [, name, value = ""] = /^--?([a-z]+)(=.*)?$/is.exec(word) ?? [];
    const typed = `--${name?.toLowerCase()}`;
    const flag = flags.find((flag) => name?.length === 1 ? flag.startsWith(typed) : flag === typed);
    return flag ? flag + value : word;
  });
  return command.parse(spelled, { from: "user" }).opts() as Flags;
}

/** The names after a flag such as `--quiet A B,C`. */
export function namesAfter(value: string[] | true | undefined): string[] {
  return Array.isArray(value) ? value.flatMap((word) => nameList(word)) : [];
}

export async function printVerdict(folder: string, title: string): Promise<void> {
  const { version, faults } = await verifyInstall(folder, title);
  if (faults.length === 0) return console.log(`${title} ${version} in ${folder} is intact.`);
  console.log(faults.join("\n"));
  throw new UserError(`${title} ${version} in ${folder} is damaged`, {
    fix: "Run the installer again. It keeps your data.",
  });
}
