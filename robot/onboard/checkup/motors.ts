import { MOTOR_KEYS } from "../../config/ports.ts";
import type { MotorDefinition } from "../../config/types.ts";
import { failed, type Finding } from "../doctor.ts";
import { ticksBetween } from "../supervisor/manual_session.ts";
import { type Checkup, NONE, offerRetry, showAndAsk } from "./steps.ts";
import type { Student } from "./student.ts";

const PERCENT = 40;
/** Short, because the motor may be an arm's. */
const PULSE_S = 0.4;
const WHEEL_PULSE_S = 1.2;
const COMING_TO_REST_S = 0.4;
/** A pulse gives about 200. */
const LEAST_TICKS = 20;
const NOT_FOUND = failed("no port moved it", "Check its plug, and that it can turn.");

export const REPORT_IT = "Do not drive. Please send us the checkup's report.";

/** Runs one port after the other, and asks which motor moved and which way. */
export async function checkMotors(checkup: Checkup): Promise<void> {
  const { student, wiring, record } = checkup;
  student.title = "Checkup: motors";
  await student.instruct(
    "Put the robot on a box, so that its wheels turn freely",
    "Each motor will move briefly.",
  );
  const findings = new Map<string, Finding>();
  try {
    for (let isWanted = true; isWanted;) {
      const taken = wiring.devices("motor").map(([name]) => wiring.found.get(name)?.port);
      for (const name of wiring.missing("motor")) findings.delete(name);
      for (const port of wiring.portsToTry("motor").filter((port) => !taken.includes(port))) {
        const moved = wiring.missing("motor").length > 0 && await tryPort(checkup, port);
        if (moved) findings.set(moved.name, moved.finding);
      }
      const missing = wiring.missing("motor");
      for (const name of missing) findings.set(name, findings.get(name) ?? NOT_FOUND);
      isWanted = missing.length > 0 && await offerRetry(student, missing[0], findings.get(missing[0])!);
    }
  } finally {
    for (const [name, finding] of findings) record({ name, ...finding });
  }
}

/** Nothing where the port has no motor of the project's. */
async function tryPort(
  checkup: Checkup,
  port: number,
): Promise<{ name: string; finding: Finding } | undefined> {
  const { student, wiring } = checkup;
  student.tell(`Watch the motors: port ${port} runs now`);
  let sign = 1;
  let ticks = await pulse(student, port, sign, PULSE_S);
  // An arm may be at the end of its way.
  if (Math.max(...ticks.map(Math.abs)) < LEAST_TICKS) ticks = await pulse(student, port, sign = -1, PULSE_S);
  if (Math.max(...ticks.map(Math.abs)) < LEAST_TICKS) return undefined;
  const names = wiring.missing("motor");
  const labels = names.map((name) => wheelName(checkup, name) ?? name);
  const again = async (round: number): Promise<unknown> =>
    round > 0 && await pulse(student, port, sign * (-1) ** round, PULSE_S);
  const name =
    names[labels.indexOf(await showAndAsk(student, again, "What has just moved?", [...labels, NONE]))];
  if (!name) return undefined;
  if (ticks[port] * sign < LEAST_TICKS) {
    const counted = ticks.map(Math.round).join(", ");
    return {
      name,
      finding: failed(`with ${sign * PERCENT} % on port ${port}, the ports counted ${counted}`, REPORT_IT),
    };
  }
  return { name, finding: wiring.note(name, { port, inverted: await askIfInverted(checkup, name, port) }) };
}

async function askIfInverted(checkup: Checkup, name: string, port: number): Promise<boolean> {
  const { student, wiring } = checkup;
  const wheel = wheelName(checkup, name);
  if (wheel) {
    const show = (): Promise<unknown> => {
      student.tell(`Watch the top of the ${wheel.toLowerCase()}`);
      return pulse(student, port, 1, WHEEL_PULSE_S);
    };
    const answers = ["To the robot's front", "To the robot's back"];
    return await showAndAsk(student, show, "Which way did the top of the wheel move?", answers) ===
      answers[1];
  }
  const { inverted } = wiring.config.definitions[name] as MotorDefinition;
  const show = async (): Promise<void> => {
    student.tell(`Watch ${name}: it moves one way, and then the other`);
    for (const sign of inverted ? [1, -1] : [-1, 1]) await pulse(student, port, sign, PULSE_S);
  };
  const question = "Is the second way the one that a positive speed should give?";
  return await showAndAsk(student, show, question, ["Yes", "No"]) === "Yes" ? inverted : !inverted;
}

/** As "Front left wheel". Nothing for a motor that is not the drive's. */
function wheelName({ wiring: { config: { drive } } }: Checkup, name: string): string | undefined {
  const words = MOTOR_KEYS[drive.type][drive.motors.indexOf(name)]?.replace("motor", "wheel").replaceAll(
    "_",
    " ",
  );
  return words && words[0].toUpperCase() + words.slice(1);
}

/** What every port has counted meanwhile. */
async function pulse(student: Student, port: number, sign: number, seconds: number): Promise<number[]> {
  const first = await student.reading();
  student.hardware.command({ type: "nudge", port, percent: sign * PERCENT, seconds });
  const last = (await student.watch(seconds + COMING_TO_REST_S)).at(-1)!;
  return first.counters.map((_, each) => ticksBetween(first, last, each));
}
