import { confirm, intro, multiselect, outro, select, text } from "@clack/prompts";
import { describeError, messageOf, UserError } from "../../host/base/errors.ts";
import { editProject, previewProject, type YamlEdit } from "../../robot/config/edit.ts";
import { loadConnection } from "../../robot/config/load.ts";
import { changedLines } from "../../robot/project/edit/changed_lines.ts";
import {
  applyRobotSettings,
  currentSettings,
  motorPortUsers,
} from "../../robot/project/edit/robot_settings.ts";
import { type RobotSettings, WHEELS } from "../../robot/project/edit/robot_settings.ts";
import { printUndoHint } from "../undo.ts";
import { answerOf, counted, shownPath } from "./terminal.ts";
import { SETTING_PARSERS } from "./wizard.ts";

const output = process.stderr;

interface WizardMode {
  ask?: boolean;
  dryRun?: boolean;
  /** Left out, it is a question. */
  connect?: boolean;
  user?: string;
}

export async function runWizard(
  root: string,
  given: Partial<RobotSettings>,
  mode: WizardMode,
): Promise<void> {
  await describeRobot(root, given, mode);
  if (!mode.dryRun && (mode.connect ?? mode.ask)) await connectToRobot(root, mode);
}

/** Comes after the saving, so that a robot which is switched off costs no answer. */
async function connectToRobot(root: string, { ask, connect, user }: WizardMode): Promise<void> {
  const { piAddress, piUser } = loadConnection(root);
  const message = `Connect to ${piAddress} now?`;
  if (!connect && !(piAddress && await confirm({ message, output }) === true)) return;
  if (ask && user === undefined) {
    const message = "User to log in as (kipr on KIPR's image)";
    const typed = await text({ message, placeholder: piUser, defaultValue: piUser, output });
    if (typeof typed === "symbol") return;
    user = typed.trim();
  }
  try {
    await (await import("./link/connection.ts")).connect(piAddress ?? undefined, { user, yes: !ask }, root);
  } catch (error) {
    if (connect || !(error instanceof UserError)) throw error;
    console.error(
      `${describeError(error)}\nYour answers are saved. Try again later with \`raccoon connect\`.`,
    );
  }
}

/** Asks for the settings that `given` leaves open, shows the lines that change, and saves them. */
async function describeRobot(
  root: string,
  given: Partial<RobotSettings>,
  { ask, dryRun }: WizardMode,
): Promise<void> {
  const preview = previewProject(root);
  const settings = ask ? await askSettings(preview, given) : given;
  applyRobotSettings(root, preview, settings);
  if (ask) outro("That is all.", { output });
  const { changes } = preview;
  if (changes.length === 0) return console.log("Nothing to change.");
  for (const { source, oldText } of changes) {
    console.log([shownPath(source.path), ...changedLines(oldText, source.file.text)].join("\n  "));
  }
  if (dryRun) return console.log("This was a dry run: nothing was saved.");
  if (ask && !await answerOf(confirm({ message: "Save these changes?", output }))) {
    throw new UserError("Nothing was changed.");
  }
  // The files are read again, in case they were edited while the questions were open.
  editProject(root, (edit) => applyRobotSettings(root, edit, settings));
  console.log(`Saved ${counted(changes.length, "file")}.`);
  await printUndoHint("raccoon");
}

async function askSettings(edit: YamlEdit, given: Partial<RobotSettings>): Promise<Partial<RobotSettings>> {
  intro("Describe your robot. Enter keeps the value in grey.", { output });
  const answers = { ...given };
  let current = currentSettings(edit, given.drive);
  const ask = async <Key extends keyof typeof SETTING_PARSERS>(key: Key, message: string, empty = "") => {
    if (answers[key] !== undefined) return;
    const parse = SETTING_PARSERS[key] as (typed: string) => RobotSettings[Key];
    const placeholder = String(current[key] ?? "") || empty;
    const validate = (typed = "") => typed.trim() ? complaintOf(() => parse(typed)) : undefined;
    const typed =
      (await answerOf(text({ message, placeholder, defaultValue: placeholder, validate, output }))).trim();
    if (typed && typed !== placeholder) answers[key] = parse(typed);
  };

  await ask("name", "Project name");
  await ask("address", "The robot's address (on its own Wi-Fi, often 192.168.4.1)", "none yet");
  const drive = answers.drive ??= await answerOf(select<RobotSettings["drive"]>({
    message: "Drive",
    options: [
      { value: "differential", label: "Differential", hint: "two driven wheels" },
      { value: "mecanum", label: "Mecanum", hint: "four wheels, can strafe" },
    ],
    initialValue: current.drive,
    output,
  }));
  current = currentSettings(edit, drive);
  answers.motorPorts ??= await askMotorPorts(current, motorPortUsers(edit, drive));
  answers.inverted ??= await answerOf(multiselect({
    message: "Which wheels turn backwards at positive power?",
    options: WHEELS[drive].map((value) => ({ value })),
    initialValues: current.inverted,
    required: false,
    output,
  }));
  await ask("buttonPort", "Digital port of the start button");
  await ask("wheelDiameterMm", "Wheel diameter, in mm");
  await ask("trackCm", "From the middle of the left wheel to that of the right, in cm");
  if (drive === "mecanum") await ask("wheelbaseCm", "From the front axle to the rear axle, in cm");
  await ask("filterAlpha", "Wheel speed filter (1 is unfiltered)");
  await ask(
    "ticksPerTurn",
    "Ticks for one turn of a wheel, if you have measured them",
    "keep the calibration",
  );
  return answers;
}

async function askMotorPorts(
  { drive, motorPorts }: RobotSettings,
  users: Map<number, string>,
): Promise<number[]> {
  const ports: number[] = [];
  for (const [index, wheel] of WHEELS[drive].entries()) {
    const free = [0, 1, 2, 3].filter((port) => !users.has(port) && !ports.includes(port));
    if (free.length === 0) {
      throw new UserError(`No motor port is left for the ${wheel} wheel`, {
        fix: `Remove one of these motors from the configuration: ${[...users.values()].join(", ")}.`,
      });
    }
    const options = free.map((value) => ({ value, label: `Port ${value}` }));
    const initialValue = free.includes(motorPorts[index]) ? motorPorts[index] : free[0];
    ports.push(
      await answerOf(select({ message: `Motor of the ${wheel} wheel`, options, initialValue, output })),
    );
  }
  return ports;
}

function complaintOf(parse: () => unknown): string | undefined {
  try {
    parse();
  } catch (error) {
    return messageOf(error);
  }
}
