import { editProject } from "../config/edit.ts";
import type { TablePose } from "../config/types.ts";

/** Stores a start pose under the key from which the simulator takes it, and gives that key. */
export function saveStartPose(root: string, { xCm, yCm, headingDeg }: TablePose): string {
  return editProject(root, (edit) => {
    const section = edit.get(["simulation", "start_pose"]) ? ["simulation"] : ["robot", "physical"];
    edit.set([...section, "start_pose"], { x_cm: xCm, y_cm: yCm, theta_deg: headingDeg });
    return `${section.join(".")}.start_pose`;
  });
}
