// Puts Denkit on the robot. It takes only a shell there, since there may be no Denkit yet.
import { createHash } from "node:crypto";
import { dirname, join } from "node:path";
import { assetPath, DENKIT_VERSION, executablePath } from "../../host/base/assets.ts";
import { UserError } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";
import { captureProgram } from "../../host/base/programs.ts";
import { greet, lastComplaint, reachOrAsk } from "./reach.ts";
import { labelOf, type RobotAddress } from "./robots.ts";
import { ROBOT_BIN, type SshProcess } from "./ssh.ts";

export interface InstallOptions {
  /** The executable to install. The default is this one, or the one for the robot that lies beside it. */
  binary?: string;
  /** Send it even if the robot has the same file. */
  force?: boolean;
  onProgress(text: string, share?: number): void;
}

const TARGETS = new Map([["aarch64", "aarch64-unknown-linux-gnu"], ["x86_64", "x86_64-unknown-linux-gnu"]]);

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
    await using source = await findExecutable(robot, target, options);
    const hash = createHash("sha256");
    for await (const bytes of (await Deno.open(source.path)).readable) hash.update(bytes);
    const wanted = hash.digest("hex");
    if ((await ssh.output.line())?.startsWith(wanted) && !options.force) return false;
    await upload(ssh, source.path, wanted, options);
    const verdict = await ssh.output.line();
    if (verdict === "installed") return true;
    await ssh.ended;
    throw refusal(verdict, source.path, target, ssh.complaints);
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
): Promise<{ path: string } & AsyncDisposable> {
  const own = executablePath();
  if (!binary && !own) return await buildFromCheckout(target, onProgress);
  const path = binary ?? (target === Deno.build.target ? own! : join(dirname(own!), `denkit-${target}`));
  if (statOrNull(path)?.isFile) return { path, async [Symbol.asyncDispose]() {} };
  throw new UserError(`The robot needs Denkit for ${target}`, {
    why: `This one is for ${Deno.build.target}.`,
    fix:
      `Get denkit-${target} ${DENKIT_VERSION}, and run \`raccoon connect ${robot.address} --binary FILE\`.`,
  });
}

async function buildFromCheckout(target: string, onProgress: InstallOptions["onProgress"]) {
  onProgress(`Building Denkit for ${target} from this checkout`);
  const folder = Deno.makeTempDirSync({ prefix: "denkit-build-" });
  const built = {
    path: join(folder, "denkit"),
    [Symbol.asyncDispose]: () => Deno.remove(folder, { recursive: true }),
  };
  const args = [
    "run",
    "-A",
    assetPath("tools/build/main.ts"),
    "--offline",
    "--target",
    target,
    "--out",
    built.path,
  ];
  const { success, stderr } = await captureProgram([Deno.execPath(), ...args], { cwd: assetPath("") });
  if (success) return built;
  await built[Symbol.asyncDispose]();
  throw new UserError(`Cannot build Denkit for ${target}`, {
    why: stderr,
    fix: "Give `raccoon connect` a built one, with --binary FILE.",
  });
}

async function upload(
  ssh: SshProcess,
  path: string,
  hash: string,
  { onProgress }: InstallOptions,
): Promise<void> {
  const { size } = Deno.statSync(path);
  const text = `Installing Denkit ${DENKIT_VERSION} on the robot (${Math.ceil(size / 1e6)} MB)`;
  const writer = ssh.input.getWriter();
  let sent = 0;
  try {
    await writer.write(new TextEncoder().encode(`${hash}\n`));
    for await (const bytes of (await Deno.open(path)).readable) {
      await writer.write(bytes);
      onProgress(text, (sent += bytes.length) / size);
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
