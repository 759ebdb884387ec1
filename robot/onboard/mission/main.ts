// The mission process: the only one that runs a project's code, and the only one that starts a motor.
import { plainProblemsOf } from "../../../host/base/errors.ts";
import { makeThreadUrgent } from "../../wombat/libc.ts";
import { openBoard } from "../../wombat/open_board.ts";
import { keepFromChildren } from "../supervisor/posix.ts";
import { Ring } from "../supervisor/ring.ts";
import { Vitals } from "../supervisor/vitals.ts";
import { runManualJob } from "./manual_job.ts";
import { runMatchJob } from "./match_job.ts";
import { Uplink } from "./uplink.ts";

export async function runMissionProcess(library: string, descriptors: number[]): Promise<never> {
  // A mission can replace this.
  const { exit } = Deno;
  const uplink = new Uplink(new Ring(descriptors[1]));
  const vitals = new Vitals(descriptors[0]);
  descriptors.forEach(keepFromChildren);
  volunteerForMemoryShortage();
  const job = uplink.awaitJob();
  if (!job) return exit(1);
  makeThreadUrgent();
  try {
    const missionProcess = { uplink, vitals, board: openBoard(library) };
    if (job.type === "manual") runManualJob(missionProcess, job);
    uplink.sendLast({
      type: "done",
      report: job.type === "match" ? await runMatchJob(missionProcess, job) : undefined,
    });
  } catch (error) {
    uplink.sendLast({ type: "done", problems: plainProblemsOf(error) });
  }
  return exit(0);
}

/** If memory runs out, the kernel is to kill this process and not its supervisor. */
function volunteerForMemoryShortage(): void {
  try {
    Deno.writeTextFileSync("/proc/self/oom_score_adj", "1000");
  } catch {
    // A container may forbid it.
  }
}
