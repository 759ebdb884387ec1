import type { ServoDefinition } from "../../config/types.ts";
import { clamp } from "../../control/numbers.ts";
import { degreesToPulse } from "../../runtime/servos.ts";
import { failed } from "../doctor.ts";
import { attempt, type Checkup, NONE, type Outcome, showAndAsk } from "./steps.ts";

const WAVE_DEG = 15;
const MIDDLE_DEG = 90;
const MOVE_S = 0.35;

/** A servo sends nothing back, so only the student can say which one moved. */
export async function checkServos(checkup: Checkup): Promise<void> {
  const { student, wiring } = checkup;
  if (wiring.devices("servo").length === 0) return;
  student.title = "Checkup: servos";
  await student.instruct("Keep your fingers away from the servos", "Each will jump to a position, and wave.");
  const outcomes = new Map<string, Outcome>();
  const search = async (wanted: string): Promise<Outcome> => {
    const taken = wiring.devices("servo").map(([name]) => wiring.found.get(name)?.port);
    for (const port of wiring.portsToTry("servo").filter((port) => !taken.includes(port))) {
      if (outcomes.has(wanted)) break;
      const name = await tryPort(checkup, port);
      if (name !== NONE) outcomes.set(name, wiring.note(name, { port }));
    }
    return outcomes.get(wanted) ??
      failed("no port moved it", "Check its plug: the black or brown wire goes to minus.");
  };
  for (const [name] of wiring.devices("servo")) await attempt(checkup, name, () => search(name));
}

async function tryPort({ student, wiring }: Checkup, port: number): Promise<string> {
  const servo = wiring.devices("servo").find(([, each]) => each.port === port)?.[1] as
    | ServoDefinition
    | undefined;
  const taught = Object.values(servo?.positions ?? {}).map((degrees) => degrees + servo!.offsetDeg);
  // The space between a servo's taught positions is known to be free.
  const middleDeg = taught.length > 0 ? (Math.min(...taught) + Math.max(...taught)) / 2 : MIDDLE_DEG;
  const waveDeg = taught.length > 1
    ? clamp(Math.max(...taught) - middleDeg, WAVE_DEG / 3, WAVE_DEG)
    : WAVE_DEG;
  const wave = async (): Promise<void> => {
    student.tell(`Watch the servos: port ${port} moves now`);
    for (const side of [-1, 1, -1, 1]) {
      const pulseUs = degreesToPulse(clamp(middleDeg + side * waveDeg, 0, 180));
      student.hardware.command({ type: "servo", port, pulseUs });
      await student.watch(MOVE_S);
    }
    student.hardware.command({ type: "servo", port, pulseUs: 0 });
  };
  return await showAndAsk(student, wave, "Which servo has just waved?", [...wiring.missing("servo"), NONE]);
}
