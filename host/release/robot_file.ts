// A laptop's Denkit carries the robot's, so that the first `raccoon connect` needs no second download.
// footer.ts shows where it lies. It is stored without its own footer, which a search for the laptop's would find.
import { readAt, statOrNull } from "../base/files.ts";
import { ROBOT_TARGET, robotFileBeside } from "../install/robot_target.ts";
import { encodeFooter, FOOTER_BYTES, lastFooterOf, ROBOT_MAGIC } from "./footer.ts";

export function appendRobotFile(program: string, robotFile: string): void {
  const footer = lastFooterOf(program);
  if (footer?.kind !== "denkit") throw new Error(`${program} does not end as Denkit does`);
  const magic = new TextEncoder().encode(ROBOT_MAGIC);
  const body = Deno.readFileSync(robotFile).subarray(0, -FOOTER_BYTES);
  for (const part of [magic, body, encodeFooter({ ...footer, robotBytes: magic.length + body.length })]) {
    Deno.writeFileSync(program, part, { append: true });
  }
}

/** The robot's Denkit, whole, if the program carries it or has it beside itself. */
export function readRobotFile(program: string): Uint8Array | undefined {
  const last = lastFooterOf(program);
  if (last?.kind !== "denkit" || !last.robotBytes) {
    return statOrNull(robotFileBeside(program))?.isFile
      ? Deno.readFileSync(robotFileBeside(program))
      : undefined;
  }
  const { robotBytes, ...footer } = last;
  using file = Deno.openSync(program);
  const bodyBytes = robotBytes - ROBOT_MAGIC.length;
  const bytes = readAt(file, file.statSync().size - FOOTER_BYTES - bodyBytes, bodyBytes + FOOTER_BYTES);
  bytes.set(encodeFooter({ ...footer, target: ROBOT_TARGET }), bodyBytes);
  return bytes;
}
