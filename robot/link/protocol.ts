// What the laptop asks of the Denkit on the robot, which is called the agent here.
import type { MissionBundle } from "../project/bundle.ts";
import type { ScreenEvent } from "../io/screen_protocol.ts";
import type { MatchOrder } from "../onboard/supervisor/protocol.ts";
import type { Commit, Survey, SurveyRequest, YamlVersions } from "./sync/types.ts";

/** Raise it when an older agent could misread a request. */
export const LINK_VERSION = 2;

/** The most bytes of a file in one message. */
export const PIECE_BYTES = 2 ** 18;

export interface Hello {
  linkVersion: number;
  denkitVersion: string;
  target: string;
  buildId: string | null;
  hostname: string;
  /** Equal at both ends when they are one computer. */
  machineId: string;
  isRaccoonOs?: boolean;
}

/** Which project a session is about. */
export interface ProjectPlace {
  uuid: string;
  name: string;
  remotePath: string | null;
  /** The folder is this project's, whatever name or uuid it was last synced under. */
  takesOver?: boolean;
}

export interface ProjectFolder {
  root: string;
  exists: boolean;
  /** The name of another project with this uuid, because of which the folder is a separate one. */
  twin: string | null;
}

export interface RobotRun {
  name: string;
  /** Tells apart two runs of one name, which a clock without a battery can cause. */
  id: string;
  bytesByFile: Map<string, number>;
}

export interface StartRequest extends Omit<MatchOrder, "program"> {
  /** Left out, the robot builds the program from the files that it has. */
  program?: MatchOrder["program"];
  /** As for `keepBundle`. */
  bundleKey?: string;
  chunks: boolean;
}

export interface StopAnswer {
  wasRunning: boolean;
  isConfirmed: boolean;
  /** Whether the run's events, up to its report, come over this session. */
  hasReport?: boolean;
}

export interface ActiveRun {
  root: string;
  name: string;
}

export interface AgentCalls {
  hello(): Hello;
  /** Chooses the project that the later calls are about. */
  open(place: ProjectPlace): ProjectFolder;
  survey(request: SurveyRequest): Survey;
  readYaml(paths: string[]): Map<string, YamlVersions<Uint8Array>>;
  read(path: string, offset: number): Uint8Array;
  stage(hash: string, bytes: Uint8Array, piece: { isFirst: boolean; isLast: boolean }): void;
  /** False, with nothing changed, if a file is no longer as the survey found it. */
  commit(commit: Commit): boolean;
  listRuns(onlyName?: string): { clockMs: number; runs: RobotRun[] };
  removeRuns(names: string[]): void;
  /** Spares a start without a laptop the bundling. */
  keepBundle(key: string, bundle: MissionBundle): void;
  activeRun(): ActiveRun | null;
  start(request: StartRequest): void;
  /** False if no run is under way. */
  attach(chunks: boolean): boolean;
  screenEvent(event: ScreenEvent): void;
  /** This and `hello` must stay as they are in every version. */
  stop(): StopAnswer;
  /** Runs `raccoon` with these arguments, in the project's folder if there is one, and gives its exit status. */
  execute(args: string[]): number;
  interrupt(): void;
}

/** What the agent tells the laptop unasked. */
export interface LaptopCalls {
  /** The next bytes of the run's events, one a line. */
  runEvents(bytes: Uint8Array): void;
  output(stream: "stdout" | "stderr", bytes: Uint8Array): void;
}
