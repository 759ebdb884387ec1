import type { ConnectionConfig } from "../../config/types.ts";

export interface LinkedProject {
  root: string;
  name: string;
  uuid: string;
  autoCheckpoints: boolean;
  connection: ConnectionConfig;
}

/** A file's SHA-256 in hex, followed by "x" if it may be run. */
export type Version = string;

/** By path from the project's root, with forward slashes. */
export type Manifest = Map<string, Version>;

/** Null stands for a file that is not there. */
export type ManifestChanges = Map<string, Version | null>;

export type Scalar = string | number | boolean | null;

/** A value in a YAML file that was changed on the robot. It is protected until a laptop knowingly replaces it. */
export interface Measurement {
  key: string[];
  value: Scalar;
  /** What it has replaced, with null for nothing. A laptop that holds one of these is merely behind. */
  earlier: Scalar[];
  /** How many of the key's parts were in the file before. */
  knownDepth: number;
  /** The laptops that have had it. */
  seenBy: string[];
}

export interface SurveyRequest {
  ignorePatterns: string[];
  laptopId: string;
  /** The manifests that the laptop has, and so need not be sent. */
  knownDigests: string[];
}

export interface Survey {
  /** Of the files as the last sync left them. */
  syncedDigest: string;
  synced: Manifest | null;
  /** What has happened on the robot since. */
  changed: ManifestChanges;
  /** The files that hold measurements, and whether this laptop has had them all. */
  measuredFiles: Map<string, boolean>;
  /** Contents that a broken-off sync has delivered already. */
  stagedHashes: string[];
  /** Whether the folder is on record under the project's present name and uuid. */
  isClaimed: boolean;
}

export interface YamlVersions<Content = string> {
  /** The text as of the last sync, if there was one. */
  synced: string | null;
  /** Null for a file too large to be configuration. */
  now: Content | null;
  measurements: Measurement[];
}

export interface FileChange {
  path: string;
  expected: Version | null;
  version: Version | null;
  /** The old content exists nowhere else. */
  keepsCopy?: boolean;
}

export interface Commit {
  syncedDigest: string;
  changes: FileChange[];
  /** What to record as synced. Each is the robot's version after the changes. */
  agreed: ManifestChanges;
  measurements: Map<string, Measurement[]>;
}

export type Side = "laptop" | "robot";

export interface Conflict {
  path: string;
  /** A line for each value that differs, or one about the whole file. */
  details: string[];
}
