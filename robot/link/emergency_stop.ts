import type { StopAnswer } from "./protocol.ts";
import { LinkLostError, Session } from "./session.ts";

/** Stops the robot. If the link is down, the order goes over a new one, which any version of Denkit obeys. */
export async function stopRobot(session: Session, onNewLink: () => void = () => {}): Promise<StopAnswer> {
  try {
    return await session.call("stop");
  } catch (error) {
    if (!(error instanceof LinkLostError)) throw error;
    onNewLink();
    using second = await Session.open(session.robot, { acceptsAnyVersion: true });
    // The run's report would come over the link that is gone.
    return { ...await second.call("stop"), hasReport: false };
  }
}
