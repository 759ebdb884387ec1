import { UsageError } from "../base/errors.ts";
import type { ReleaseOptions, ReleaseResult } from "../release/release.ts";
import { Project } from "./project.ts";
import { Version } from "../project/version.ts";

export interface ReleaseSettings
  extends Pick<ReleaseOptions, "note" | "groups" | "screens" | "target" | "runtime" | "publish"> {
  /** Follows the title in the names of the folder and the installer. */
  flag?: string;
  /** `Major`, `Minor` or `Patch`. Without it the version stays. */
  type?: string;
}

/** The version that follows `version`, for a `type` of `Major`, `Minor` or `Patch` in any letter case. */
export function raisedVersion(version: string, type: string): string {
  const part = (["major", "minor", "patch"] as const).find((name) => name === type.toLowerCase());
  if (part) return String(new Version(version)[part]());
  throw new UsageError(`"${type}" is not a type of release`, { fix: "Give Major, Minor or Patch." });
}

/**
 * `vis release`, for scripts. It asks nothing, and honours a screen's `isolate`.
 *
 * @example `const { installer } = await new Release({ flag: "beta", type: "Minor" }).release();`
 */
export class Release extends Project {
  constructor(readonly settings: ReleaseSettings = {}, folder?: string) {
    super(folder);
  }

  async release(): Promise<ReleaseResult> {
    const { releaseProject } = await import("../release/release.ts");
    const { flag: suffix, type, ...rest } = this.settings;
    this.refresh();
    const version = type === undefined ? undefined : raisedVersion(this.registry.version, type);
    const result = await releaseProject(this.pProject, {
      ...rest,
      suffix,
      version,
      only: this.isolated?.name,
    });
    this.refresh();
    return result;
  }
}
