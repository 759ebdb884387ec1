// `deno task build`: makes the payload, and wraps it into one executable.
import { dirname, join, resolve } from "node:path";
import { rootCommand } from "../../cli/commands.ts";
import { messageOf, printWarning, UserError } from "../../host/base/errors.ts";
import { DENKIT_VERSION } from "../../host/base/version.ts";
import { encodeFooter, isSignedProgram, RELEASE_FORMAT } from "../../host/release/footer.ts";
import { ROBOT_TARGET, robotFileBeside } from "../../host/install/robot_target.ts";
import { appendRobotFile } from "../../host/release/robot_file.ts";
import { runProgram } from "../../cli/program.ts";
import { REPO } from "../files.ts";
import { cachedExecutable } from "./cached.ts";
import { packCompiled } from "./compiled.ts";
import { buildPayload } from "./payload.ts";
import { packSelfExtracting } from "./self_extracting.ts";
import { findTarget, programName, TARGETS } from "./targets.ts";
import { packForWindows } from "./windows_file.ts";

interface BuildOptions {
  offline?: boolean;
  target?: string;
  out?: string;
  robot: boolean;
}

async function build(options: BuildOptions): Promise<void> {
  const target = findTarget(options.target ?? Deno.build.target);
  const name = programName(options.target ? `denkit-${target.name}` : "denkit", target);
  const outFile = resolve(options.out ?? join(REPO, "dist", name));
  Deno.mkdirSync(dirname(outFile), { recursive: true });
  // Beside the result, so that a rename can replace it even while it runs.
  const scratch = Deno.makeTempDirSync({ dir: dirname(outFile), prefix: ".building-" });
  try {
    const payload = await buildPayload(target, join(scratch, "payload"));
    const packOffline = target.os === "win32" ? packForWindows : packSelfExtracting;
    await (options.offline ? packOffline : packCompiled)(payload, target, join(scratch, name));
    if (!isSignedProgram(join(scratch, name))) {
      const footer = { format: RELEASE_FORMAT, version: DENKIT_VERSION, target: target.name };
      Deno.writeFileSync(join(scratch, name), encodeFooter({ kind: "denkit", ...footer }), { append: true });
    }
    if (options.robot && target.name !== ROBOT_TARGET) await addRobotFile(join(scratch, name), outFile);
    Deno.renameSync(join(scratch, name), outFile);
  } catch (error) {
    if (error instanceof UserError) throw error;
    const needsDownload = !options.offline && messageOf(error).includes("denort");
    throw new UserError(messageOf(error), needsDownload ? { fix: "With no network, add --offline." } : {});
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
  console.log(`${outFile} (${(Deno.statSync(outFile).size / 1e6).toFixed(1)} MB)`);
}

async function addRobotFile(program: string, outFile: string): Promise<void> {
  const robotFile = await cachedExecutable(ROBOT_TARGET).catch((error) =>
    printWarning({
      message: "The robot's Denkit could not be built, so `raccoon connect` will need --binary",
      why: messageOf(error),
      fix: "Build again with a network, from which the arm64 runtime is fetched once.",
    })
  );
  if (!robotFile) return;
  if (isSignedProgram(program)) Deno.copyFileSync(robotFile, robotFileBeside(outFile));
  else appendRobotFile(program, robotFile);
}

const program = rootCommand("deno task build", "Build Denkit as one executable, in dist/.")
  .option("--offline", "make a self-extracting file around the Deno from npm, without deno compile")
  .option("--target <name>", TARGETS.map((target) => target.name).join(", "))
  .option("--out <file>", "write this file instead")
  .option("--no-robot", "leave out the robot's Denkit, which `raccoon connect` installs")
  .action(build);

await runProgram(async () => void await program.parseAsync(Deno.args, { from: "user" }));
