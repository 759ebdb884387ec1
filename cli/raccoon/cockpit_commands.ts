import type { Command } from "commander";

export function addCockpitCommands(_program: Command): void {}
