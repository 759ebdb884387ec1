// The laptop's end of one ssh session with the agent.
import { type Problem, type ProblemDetails, UserError, UserErrors } from "../../host/base/errors.ts";
import { within } from "../../host/base/time.ts";
import { Peer } from "../../host/server/peer.ts";
import { ownHello } from "./identity.ts";
import { PipeSocket } from "./pipe_socket.ts";
import { type AgentCalls, type Hello, type LaptopCalls, PIECE_BYTES } from "./protocol.ts";
import { greet, lastComplaint, type ReachOptions, reachOrAsk } from "./reach.ts";
import { labelOf, type RobotAddress } from "./robots.ts";
import { ROBOT_BIN, type SshProcess } from "./ssh.ts";

/** A slow SD card can hold the agent up for seconds. */
const MOST_SILENCE_S = 15;

const AGENT_SCRIPT = `d=${ROBOT_BIN}/denkit;[ -x "$d" ]||{ ${greet("missing")};exit;};${greet()};` +
  'exec "$d" raccoon __agent';

export interface SessionOptions extends ReachOptions {
  /** Have the agent get ready for a run at once. */
  warmsUp?: boolean;
  /** For `stop`, which every version obeys. */
  acceptsAnyVersion?: boolean;
}

type Carrier = Pick<SshProcess, "input" | "output" | "ended" | "complaints" | "kill">;

export class LinkLostError extends UserError {}

/** The robot has no Denkit that this one can work with. */
export class WrongDenkitError extends UserError {
  constructor(robot: RobotAddress, message: string, why?: string) {
    super(message, { why, fix: `Run \`raccoon connect ${robot.address}\` to install this one.` });
  }
}

export class Session implements Disposable {
  hello!: Hello;
  /** Where what the agent tells unasked goes. */
  readonly listeners: Partial<LaptopCalls> = {};
  readonly closed: Promise<void>;
  #socket: PipeSocket;
  #peer: Peer;

  constructor(readonly robot: RobotAddress, private ssh: Carrier) {
    this.#socket = new PipeSocket(ssh.output, ssh.input, MOST_SILENCE_S);
    this.#peer = new Peer(this.#socket, this.listeners);
    this.closed = this.#peer.closed;
  }

  static async open(robot: RobotAddress, options: SessionOptions = {}): Promise<Session> {
    const { ssh, words } = await reachOrAsk(
      robot,
      AGENT_SCRIPT + (options.warmsUp ? " --warm-up" : ""),
      options,
    );
    const session = new Session(robot, ssh);
    try {
      if (words[0] === "missing") throw new WrongDenkitError(robot, `${labelOf(robot)} has no Denkit yet`);
      await session.#shakeHands();
      if (!options.acceptsAnyVersion) session.#checkVersion();
      return session;
    } catch (error) {
      session.close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  /** How long the robot may be silent before the link counts as lost. Null is the usual time. */
  allowSilence(seconds: number | null): void {
    this.#socket.mostSilenceS = seconds ?? MOST_SILENCE_S;
  }

  async call<Name extends keyof AgentCalls>(
    name: Name,
    ...args: Parameters<AgentCalls[Name]>
  ): Promise<ReturnType<AgentCalls[Name]>> {
    try {
      return await this.#peer.call(name, ...args);
    } catch (error) {
      throw this.isOpen ? robotsError(error as Error) : this.lostError();
    }
  }

  /** A call whose answer and failure do not matter. */
  tell<Name extends keyof AgentCalls>(name: Name, ...args: Parameters<AgentCalls[Name]>): void {
    this.#peer.call(name, ...args).catch(() => {});
  }

  /** A file of the project on the robot, from an offset to its end. */
  async *download(path: string, offset = 0): AsyncGenerator<Uint8Array> {
    for (let size = PIECE_BYTES; size === PIECE_BYTES; offset += size) {
      const piece = await this.call("read", path, offset);
      size = piece.length;
      yield piece;
    }
  }

  lostError(details: ProblemDetails = {}): LinkLostError {
    const why = this.#socket.fellSilent
      ? `It has not answered for ${this.#socket.mostSilenceS} s.`
      : lastComplaint(this.ssh.complaints) || undefined;
    return new LinkLostError(`The link to the robot ${labelOf(this.robot)} was lost`, {
      why,
      fix: "Check the Wi-Fi, and try again. No file is left half-written.",
      ...details,
    });
  }

  close(): void {
    this.#socket.close();
    this.ssh.kill();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async #shakeHands(): Promise<void> {
    const label = labelOf(this.robot);
    this.hello = await this.call("hello").catch(async (error) => {
      if (this.#socket.fellSilent) throw error;
      // ssh's own failures end in 255, and anything else is the status of the robot's Denkit.
      const status = await within(1000, this.ssh.ended) ?? Infinity;
      if (status > 127) throw this.lostError();
      throw new WrongDenkitError(
        this.robot,
        `The Denkit on ${label} does not start`,
        this.ssh.complaints.trim(),
      );
    });
  }

  #checkVersion(): void {
    const label = labelOf(this.robot);
    const [own, { denkitVersion, linkVersion }] = [ownHello(), this.hello];
    if (denkitVersion !== own.denkitVersion || linkVersion !== own.linkVersion) {
      throw new WrongDenkitError(
        this.robot,
        `${label} has Denkit ${denkitVersion}, and this is ${own.denkitVersion}`,
      );
    }
  }
}

/** An error crosses the link as its fields. */
function robotsError(error: Error & Partial<Problem> & { problems?: Problem[] }): UserError {
  if (error.problems) return new UserErrors(error.problems);
  return new UserError(error.name === "UserError" ? error.message : `On the robot: ${error.message}`, error);
}
