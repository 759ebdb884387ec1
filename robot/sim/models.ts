// A project's own additions to the simulator, from its src/simulation.ts.
import type { RobotConfig, TablePose } from "../config/types.ts";
import { COUNTS_PER_MOTOR_TICK, SAMPLES_PER_SECOND } from "../control/motor_scale.ts";
import { clamp } from "../control/numbers.ts";
import { SeededRandom } from "../control/random.ts";
import { type Inputs, type Outputs, TICK_S } from "../io/robot_io.ts";
import { MessageAllowance, type ServiceMessage } from "../io/service_messages.ts";
import { checkFunction, checkInstance, checkNumber, checkOptions, show } from "../runtime/arguments.ts";
import { AnalogSensor, DigitalSensor, Motor, Servo } from "../runtime/devices.ts";
import { type CallSite, captureCallSite, MissionError } from "../runtime/errors.ts";
import { floodWarning, messageToJson } from "../runtime/mailboxes.ts";
import { ServiceChannel } from "../steps/service_channel.ts";
import { mountPose, outlineOf } from "./geometry.ts";
import type { SimIo } from "./sim_io.ts";
import type { ServiceModel, SimulatedRobot } from "./model_api.ts";
import type { CameraMount, PieceState, SeenPiece } from "./piece_state.ts";
import type { SimState } from "./sim_state.ts";

const MOST_READING = 4095;
const RANDOM_STREAM = 2000;

export class Models implements SimulatedRobot {
  timeS = 0;
  readonly noise: number;
  readonly #stream: SeededRandom;
  readonly #actions: (() => void)[] = [];
  readonly #sensors: ((inputs: Inputs) => void)[] = [];
  readonly #listeners = new Map<string, ((message: never) => void)[]>();
  readonly #warnings = new Set<string>();
  /** In a run that goes on from an earlier one: what each motor turned in the missions that are left out. */
  #earlierRad: number[] | undefined;
  #told: ServiceMessage[] = [];
  #outgoing: (ServiceMessage & { dueS: number })[] = [];

  constructor(
    private readonly io: SimIo,
    private readonly setup: {
      config: RobotConfig;
      seed: number;
      noise: number;
      warn(message: string): void;
      from?: SimState;
    },
  ) {
    this.noise = setup.noise;
    this.#stream = new SeededRandom(setup.seed, RANDOM_STREAM);
  }

  get matchS(): number {
    return this.timeS - this.io.match.startSignalS;
  }

  pose(): TablePose {
    return this.io.body.pose.toTable();
  }

  motorTicks(motor: Motor): number {
    const { port } = checkInstance("motorTicks: the argument", motor, Motor, "a motor");
    const { angleRad, radPerSecondPerUnit } = this.io.motors[port];
    const isInverted = Object.values(this.setup.config.definitions).some((each) =>
      each.type === "Motor" && each.port === port && each.inverted
    );
    return (isInverted ? -1 : 1) * (angleRad + (this.#earlierRad?.[port] ?? 0)) / radPerSecondPerUnit *
      SAMPLES_PER_SECOND /
      COUNTS_PER_MOTOR_TICK;
  }

  servoDeg(servo: Servo): number {
    return this.io.servoDeg[checkInstance("servoDeg: the argument", servo, Servo, "a servo").port];
  }

  pieces(): PieceState[] {
    return this.io.world.pieceStates();
  }

  piecesSeenFrom(mount: CameraMount): SeenPiece[] {
    const given = checkOptions("piecesSeenFrom", mount, [
      "xCm",
      "yCm",
      "zCm",
      "headingDeg",
      "fovDeg",
      "rangeCm",
    ]);
    for (const [key, value] of Object.entries({ xCm: undefined, yCm: undefined, ...given })) {
      checkNumber(`piecesSeenFrom: ${key}`, value);
    }
    return this.io.piecesSeenFrom(mount);
  }

  emptyTray(place: { xCm: number; yCm: number }): void {
    const given = checkOptions("emptyTray", place, ["xCm", "yCm"]);
    const [xCm, yCm] = [checkNumber("emptyTray: xCm", given.xCm), checkNumber("emptyTray: yCm", given.yCm)];
    const { body, world } = this.io;
    const load = world.pieces.all.filter(({ solid, base, heldBy }) =>
      solid.owner === body && !base && heldBy === null
    );
    const widthsCm = load.map(({ data: { sizeCm } }) => Math.max(sizeCm[0], sizeCm[1]));
    let edgeCm = xCm - widthsCm.reduce((sum, widthCm) => sum + widthCm, 0) / 2;
    for (const [index, piece] of load.entries()) {
      const offset = mountPose(outlineOf(this.setup.config), edgeCm + widthsCm[index] / 2, yCm);
      edgeCm += widthsCm[index];
      world.pieces.drop(piece, body.pose.compose(offset), piece.bottomM, body.layer);
      const restsOn = world.stateOf(piece).restsOn ?? "the floor";
      this.io.onNote?.(`The simulated tray tips out ${piece.data.name}, which rests on ${restsOn}`);
    }
  }

  random(): number {
    return this.#stream.uniform();
  }

  sensor(sensor: DigitalSensor | AnalogSensor, read: () => boolean | number | undefined): void {
    const isDigital = sensor instanceof DigitalSensor;
    if (!isDigital) {
      checkInstance("sensor: the first argument", sensor, AnalogSensor, "a digital or analog sensor");
    }
    checkFunction("sensor: the second argument", read);
    const [{ port, label }, site] = [sensor, captureCallSite()];
    this.#sensors.push((inputs) => {
      const value = read();
      if (value === undefined) return;
      if (isDigital ? typeof value !== "boolean" : !Number.isFinite(value)) {
        throw wrongValue(label, value, isDigital, site);
      }
      if (isDigital) inputs.digitalBits = inputs.digitalBits & ~(1 << port) | Number(value) << port;
      else inputs.analog[port] = Math.round(clamp(value as number, 0, MOST_READING));
    });
  }

  every(seconds: number, action: () => void): void {
    const everyTicks = Math.max(
      1,
      Math.round(checkNumber("every: the seconds", seconds, { min: 0 }) / TICK_S),
    );
    checkFunction("every: the second argument", action);
    let ticks = 0;
    this.#actions.push(() => ticks++ % everyTicks === 0 && action());
  }

  service<Heard extends object, Told extends object>(
    channel: ServiceChannel<Heard, Told>,
  ): ServiceModel<Heard, Told> {
    const service =
      checkInstance("service: the argument", channel, ServiceChannel, "what serviceChannel() gives").name;
    const listeners = this.#listeners.get(service) ?? this.#listeners.set(service, []).get(service)!;
    const allowance = new MessageAllowance();
    return {
      send: (message, options) => {
        const { afterS = 0 } = checkOptions("send", options, ["afterS"]);
        const dueS = this.timeS + checkNumber("send: afterS", afterS, { min: 0 }) - TICK_S / 2;
        const json = messageToJson(service, message);
        if (allowance.admits(json, this.timeS)) this.#outgoing.push({ service, json, dueS });
        else this.#warnOnce(floodWarning(`Messages from the model of ${service}`));
      },
      onMessage: (listener) => void listeners.push(checkFunction("onMessage: the argument", listener)),
    };
  }

  /** Whether a model stands in for the service. */
  hasService(name: string): boolean {
    return this.#listeners.has(name);
  }

  /** After the built-in sensors, in every tick. */
  read(inputs: Inputs): void {
    const timeS = this.timeS = inputs.timeS;
    if (!this.#earlierRad && this.matchS >= 0) {
      this.#earlierRad = this.io.motors.map(({ angleRad }, port) =>
        (this.setup.from?.motorRad?.[port] ?? angleRad) - angleRad
      );
    }
    if (this.#told.length > 0) {
      for (const { service, json } of this.#told.splice(0)) {
        for (const listener of this.#listeners.get(service) ?? []) listener(JSON.parse(json) as never);
      }
    }
    for (const action of this.#actions) action();
    for (const sensor of this.#sensors) sensor(inputs);
    if (this.#outgoing.length === 0) return;
    for (const { service, json, dueS } of this.#outgoing) {
      if (dueS <= timeS) inputs.messages.push({ service, json });
    }
    this.#outgoing = this.#outgoing.filter(({ dueS }) => dueS > timeS);
  }

  write({ messages }: Outputs): void {
    if (messages.length > 0) this.#told.push(...messages);
  }

  #warnOnce(message: string): void {
    if (!this.#warnings.has(message)) this.setup.warn(message);
    this.#warnings.add(message);
  }
}

function wrongValue(sensor: string, value: unknown, isDigital: boolean, site: CallSite): MissionError {
  const wanted = isDigital ? "true or false" : `a number from 0 to ${MOST_READING}`;
  return new MissionError(`The model of ${sensor} must give ${wanted}, but gave ${show(value)}`, { site });
}
