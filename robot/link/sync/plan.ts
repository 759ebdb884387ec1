// Decides each file from three versions: the laptop's, the robot's, and that of the last sync.
import type { Conflict, FileChange, ManifestChanges, Measurement, Side, Version } from "./types.ts";
import type { EditedFile } from "./yaml_merge.ts";

/** Denkit writes these at either end, so a difference in them is nobody's work. */
const GENERATED = ["src/hardware/defs.ts", "src/hardware/robot.ts"];

export interface SyncOptions {
  /** In every direction, what was measured comes back. With "measured" nothing else moves. */
  direction: "push" | "pull" | "measured";
  /** Who wins a conflict. */
  keep?: Side;
  /** Leave files on the robot that the laptop no longer has. */
  keepsDeleted?: boolean;
  /** Whether to fetch a file that only the robot has. */
  wantsNewFile?: (path: string) => boolean;
  dryRun?: boolean;
  takesOver?: boolean;
}

export interface FileVersions {
  path: string;
  laptop: Version | null;
  synced: Version | null;
  robot: Version | null;
}

/** A change to the laptop's file. Without `edited`, the robot's file is fetched. */
export interface LaptopChange extends FileChange {
  version: Version;
  edited?: EditedFile;
}

export class SyncPlan {
  robotChanges: FileChange[] = [];
  laptopChanges: LaptopChange[] = [];
  agreed: ManifestChanges = new Map();
  measurements = new Map<string, Measurement[]>();
  /** Any of these stops a push. */
  conflicts: Conflict[] = [];
  /** The robot goes on with its own calibration file, so this one stops nothing. */
  calibrationConflict: (Conflict & { hasChangedOnBothSides: boolean }) | null = null;
  /** Left as they are on both sides. */
  changedOnRobot: string[] = [];
  onlyOnRobot: string[] = [];
  /** Measured values that the laptop's replace. */
  replacedValues: string[] = [];

  constructor(readonly options: SyncOptions) {}

  get isPush(): boolean {
    return this.options.direction === "push";
  }

  /** Where the robot's file holds measurements, `hasSeenAll` says whether this laptop has had them. */
  decide(file: FileVersions, hasSeenAll?: boolean): void {
    const { path, laptop, synced, robot } = file;
    const { direction, keep, keepsDeleted, wantsNewFile } = this.options;
    if (laptop === robot) return this.agree(file, robot);
    if (robot === null) return this.push(file);
    if (GENERATED.includes(path)) return laptop === null ? undefined : this.push(file);
    if (laptop === null) {
      const wasDeleted = robot === synced && hasSeenAll !== false;
      if (direction === "pull" || (!wasDeleted && wantsNewFile?.(path))) this.fetch(file);
      else if (!wasDeleted) this.onlyOnRobot.push(path);
      else if (!keepsDeleted) this.push(file, { keepsCopy: hasSeenAll });
    } else if (robot === synced) {
      if (direction === "pull" && keep === "robot") this.fetch(file);
      else this.push(file);
    } else if (laptop === synced && direction === "pull") this.fetch(file);
    else if (laptop === synced && !keep) this.changedOnRobot.push(path);
    else {this.settle(file, [
        synced ? "It was changed on both sides." : "The robot has another file of this name.",
      ]);}
  }

  /** A whole file that only the user can decide. */
  settle(file: FileVersions, details: string[]): void {
    if (this.options.keep === "robot") this.fetch(file);
    else if (this.options.keep === "laptop") this.push(file, { keepsCopy: true });
    else this.conflicts.push({ path: file.path, details });
  }

  agree({ path, synced }: FileVersions, version: Version | null): void {
    if (version !== synced) this.agreed.set(path, version);
  }

  push(file: FileVersions, { version = file.laptop, keepsCopy = false } = {}): void {
    if (!this.isPush) return;
    if (version !== file.robot) {
      this.robotChanges.push({ path: file.path, expected: file.robot, version, keepsCopy });
    }
    this.agree(file, version);
  }

  fetch(file: FileVersions): void {
    const { path, laptop, robot } = file;
    this.laptopChanges.push({ path, expected: laptop, version: robot!, keepsCopy: laptop !== null });
    this.agree(file, robot);
  }
}
