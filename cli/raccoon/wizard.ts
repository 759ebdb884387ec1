import { type Command, InvalidArgumentError, Option } from "commander";
import type { RobotSettings } from "../../robot/project/edit/robot_settings.ts";
import { numberOption, withExamples } from "../commands.ts";
import { hasTerminal, projectRoot } from "./terminal.ts";

export interface WizardOptions extends Partial<RobotSettings> {
  yes?: boolean;
  dryRun?: boolean;
  connect?: boolean;
  user?: string;
}

/** How the text of a flag or of an answer becomes each setting. */
export const SETTING_PARSERS = {
  name: matching(/\S/, "Give a name."),
  address: matching(/^([\p{L}\d[][\p{L}\d_.:%\]-]*)?$/u, "Give an IP address or a host name."),
  motorPorts: (text: string) => listOf(text).map(numberOption({ min: 0, max: 3, whole: true })),
  inverted: (text: string) => listOf(text).filter((wheel) => wheel !== "none"),
  buttonPort: numberOption({ min: 0, max: 10, whole: true }),
  wheelDiameterMm: numberOption({ min: 10, max: 400 }),
  trackCm: numberOption({ min: 2, max: 100 }),
  wheelbaseCm: numberOption({ min: 2, max: 100 }),
  filterAlpha: numberOption({ min: 0.01, max: 1 }),
  ticksPerTurn: numberOption({ min: 100 }),
};

export function addWizardCommand(program: Command): void {
  const wizard = program.command("wizard")
    .description("Describe your robot: its drive, ports and measurements")
    .option("--name <name>", "the project's name", SETTING_PARSERS.name)
    .option("--connect", "connect to the robot afterwards")
    .option("--no-connect", "do not offer that")
    .option("-u, --user <name>", "the user to log in as, when connecting")
    .option("--dry-run", "show the changes, and save nothing")
    .action(async (options: WizardOptions) => {
      const { runWizard } = await import("./wizard_questions.ts");
      await runWizard(await projectRoot(), settingsOf(options), {
        ask: !options.yes && hasTerminal(),
        dryRun: options.dryRun,
        connect: options.connect,
        user: options.user,
      });
    });
  addRobotOptions(wizard);
  withExamples(
    wizard,
    "raccoon wizard",
    "raccoon wizard --yes --motor-ports 0,3 --inverted left --track-cm 17.5",
  );
}

/** A flag for each of the wizard's questions about the robot. */
export function addRobotOptions(command: Command): void {
  const parse = SETTING_PARSERS;
  command
    .option("--address <host>", "the robot's IP address or host name", parse.address)
    .addOption(new Option("--drive <type>", "the kind of drive").choices(["differential", "mecanum"]))
    .option(
      "--motor-ports <list>",
      "left,right or front-left,front-right,back-left,back-right",
      parse.motorPorts,
    )
    .option("--inverted <wheels>", "the wheels whose motor is inverted, or none", parse.inverted)
    .option("--button-port <port>", "the digital port of the start button", parse.buttonPort)
    .option("--wheel-diameter-mm <mm>", "the wheels' diameter", parse.wheelDiameterMm)
    .option("--track-cm <cm>", "from the left wheels to the right", parse.trackCm)
    .option("--wheelbase-cm <cm>", "mecanum: from the front axle to the rear", parse.wheelbaseCm)
    .option("--filter-alpha <share>", "the wheel speed filter; 1 is unfiltered", parse.filterAlpha)
    .option("--ticks-per-turn <ticks>", "replaces the drive motors' calibration", parse.ticksPerTurn)
    .option("-y, --yes", "ask nothing: keep what no flag changes");
}

export function settingsOf(options: WizardOptions): Partial<RobotSettings> {
  return Object.fromEntries(
    Object.entries(options).filter(([key]) => key === "drive" || key in SETTING_PARSERS),
  );
}

function listOf(text: string): string[] {
  return text.toLowerCase().replaceAll("_", "-").replaceAll("rear", "back").split(/[\s,]+/).filter(Boolean);
}

function matching(pattern: RegExp, complaint: string) {
  return (text: string): string => {
    if (pattern.test(text.trim())) return text.trim();
    throw new InvalidArgumentError(complaint);
  };
}
