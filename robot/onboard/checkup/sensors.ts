import { ANALOG_PORTS, BUTTON_PORT } from "../../io/robot_io.ts";
import { failed, ok } from "../doctor.ts";
import type { Reading } from "../supervisor/messages.ts";
import { attempt, type Checkup, type Outcome } from "./steps.ts";
import type { Student } from "./student.ts";

/** Of 4095. A port with nothing in it wanders by less. */
const LEAST_ANALOG_CHANGE = 200;
const AVERAGED_S = 0.3;
const CHECK_PLUG = "Check its plug and its cable.";

/** The two things that each type of sensor is shown. */
const ANALOG_TASKS: Record<string, [string, string]> = {
  IRSensor: ["Put every line sensor over white", "Now put only NAME over black"],
  ETSensor: ["Clear the space in front of NAME", "Now hold your hand 10 cm in front of NAME"],
  AnalogSensor: [
    "Let light fall on NAME, or leave it at rest",
    "Now cover NAME, or move it to its other end",
  ],
};

export async function checkSensors(checkup: Checkup): Promise<void> {
  const { student, wiring } = checkup;
  student.title = "Checkup: sensors";
  await attempt(checkup, "Robot's button", async () => {
    const port = await findSwitch(student, "the robot's own button");
    if (port === BUTTON_PORT) return ok("it answers");
    return failed(
      port === undefined ? "no press arrived" : `port ${port} changed in its place`,
      "Run `raccoon doctor`.",
    );
  });
  for (const [name, device] of wiring.devices("digital")) {
    if (device.port === BUTTON_PORT) continue;
    await attempt(checkup, name, async () => {
      const port = await findSwitch(student, name, BUTTON_PORT);
      return port === undefined ? failed("no digital port changed", CHECK_PLUG) : wiring.note(name, { port });
    });
  }
  for (const [name, group] of Object.entries(wiring.config.definitions)) {
    for (const wanted of group.type === "ButtonGroup" ? group.ports : []) {
      await attempt(checkup, `${name}, port ${wanted}`, async () => {
        const port = await findSwitch(student, `the switch of ${name} that belongs on port ${wanted}`);
        if (port === wanted) return ok("it answers");
        return failed(port === undefined ? "no digital port changed" : `it is on port ${port}`, CHECK_PLUG);
      });
    }
  }
  for (const [name, { type }] of wiring.devices("analog")) {
    await attempt(checkup, name, () => findAnalog(checkup, name, type));
  }
}

/** The port that changes and changes back. */
async function findSwitch(student: Student, what: string, ignoredPort = -1): Promise<number | undefined> {
  const atRest = (await student.reading()).digitalBits;
  let port: number | undefined;
  const until = ({ digitalBits }: Reading): boolean => {
    const changed = (digitalBits ^ atRest) & ~(1 << ignoredPort);
    if (changed !== 0) port ??= 31 - Math.clz32(changed);
    return port !== undefined && changed === 0;
  };
  const answer = await student.ask({
    text: `Press ${what}, and let it go`,
    answers: ["Nothing happens"],
    until,
  });
  return answer === undefined ? port : undefined;
}

async function findAnalog({ student, wiring }: Checkup, name: string, type: string): Promise<Outcome> {
  const levels: number[][] = [];
  for (const task of ANALOG_TASKS[type]) {
    await student.instruct(task.replace("NAME", name));
    const readings = await student.watch(AVERAGED_S);
    levels.push(Array.from(
      { length: ANALOG_PORTS },
      (_, port) => Math.round(readings.reduce((sum, { analog }) => sum + analog[port], 0) / readings.length),
    ));
  }
  const [before, after] = levels;
  const changeOn = (port: number): number => Math.abs(after[port] - before[port]);
  const [port, second] = [...before.keys()].sort((a, b) => changeOn(b) - changeOn(a));
  const finding = changeOn(port) < LEAST_ANALOG_CHANGE
    ? failed("no analog port changed", CHECK_PLUG)
    : changeOn(second) > changeOn(port) / 2
    ? failed(`ports ${port} and ${second} both changed`, `Change what ${name} sees, and nothing else.`)
    : type === "IRSensor" && after[port] < before[port]
    ? failed(`port ${port} reads less over black than over white`, "Show it white first, from about 5 mm.")
    : wiring.note(name, { port }, `, from ${before[port]} to ${after[port]}`);
  return { ...finding, measured: { before, after } };
}
