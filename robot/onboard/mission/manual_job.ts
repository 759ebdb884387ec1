import { Inputs, MOTOR_PORTS, MotorMode, Outputs, TICK_S } from "../../io/robot_io.ts";
import { ALL_PORTS } from "../../wombat/board.ts";
import { InertialState } from "../../runtime/imu.ts";
import type { ManualJob, Reading } from "../supervisor/messages.ts";
import { Metronome } from "./metronome.ts";
import { type MissionProcess, SupervisedIo } from "./supervised_io.ts";

const TICKS_PER_READING = 5;
const GYRO_WINDOWS_WANTED = 2;

/** Reports every input and carries out a person's commands, until it is asked to stop. */
export function runManualJob(missionProcess: MissionProcess, { settings }: ManualJob): void {
  const io = new SupervisedIo(missionProcess, settings);
  const inputs = new Inputs();
  const outputs = Object.assign(new Outputs(), ALL_PORTS);
  const imu = new InertialState();
  const nudgeEndsS = new Float64Array(MOTOR_PORTS);
  io.onCommand = (command) => {
    if (command.type === "servo") return void (outputs.servoPulsesUs[command.port] = command.pulseUs);
    outputs.motorModes[command.port] = "percent" in command ? MotorMode.POWER : MotorMode.SPEED;
    outputs.motorValues[command.port] = "percent" in command ? command.percent : command.speedUnits;
    nudgeEndsS[command.port] = inputs.timeS + command.seconds;
  };
  const metronome = new Metronome();
  for (let tick = 0; !missionProcess.vitals.isStopAsked; tick++) {
    const lastS = inputs.timeS;
    io.read(inputs);
    // Only at first: a hand that turns the robot slowly and evenly must not pass for the gyro's bias.
    const isLearning = imu.standstill.windows < GYRO_WINDOWS_WANTED;
    imu.sense(inputs, inputs.timeS - lastS || TICK_S, isLearning);
    for (let port = 0; port < MOTOR_PORTS; port++) {
      if (inputs.timeS < nudgeEndsS[port]) continue;
      outputs.motorModes[port] = MotorMode.OFF;
      outputs.motorValues[port] = 0;
    }
    io.write(outputs);
    if (tick % TICKS_PER_READING === 0 && !missionProcess.uplink.isBehind) {
      const headingDeg = isLearning ? null : imu.headingRad * 180 / Math.PI;
      const reading = { ...toReading(inputs, outputs), headingDeg, loop: metronome.statistics(tick) };
      missionProcess.uplink.sendAtOnce({ type: "reading", reading });
    }
    missionProcess.uplink.flush();
    metronome.awaitTick();
  }
  missionProcess.board.stopAll();
}

function toReading(inputs: Inputs, outputs: Outputs): Omit<Reading, "headingDeg" | "loop"> {
  const { timeS, digitalBits, batteryMv } = inputs;
  return {
    timeS,
    counters: [...inputs.counters],
    analog: [...inputs.analog],
    digitalBits,
    gyroRaw: [...inputs.gyroRaw],
    accelRaw: [...inputs.accelRaw],
    batteryMv,
    powerPercent: [...outputs.motorValues],
    servoPulsesUs: [...outputs.servoPulsesUs],
  };
}
