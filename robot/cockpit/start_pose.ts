import { editProject } from "../config/edit.ts";
import type { StartOption } from "../config/table_options.ts";

/** Stores a start pose under the key from which the simulator takes it, and gives that key. */
export function saveStartPose(root: string, { xCm, yCm, headingDeg, layer }: StartOption): string {
  return editProject(root, (edit) => {
    const section = edit.get(["simulation", "start_pose"]) ? ["simulation"] : ["robot", "physical"];
    edit.set([...section, "start_pose"], { x_cm: xCm, y_cm: yCm, theta_deg: headingDeg });
    if (layer !== undefined) edit.set(["simulation", "start_layer"], layer);
    return `${section.join(".")}.start_pose`;
  });
}
