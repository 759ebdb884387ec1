import { UsageError, UserError } from "../../../host/base/errors.ts";
import { suggestName } from "../../../host/base/suggest.ts";
import { editProject } from "../../../robot/config/edit.ts";
import type { ServoDefinition } from "../../../robot/config/types.ts";
import { clamp } from "../../../robot/control/numbers.ts";
import { openProject } from "../../../robot/project/open.ts";
import { degreesToPulse } from "../../../robot/runtime/servos.ts";
import { ManualSession } from "../../../robot/onboard/supervisor/manual_session.ts";
import { hasTerminal } from "../terminal.ts";
import { chooseDefinitions } from "./choose.ts";
import { Keys } from "./keys.ts";

export interface ServoOptions {
  position?: string;
  offset?: number;
}

const STEPS_DEG = [0.5, 1, 2];
const MOST_OFFSET_DEG = 90;

/** Finds each servo's `offset`, which is added to all its named positions. */
export async function calibrateServos(names: string[], { position, offset }: ServoOptions): Promise<void> {
  const { root, config } = await openProject();
  const hasPositions = ([, { positions }]: [string, ServoDefinition]): boolean =>
    Object.keys(positions).length > 0;
  const chosen = chooseDefinitions(config, "Servo", names);
  const servos = chosen.filter(hasPositions);
  if (servos.length < Math.max(1, names.length)) {
    const bare = names.length > 0 ? chosen.find((servo) => !hasPositions(servo))![0] : undefined;
    throw new UserError(bare ? `${bare} has no positions` : "No servo of this project has positions", {
      why: "An offset only moves a servo's named positions.",
    });
  }
  const save = (name: string, { offsetDeg }: ServoDefinition, newDeg: number): void => {
    if (newDeg !== offsetDeg) editProject(root, (edit) => edit.set(["definitions", name, "offset"], newDeg));
    console.log(
      `${name}: offset ${newDeg === offsetDeg ? "stays" : `is now ${newDeg}, and was`} ${offsetDeg}`,
    );
  };
  if (offset !== undefined) {
    if (names.length !== 1) throw new UsageError("--offset needs the name of one servo");
    return save(...servos[0], offset);
  }
  for (const [name, { positions }] of servos) {
    if (position === undefined || Object.hasOwn(positions, position)) continue;
    throw new UsageError(`${name} has no position ${position}`, {
      fix: suggestName(position, Object.keys(positions)),
    });
  }
  if (!hasTerminal()) {
    throw new UserError("Jogging a servo needs a terminal", {
      fix: "Or give a servo's name and --offset DEGREES.",
    });
  }
  await using session = await ManualSession.open({});
  using keys = new Keys();
  console.error("Left, right: jog   Up, down: size of a step   Enter: save   s: skip");
  for (const [name, servo] of servos) {
    save(name, servo, await jog(session, keys, name, servo, position ?? Object.keys(servo.positions)[0]));
  }
}

async function jog(
  session: ManualSession,
  keys: Keys,
  name: string,
  { port, positions, offsetDeg }: ServoDefinition,
  position: string,
): Promise<number> {
  let newDeg = offsetDeg;
  let step = 1;
  try {
    while (true) {
      session.command({ type: "servo", port, pulseUs: degreesToPulse(positions[position] + newDeg) });
      const status = `${name} at ${position}: offset ${newDeg}°, in steps of ${STEPS_DEG[step]}°`;
      await Deno.stderr.write(new TextEncoder().encode(`\r\x1b[K${status}`));
      const pressed: string[] = [];
      await session.reading(() => pressed.push(...keys.take()) > 0);
      for (const key of pressed) {
        if (key === "enter" || key === "s") return key === "s" ? offsetDeg : newDeg;
        if (key === "up" || key === "down") {
          step = clamp(step + (key === "up" ? 1 : -1), 0, STEPS_DEG.length - 1);
        }
        if (key !== "left" && key !== "right") continue;
        const movedDeg = newDeg + (key === "left" ? -1 : 1) * STEPS_DEG[step];
        newDeg = clamp(Number(movedDeg.toFixed(3)), -MOST_OFFSET_DEG, MOST_OFFSET_DEG);
      }
    }
  } finally {
    session.command({ type: "servo", port, pulseUs: 0 });
    if (Deno.stderr.isTerminal()) console.error();
  }
}
