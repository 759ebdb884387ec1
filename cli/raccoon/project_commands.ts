import type { Command } from "commander";

/** Adds the commands that create, edit and inspect a project. */
export function addProjectCommands(_program: Command): void {}
