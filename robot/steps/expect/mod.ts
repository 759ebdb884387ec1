// What a mission uses so that its runs can be judged and replayed.
export { readProjectFile, recorded } from "../../replay/outside_values.ts";
export { type ExpectedPose, expectPose, type ExpectPoseOptions } from "./expect_pose.ts";
