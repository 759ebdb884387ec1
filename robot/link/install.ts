// Puts Denkit on the robot. It takes only a shell there, since there may be no Denkit yet.
import { dirname, join } from "node:path";
import { DENKIT_VERSION, executablePath } from "../../host/base/assets.ts";
import { sha256Of } from "../../host/base/checksum.ts";
import { messageOf, UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { ROBOT_TARGET } from "../../host/install/robot_target.ts";
import { readRobotFile } from "../../host/release/robot_file.ts";
import { PIECE_BYTES } from "./protocol.ts";
import { greet, lastComplaint, reachOrAsk } from "./reach.ts";
import { labelOf, type RobotAddress } from "./robots.ts";
import { ROBOT_BIN, type SshProcess } from "./ssh.ts";

export interface InstallOptions {
  /** The executable to install. The default is this one, or the one for the robot that it carries. */
  binary?: string;
  /** Send it even if the robot has the same file. */
  force?: boolean;
  onProgress(text: string, share?: number): void;
}

interface Executable {
  /** For messages. */
  name: string;
  bytes: Uint8Array;
}

const TARGETS = new Map([["aarch64", ROBOT_TARGET], ["x86_64", "x86_64-unknown-linux-gnu"]]);

// It tells the platform and the installed file's hash. Then it may be sent a hash and a file, which replaces the
// old one only once it has arrived whole and has run.
const INSTALL_SCRIPT = [
  `b=${ROBOT_BIN}`,
  greet("$(uname -sm) $(getconf LONG_BIT 2>/dev/null)"),
  'if [ -x "$b/denkit" ]; then sha256sum <"$b/denkit"; else echo none; fi',
  "read -r wanted || exit 0",
  'new="$b/.new.$$"',
  `trap 'rm -f "$new"' EXIT`,
  "trap exit HUP PIPE TERM",
  'mkdir -p "$b" || exit',
  `find "$b" -name '.new.*' -mmin +60 -exec rm -f {} +`,
  'cat >"$new" || exit',
  '[ "$(sha256sum <"$new")" = "$wanted  -" ] || { echo damaged; exit; }',
  'chmod 755 "$new"',
  'version=$("$new" --version) || { echo unusable; exit; }',
  `[ "$version" = "denkit ${DENKIT_VERSION}" ] || { echo "other $version"; exit; }`,
  'sync "$new"',
  'mv -f "$new" "$b/denkit" && ln -sf denkit "$b/raccoon" && echo installed',
].join("; ");

/** Installs Denkit unless the robot has that very file. True if it was sent. */
export async function installOnRobot(robot: RobotAddress, options: InstallOptions): Promise<boolean> {
  const { ssh, words } = await reachOrAsk(robot, INSTALL_SCRIPT, { settings: ["Compression=no"] });
  try {
    const target = targetOf(robot, words);
    const { name, bytes } = await findExecutable(robot, target, options);
    const wanted = await sha256Of(bytes);
    if ((await ssh.output.line())?.startsWith(wanted) && !options.force) return false;
    await upload(ssh, bytes, wanted, options);
    const verdict = await ssh.output.line();
    if (verdict === "installed") return true;
    await ssh.ended;
    throw refusal(verdict, name, target, ssh.complaints);
  } finally {
    ssh.kill();
  }
}

function targetOf(robot: RobotAddress, [system, machine, bits]: string[]): string {
  if (system === "Linux" && (bits === "32" || /^(armv|i\d86)/.test(machine))) {
    throw new UserError(`${labelOf(robot)} runs a 32-bit operating system, and Denkit needs a 64-bit one`, {
      why:
        `Its programs are 32-bit (on ${machine}), as on older Wombat images. The Pi itself can run 64-bit.`,
      fix: "Copy your files off its SD card, then flash KIPR's current 64-bit Wombat image.",
    });
  }
  const target = system === "Linux" && TARGETS.get(machine);
  if (target) return target;
  throw new UserError(`${labelOf(robot)} is no Wombat: it runs ${system} on ${machine}`, {
    fix: "Check the address. A robot needs 64-bit Linux.",
  });
}

async function findExecutable(
  robot: RobotAddress,
  target: string,
  { binary, onProgress }: InstallOptions,
): Promise<Executable> {
  const own = executablePath();
  const read = (path: string): Executable => ({ name: path, bytes: Deno.readFileSync(path) });
  if (binary) return read(binary);
  if (!own) return read(await buildFromCheckout(target, onProgress));
  if (target === Deno.build.target) return read(own);
  const carried = target === ROBOT_TARGET && readRobotFile(own);
  if (carried) return { name: `The robot's Denkit of ${own}`, bytes: carried };
  const beside = join(dirname(own), `denkit-${target}`);
  if (statOrNull(beside)?.isFile) return read(beside);
  throw new UserError(`The robot needs Denkit for ${target}`, {
    why: `This one is for ${Deno.build.target}, and does not carry that one.`,
    fix:
      `Get denkit-${target} ${DENKIT_VERSION}, and run \`raccoon connect ${robot.address} --binary FILE\`.`,
  });
}

async function buildFromCheckout(target: string, onProgress: InstallOptions["onProgress"]): Promise<string> {
  onProgress(`Building Denkit for ${target} from this checkout`);
  try {
    const tool = new URL("../../tools/build/cached.ts", import.meta.url).href;
    return await (await import(tool)).cachedExecutable(target);
  } catch (error) {
    throw new UserError(`Cannot build Denkit for ${target}`, {
      why: messageOf(error),
      fix: "Give `raccoon connect` a built one, with --binary FILE.",
    });
  }
}

async function upload(
  ssh: SshProcess,
  bytes: Uint8Array,
  hash: string,
  { onProgress }: InstallOptions,
): Promise<void> {
  const size = bytes.length;
  const text = `Installing Denkit ${DENKIT_VERSION} on the robot (${Math.ceil(size / 1e6)} MB)`;
  const writer = ssh.input.getWriter();
  try {
    await writer.write(new TextEncoder().encode(`${hash}\n`));
    for (let sent = 0; sent < size; sent += PIECE_BYTES) {
      await writer.write(bytes.subarray(sent, sent + PIECE_BYTES));
      onProgress(text, Math.min(1, (sent + PIECE_BYTES) / size));
    }
    await writer.close();
  } catch {
    // The robot has hung up, and its verdict says why.
  }
}

function refusal(verdict: string | null, path: string, target: string, complaints: string): UserError {
  const message = "Denkit was not installed, and the robot keeps what it had";
  if (verdict === "unusable") {
    return new UserError(message, {
      why: `${path} does not run there. ${complaints.trim()}`,
      fix: `Give --binary the Denkit for ${target}.`,
    });
  }
  if (verdict?.startsWith("other")) {
    return new UserError(message, {
      why: `${path} is not Denkit ${DENKIT_VERSION}: its --version says "${verdict.slice("other ".length)}".`,
      fix: "Use the same version on the laptop and on the robot.",
    });
  }
  return new UserError(message, {
    why: verdict === "damaged"
      ? "The file did not arrive whole."
      : lastComplaint(complaints) || "The link was lost.",
    fix: "Check the Wi-Fi and the free space on the robot's SD card, and try again.",
  });
}
