import type { Command } from "commander";
import { numberOption, withExamples } from "../commands.ts";

const LOCAL_FLAG = ["-l, --local", "use this machine's hardware, and not the connected robot's"] as const;
const BUTTON_FLAG = ["--button", "answer with the robot's button, where there is no terminal"] as const;
const port = numberOption({ min: 0, max: 3, whole: true });
const fewTimes = numberOption({ min: 1, max: 20, whole: true });

export function addHardwareCommands(program: Command): void {
  addCheckupCommand(program);
  addMonitorCommand(program);
  addCalibrateCommand(program);
  addRegisterCommand(program);
}

function addCheckupCommand(program: Command): void {
  const checkup = program.command("checkup")
    .description("Try each sensor, motor and servo and the gyro, and write down their ports and directions")
    .argument("[parts...]", "sensors, motors, servos, gyro or drive (default: all)")
    .option(...LOCAL_FLAG)
    .option("--screen", "with --local on another computer: ask in a window too")
    .option("-y, --yes", "write what was found without asking");
  // A later answer to that question would turn the directions that were found around.
  checkup.hook("preAction", async () => {
    const { openProject } = await import("../../robot/project/open.ts");
    await (await import("./hardware/ask_polarity.ts")).settlePolarity(await openProject());
  });
  onRobot(checkup, async () => (await import("./hardware/checkup.ts")).checkup(checkup.args, checkup.opts()));
  withExamples(checkup, "raccoon checkup", "raccoon checkup motors drive");
}

function addMonitorCommand(program: Command): void {
  const monitor = program.command("monitor")
    .description("Show every port of the robot live, and nudge a motor or servo")
    .option(...LOCAL_FLAG)
    .option("--once", "print one reading, as it does without a terminal")
    .option("--json", "print one reading as JSON")
    .option("--motor <port>", "run this motor briefly, then print a reading", port)
    .option(
      "--power <percent>",
      "a nudged motor's power",
      numberOption({ min: -100, max: 100, whole: true }),
      40,
    )
    .option("--servo <port>", "move this servo, then print a reading", port)
    .option("--degrees <angle>", "where that servo goes", numberOption({ min: 0, max: 180 }))
    .option(
      "--seconds <time>",
      "how long --motor or --servo lasts",
      numberOption({ min: 0.05, max: 10 }),
      0.5,
    );
  onRobot(monitor, async () => (await import("./hardware/monitor.ts")).monitor(monitor.opts()));
  withExamples(monitor, "raccoon monitor", "raccoon monitor --motor 0 --power 50 --seconds 1");
}

function addCalibrateCommand(program: Command): void {
  const calibrate = program.command("calibrate")
    .description("Measure the robot's wheels, servos or gyro by hand, and store the results")
    .option(...LOCAL_FLAG);
  withExamples(calibrate, "raccoon calibrate ticks", "raccoon calibrate servos arm_servo");

  const ticks = calibrate.command("ticks")
    .description("Turn each wheel by hand, and store its ticks_to_rad")
    .argument("[motors...]", "names from definitions (default: the drive's)")
    .option("--trials <count>", "how often each wheel is measured", fewTimes, 3)
    .option("--turns <count>", "the turns in one trial", fewTimes, 1)
    .option(...BUTTON_FLAG);
  onRobot(
    ticks,
    async () => (await import("./hardware/calibrate_by_hand.ts")).calibrateTicks(ticks.args, ticks.opts()),
  );
  withExamples(ticks, "raccoon calibrate ticks", "raccoon calibrate ticks left_motor --turns 3");

  const servos = calibrate.command("servos")
    .description("Jog each servo until a named position is right, and store its offset")
    .argument("[servos...]", "names from definitions (default: all that have positions)")
    .option("--position <name>", "the position to judge by (default: the first)")
    .option(
      "--offset <degrees>",
      "store this for one servo, without jogging",
      numberOption({ min: -90, max: 90 }),
    );
  onRobot(
    servos,
    async () => (await import("./hardware/calibrate_servos.ts")).calibrateServos(servos.args, servos.opts()),
  );
  withExamples(servos, "raccoon calibrate servos", "raccoon calibrate servos arm_servo --offset -2.5");

  const gyro = calibrate.command("gyro")
    .description("Turn the robot by hand, and store the gyro's scale")
    .option("--turns <count>", "the full turns to make", fewTimes, 1)
    .option(...BUTTON_FLAG);
  onRobot(gyro, async () => (await import("./hardware/calibrate_by_hand.ts")).calibrateGyro(gyro.opts()));
  withExamples(gyro, "raccoon calibrate gyro --turns 2");
}

function addRegisterCommand(program: Command): void {
  const register = program.command("register")
    .description("Put the project into the Wombat's own program list, to start it without a laptop")
    .argument("[configuration]", "the run configuration that it starts with")
    .option(...LOCAL_FLAG)
    .option("--name <name>", "its name in the list (default: the project's and the configuration's)")
    .option("--folder <folder>", "where the Wombat keeps its programs (default: /home/kipr/Documents/KISS)")
    .option("--checkup", "an entry that starts `raccoon checkup` on the robot's screen")
    .option("--remove", "take it off the list");
  onRobot(
    register,
    async () => (await import("./hardware/register.ts")).register(register.args[0], register.opts()),
  );
  withExamples(register, "raccoon register", "raccoon register dev --remove");
}

/** Gives a command its action, which runs here on a Wombat or with --local, and else on the connected robot. */
function onRobot(command: Command, action: () => Promise<void>): void {
  command.action(async () => {
    const { isForRobot } = await import("../../robot/link/choose_robot.ts");
    if (isForRobot(command.optsWithGlobals()) && !Deno.env.get("DENKIT_KIPR_LIB")) {
      const { forwardToRobot, ownArgs } = await import("./link/forward.ts");
      Deno.exit(await forwardToRobot(ownArgs(), { project: "sync" }));
    }
    await action();
    // An exit, because a read of the terminal may still be waiting.
    Deno.exit();
  });
}
