// Every command, argument and flag.
import type { Command } from "commander";
import { ownProgram } from "../../cli/denkit/mod.ts";
import { raccoonProgram } from "../../cli/raccoon/mod.ts";
import { visProgram } from "../../cli/vis/mod.ts";
import { Surface } from "./surface.ts";

export function commandSurface(): Surface {
  const surface = new Surface();
  for (const program of [ownProgram(), raccoonProgram(), visProgram()]) {
    addCommand(surface, program.name(), program);
  }
  return surface;
}

function addCommand(surface: Surface, path: string, command: Command): void {
  for (const name of [command.name(), ...command.aliases()]) surface.add(path, `name:${name}`);
  command.registeredArguments.forEach(({ required, variadic, argChoices = [] }, index) => {
    surface.add(path, `argument${index}`);
    if (required) surface.add(path, `!argument${index}`);
    if (variadic) surface.add(path, `argument${index}...`);
    for (const choice of argChoices) surface.add(path, `argument${index}=${choice}`);
  });
  for (const { short, long, required, optional, mandatory, argChoices = [] } of command.options) {
    for (const flag of [short, long].filter((each) => each !== undefined)) {
      if (!required) surface.add(path, flag);
      if (required || optional) surface.add(path, `${flag}=`);
      if (mandatory) surface.add(path, `!${flag}`);
      for (const choice of argChoices) surface.add(path, `${flag}=${choice}`);
    }
  }
  for (const child of command.commands) addCommand(surface, `${path}/${child.name()}`, child);
}
