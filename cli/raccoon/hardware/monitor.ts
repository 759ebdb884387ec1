import { UsageError } from "../../../host/base/errors.ts";
import { projectRootOrNull } from "../../../robot/config/project_root.ts";
import type { Definition } from "../../../robot/config/types.ts";
import { clamp } from "../../../robot/control/numbers.ts";
import { MOTOR_PORTS, SERVO_PORTS } from "../../../robot/io/robot_io.ts";
import { boardSettingsOf } from "../../../robot/wombat/wombat_io.ts";
import { openCalibration, openProject } from "../../../robot/project/open.ts";
import { degreesToPulse } from "../../../robot/runtime/servos.ts";
import { QueuedWriter } from "../../../host/base/queued_writer.ts";
import { ManualSession, SessionStoppedError } from "../../../robot/onboard/supervisor/manual_session.ts";
import { hasTerminal } from "../terminal.ts";
import { Keys } from "./keys.ts";
import { monitorLines, portValues } from "./monitor_view.ts";

export interface MonitorOptions {
  once?: boolean;
  json?: boolean;
  motor?: number;
  power: number;
  servo?: number;
  degrees?: number;
  seconds: number;
}

/** Longer than a held key's repeat, and short enough for a robot on a desk. */
const KEY_NUDGE_S = 0.25;
const SERVO_STEP_DEG = 5;
const SERVO_MIDDLE_DEG = 90;
/** Speeds are taken over this many readings, since a single one is too coarse. */
const READINGS_PER_SPEED = 5;
const HELP = "  Up, down: choose   Left, right: move it   Space: all off   z: zero   q: quit";
const [OPEN_PAGE, CLOSE_PAGE] = ["\x1b[?1049h\x1b[?25l\x1b[?7l", "\x1b[?7h\x1b[?25h\x1b[?1049l"];

export async function monitor(options: MonitorOptions): Promise<void> {
  const { once, json, motor, servo, degrees } = options;
  if ((servo === undefined) !== (degrees === undefined)) {
    throw new UsageError("--servo and --degrees go together", { fix: "For example: --servo 0 --degrees 90" });
  }
  const root = projectRootOrNull();
  const config = root ? (await openProject(root)).config : undefined;
  const definitions = config?.definitions ?? {};
  await using session = await ManualSession.open(
    boardSettingsOf(config, root ? await openCalibration(root) : {}),
  );
  if (once || json || motor !== undefined || servo !== undefined || !hasTerminal()) {
    return await readOnce(session, definitions, options);
  }
  await watch(session, definitions, options).catch((error) => {
    if (!(error instanceof SessionStoppedError)) throw error;
  });
}

async function readOnce(
  session: ManualSession,
  definitions: Record<string, Definition>,
  { json, motor, power, servo, degrees, seconds }: MonitorOptions,
): Promise<void> {
  const first = await session.reading();
  if (motor !== undefined) session.command({ type: "nudge", port: motor, percent: power, seconds });
  if (servo !== undefined) session.command({ type: "servo", port: servo, pulseUs: degreesToPulse(degrees!) });
  const hasBegun = ({ powerPercent, servoPulsesUs }: typeof first): boolean =>
    servo === undefined ? motor === undefined || powerPercent[motor] === power : servoPulsesUs[servo] > 0;
  const begun = await session.reading((reading) => hasBegun(reading) || reading.timeS > first.timeS + 1);
  const isMoving = motor !== undefined || servo !== undefined;
  const last = await session.reading(({ timeS }) => !isMoving || timeS >= begun.timeS + seconds);
  const values = portValues(last, begun, first);
  const output = new QueuedWriter(Deno.stdout);
  output.write(`${json ? JSON.stringify(values) : monitorLines(values, definitions).join("\n")}\n`);
  await output.flushed();
}

async function watch(
  session: ManualSession,
  definitions: Record<string, Definition>,
  { power }: MonitorOptions,
): Promise<void> {
  using keys = new Keys();
  const page = new QueuedWriter(Deno.stderr);
  const rows = MOTOR_PORTS + SERVO_PORTS;
  const servoDegrees = new Map<number, number>();
  let first = await session.reading();
  const recent = [first];
  let selected = 0;
  const move = (direction: number): void => {
    if (selected < MOTOR_PORTS) {
      return session.command({
        type: "nudge",
        port: selected,
        percent: direction * power,
        seconds: KEY_NUDGE_S,
      });
    }
    const port = selected - MOTOR_PORTS;
    const old = servoDegrees.get(port);
    const degrees = old === undefined ? SERVO_MIDDLE_DEG : clamp(old + direction * SERVO_STEP_DEG, 0, 180);
    servoDegrees.set(port, degrees);
    session.command({ type: "servo", port, pulseUs: degreesToPulse(degrees) });
  };
  page.write(OPEN_PAGE);
  try {
    while (true) {
      const now = await session.reading();
      for (const key of keys.take()) {
        if (key === "q") return;
        if (key === "up" || key === "down") selected = (selected + rows + (key === "up" ? -1 : 1)) % rows;
        if (key === "left" || key === "right") move(key === "left" ? -1 : 1);
        if (key === "z") first = now;
        if (key === " ") switchAllOff(session);
      }
      if (recent.push(now) > READINGS_PER_SPEED) recent.shift();
      const lines = [...monitorLines(portValues(now, recent[0], first), definitions, selected), "", HELP];
      page.write(`\x1b[H${lines.join("\x1b[K\r\n")}\x1b[J`, "page");
    }
  } finally {
    // Before the wait for a terminal that may be paused.
    switchAllOff(session);
    page.write(CLOSE_PAGE);
    await page.flushed();
  }
}

function switchAllOff(session: ManualSession): void {
  for (let port = 0; port < MOTOR_PORTS; port++) {
    session.command({ type: "nudge", port, percent: 0, seconds: 0 });
  }
  for (let port = 0; port < SERVO_PORTS; port++) session.command({ type: "servo", port, pulseUs: 0 });
}
