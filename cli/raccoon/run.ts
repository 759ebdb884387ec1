import { type Command, InvalidArgumentError, Option } from "commander";
import type { StartOption } from "../../robot/config/table_options.ts";
import { numberOption, withExamples } from "../commands.ts";
import type { RunOptions } from "./run/request.ts";

const MOST_NOISE = 20;

/** Flags of the Python tool that change nothing here: every run is recorded and timed, and output is plain. */
const ACCEPTED_FLAGS = [
  "--record-localization",
  "--record-hz <hz>",
  "--no-profile",
  "--record-sensors",
  "--no-record-sensors",
  "--raw",
];

export function addRunCommand(program: Command): void {
  const command = program.command("run")
    .description("Run the missions, on the robot or in the simulator")
    .argument("[configuration]", "a run configuration, such as dev or simulated")
    .argument("[args...]", "arguments for the missions, in robot.flags.args")
    .addOption(new Option("--sim", "simulate, as fast as the machine allows").conflicts("local"))
    .option("-l, --local", "use this machine's hardware")
    .option("--json", "print the run report, and nothing else, on standard output")
    .option("--no-wait", "start the match as soon as set-up ends")
    .option("--dev", "start on the button, not the light")
    .option("--no-calibrate", "skip calibration steps and accept the stored values")
    .option("--no-checkpoints", "skip waits for match-time checkpoints")
    .option("--debug", "have debugBreak steps wait for the button")
    .option(
      "--skip-mission <position>",
      "skip the main mission at this position, from 0 (or --no-m0, --no-m1, …)",
      collectPosition,
    )
    .option("--no-codegen", "use src/hardware as it is")
    .option("--no-sync", "run what is on the robot, without sending changes")
    .option("--no-record", "keep no recording for raccoon replay")
    .option("--screen", "open the robot's touchscreen in a window")
    .option("--ui", "open the cockpit")
    .optionsGroup("Simulator:")
    .option(
      "--seed <number>",
      "the seed of all noise (default: 1)",
      numberOption({ min: 0, max: Number.MAX_SAFE_INTEGER, whole: true }),
    )
    .option(
      "--noise <level>",
      "scale noise, drift, slip and placement error (default: 1)",
      numberOption({ min: 0, max: MOST_NOISE }),
    )
    .option("--map <file>", "use this table map, botball-2026, or none for an endless white floor")
    .option(
      "--start <x,y,deg>",
      "start at this pose, in cm and degrees; a layer may follow, as in 30,20,90,upper",
      parsePose,
    )
    .addOption(
      new Option("--from <mission>", "begin with this mission, as the newest run began it").conflicts(
        "start",
      ),
    )
    .addOption(
      new Option("--with <folder>", "run the project in that folder as the partner, on the same table")
        .conflicts("from"),
    )
    .option(
      "--runs <count>",
      "run this many seeds and summarise them",
      numberOption({ min: 1, max: 1_000_000, whole: true }),
    )
    .option(
      "--workers <count>",
      "with --runs: use this many cores (default: all)",
      numberOption({ min: 1, max: 256, whole: true }),
    )
    .option(
      "--min-success <share>",
      "with --runs: fail below this success rate",
      numberOption({ min: 0, max: 1 }),
    )
    .option("--plot <file>", "draw the table and the path as SVG")
    .action(async (configuration: string | undefined, args: string[], options: RunOptions) => {
      await (await import("./run/dispatch.ts")).runProject(configuration, args, options);
    });
  for (const flags of ACCEPTED_FLAGS) command.addOption(new Option(flags).hideHelp());
  withExamples(
    command,
    "raccoon run --sim",
    "raccoon run --sim --noise 0 --start 30,20,90 --json",
    "raccoon run dev --no-m0",
  );
}

/** Turns `--no-m2`, which no parser could list, into `--skip-mission=2`. */
export function spellOutSkipFlags(args: string[]): string[] {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  return args.map((arg, index) =>
    args[0] === "run" && index < end ? arg.replace(/^--no-m(\d+)$/, "--skip-mission=$1") : arg
  );
}

function collectPosition(text: string, earlier: number[] = []): number[] {
  return [...earlier, numberOption({ min: 0, whole: true })(text)];
}

function parsePose(text: string): StartOption {
  const parts = text.split(",").map((part) => part.trim());
  const [xCm, yCm, headingDeg] = parts.map((part) => part === "" ? NaN : Number(part));
  if (parts.length > 4 || parts[3] === "" || ![xCm, yCm, headingDeg].every(Number.isFinite)) {
    throw new InvalidArgumentError(
      "Give three numbers and perhaps a layer, such as 30,20,90 or 30,20,90,upper.",
    );
  }
  return { xCm, yCm, headingDeg, ...parts[3] && { layer: parts[3] } };
}
