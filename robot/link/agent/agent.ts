// The Denkit at the robot's end of an ssh session. It answers on its standard streams, and ends with the session.
import { join } from "node:path";
import { selfCommand } from "../../../host/base/assets.ts";
import { UserError } from "../../../host/base/errors.ts";
import { lstatOrNull } from "../../../host/base/files.ts";
import { Peer } from "../../../host/server/peer.ts";
import { CALIBRATION_FILE } from "../../config/project_root.ts";
import type { LaunchedSupervisor } from "../../onboard/supervisor/client.ts";
import { keepBundle } from "../../project/stored_bundle.ts";
import { RunStore } from "../../record/run_store.ts";
import { ByteReader } from "../../../host/base/byte_reader.ts";
import { ownHello } from "../identity.ts";
import { PipeSocket } from "../pipe_socket.ts";
import type { AgentCalls, ProjectFolder, RobotRun } from "../protocol.ts";
import { isYaml } from "../sync/paths.ts";
import type { Commit } from "../sync/types.ts";
import { findProjectFolder } from "./project_folder.ts";
import { RobotCopy } from "./robot_copy.ts";
import { findActiveRun, RunRelay } from "./run_relay.ts";

/** A laptop may be busy for a long while, with git for one. Waiting for it holds nothing up. */
const MOST_SILENCE_S = 120;

export type AgentHandlers = {
  [Name in keyof AgentCalls]: (
    ...args: Parameters<AgentCalls[Name]>
  ) => ReturnType<AgentCalls[Name]> | Promise<ReturnType<AgentCalls[Name]>>;
};

/** Resolves when the laptop has gone, and what was under way is finished. */
export async function serveLaptop(
  input: ReadableStream<Uint8Array>,
  output: WritableStream<Uint8Array>,
  launched?: LaunchedSupervisor,
): Promise<void> {
  let opened: RobotCopy | undefined;
  let opening: Promise<ProjectFolder> | undefined;
  let executing: Deno.ChildProcess | undefined;
  const underWay: Promise<unknown>[] = [];
  const relay = new RunRelay((bytes) => peer.call("runEvents", bytes), launched);
  const copy = (): RobotCopy => {
    if (opened) return opened;
    throw new UserError("The laptop has named no project");
  };
  const seeThrough = <Result>(work: Promise<Result>): Promise<Result> => (underWay.push(work), work);

  const handlers: AgentHandlers = {
    hello: ownHello,
    open: (place) =>
      opening = findProjectFolder(place).then((folder) => {
        opened = new RobotCopy(folder.root, place);
        return folder;
      }),
    survey: async (request) => (await opening, copy().survey(request)),
    readYaml: (paths) => copy().readYaml(paths),
    read: (path, offset) => copy().read(path, offset),
    stage: (hash, bytes, piece) => copy().stage(hash, bytes, piece),
    commit: (commit) => seeThrough(commitUnlessMeasuring(copy(), commit)),
    listRuns: (onlyName) => ({ clockMs: Date.now(), runs: runsOf(copy().root, onlyName) }),
    removeRuns(names) {
      for (const { name } of runsOf(copy().root).filter(({ name }) => names.includes(name))) {
        Deno.removeSync(join(new RunStore(copy().root).folder, name), { recursive: true });
      }
    },
    keepBundle: (key, bundle) => keepBundle(copy().root, key, bundle),
    activeRun: findActiveRun,
    start: (request) => relay.start(copy().root, request),
    attach: (chunks) => relay.attach(chunks),
    screenEvent: async (event) => (await relay.handle)?.sendScreenEvent(event),
    stop: () => seeThrough(relay.stop()),
    execute(args) {
      const [program, ...leading] = selfCommand();
      const child = executing = new Deno.Command(program, {
        args: [...leading, "raccoon", ...args],
        cwd: opened && lstatOrNull(opened.root) ? opened.root : undefined,
        stdin: "null",
        stdout: "piped",
        stderr: "piped",
      }).spawn();
      const relayed = (["stdout", "stderr"] as const).map(async (stream) => {
        for await (const bytes of child[stream]) await peer.call("output", stream, bytes).catch(() => {});
      });
      return seeThrough(Promise.all(relayed).then(async () => (await child.status).code));
    },
    interrupt() {
      try {
        executing?.kill("SIGINT");
      } catch {
        // It has ended.
      }
    },
  };
  const peer = new Peer(new PipeSocket(new ByteReader(input), output, MOST_SILENCE_S), handlers);
  await peer.closed;
  handlers.interrupt();
  await Promise.allSettled(underWay);
}

/** A run may save a measurement at any moment, and a file that replaces that one just then would lose it. */
async function commitUnlessMeasuring(copy: RobotCopy, commit: Commit): Promise<boolean> {
  const atRisk = commit.changes.find(({ path, expected }) =>
    isYaml(path) && (expected || path === CALIBRATION_FILE)
  );
  if (atRisk && (await findActiveRun())?.root === copy.root) {
    throw new UserError(`${atRisk.path} cannot be replaced while the robot runs this project`, {
      fix: "Wait for the run to end, or end it with `raccoon stop`.",
    });
  }
  return await copy.commit(commit);
}

function runsOf(root: string, onlyName?: string): RobotRun[] {
  return new RunStore(root).list().flatMap(({ folder }) => {
    const name = folder.slice(folder.lastIndexOf("/") + 1);
    if (onlyName !== undefined && name !== onlyName) return [];
    const { birthtime, ino } = Deno.statSync(folder);
    const files = [...Deno.readDirSync(folder)].filter((entry) =>
      entry.isFile && !entry.name.startsWith(".")
    );
    const bytesByFile = new Map(files.map(({ name }) => [name, lstatOrNull(join(folder, name))?.size ?? 0]));
    return [{ name, id: `${name} ${ino} ${birthtime?.getTime()}`, bytesByFile }];
  });
}
