import type { Command } from "commander";
import { createProgram } from "../commands.ts";

export function visProgram(): Command {
  return createProgram("vis", "Build multi-screen desktop apps.");
}

export async function runVis(args: string[]): Promise<void> {
  await visProgram().parseAsync(args, { from: "user" });
}
