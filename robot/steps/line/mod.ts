// The public names of the steps that use lines.
export * from "./builder.ts";
export * from "./follow.ts";
export { type FollowOptions, LineSide, LineSide as CorrectionSide } from "./follower.ts";
export { type DetectionOptions, Lineup, lineup, type LineupOptions } from "./lineup.ts";
export * from "./lineup_on.ts";
export * from "./single_lineup.ts";
