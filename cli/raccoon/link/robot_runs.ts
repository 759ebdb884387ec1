// The connected robot's runs, for `raccoon logs`.
import { join } from "node:path";
import { printWarning, UserError } from "../../../host/base/errors.ts";
import { isForRobot } from "../../../robot/link/choose_robot.ts";
import { connectedRobotOrNull } from "../../../robot/link/robots.ts";
import { fetchRuns } from "../../../robot/link/run_folders.ts";
import { Session } from "../../../robot/link/session.ts";
import { openOnRobot } from "../../../robot/link/sync/sync.ts";
import { linkedProjectOrNull } from "./open.ts";

/** The runs on this computer are worth showing too, so a robot that is switched off is not waited for long. */
const MOST_WAIT_S = 4;

export class RobotRuns {
  private constructor(private session: Session, private root: string, private names: string[]) {}

  /** Fetches the logs and reports that the laptop lacks. Null if no robot is connected, or it does not answer. */
  static async open(root: string): Promise<RobotRuns | null> {
    let session: Session | undefined;
    try {
      const project = (await linkedProjectOrNull(root))!;
      const robot = isForRobot({}) && project.connection.autoConnect &&
        connectedRobotOrNull(project.connection);
      if (!robot) return null;
      session = await Session.open(robot, { mostWaitS: MOST_WAIT_S, tries: 1 });
      await openOnRobot(session, project);
      const fetched = await fetchRuns(session, root, { withRecording: false });
      return new RobotRuns(session, root, fetched.map(({ nameOnRobot }) => nameOnRobot));
    } catch (error) {
      session?.close();
      if (!(error instanceof UserError)) throw error;
      const fix = "Add --local to leave the robot out.";
      printWarning({ message: "These are only the runs on this computer", why: error.message, fix });
      return null;
    }
  }

  async fetchNewest(): Promise<void> {
    await fetchRuns(this.session, this.root, { count: 2, withRecording: false });
  }

  async fetchWhole(folder: string): Promise<void> {
    await fetchRuns(this.session, this.root, { withRecording: (each) => join(this.root, each) === folder });
  }

  /** Those that were listed, and not one that has begun since. */
  async removeAll(): Promise<void> {
    await this.session.call("removeRuns", this.names);
  }

  close(): void {
    this.session.close();
  }
}
