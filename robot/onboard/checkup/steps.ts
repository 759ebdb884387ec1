// What all parts of a checkup share.
import type { Finding } from "../doctor.ts";
import type { Hardware, Student } from "./student.ts";
import type { Wiring } from "./wiring.ts";

export interface Outcome extends Finding {
  /** The numbers behind it, for whoever reads the report. */
  measured?: Record<string, unknown>;
}

export interface Result extends Outcome {
  name: string;
}

export interface Checkup {
  student: Student;
  wiring: Wiring;
  record(result: Result): void;
  /** Starts the robot's processes again, after `student.hardware` was disposed of. */
  openHardware(): Promise<Hardware>;
}

export const NONE = "None of these";
const AGAIN = "Show me again";
const RETRY = "Try again";

/** Does a step, and offers it again for as long as it fails. */
export async function attempt(
  { student, record }: Checkup,
  name: string,
  step: () => Promise<Outcome>,
): Promise<void> {
  let outcome: Outcome | undefined;
  try {
    do outcome = await step(); while (
      outcome.status === "failed" && await offerRetry(student, name, outcome)
    );
  } finally {
    if (outcome) record({ name, ...outcome });
  }
}

export async function offerRetry(student: Student, name: string, { detail, fix }: Finding): Promise<boolean> {
  return await student.ask({ text: `${name}: ${detail}`, detail: fix, answers: [RETRY, "Go on"] }) === RETRY;
}

/** Shows something and asks about it, until the student has seen enough. */
export async function showAndAsk(
  student: Student,
  show: (round: number) => Promise<unknown>,
  text: string,
  answers: string[],
): Promise<string> {
  for (let round = 0;; round++) {
    await show(round);
    const answer = await student.ask({ text, answers: [...answers, AGAIN] });
    if (answer !== AGAIN) return answer!;
  }
}
