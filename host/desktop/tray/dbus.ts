// As much of a client of the session's D-Bus as a tray icon needs.
import { ByteReader } from "../../base/byte_reader.ts";
import { IN_BACKGROUND, within } from "../../base/time.ts";
import { decodeValues, encodeValues, type Variant } from "./dbus_codec.ts";

/** A signature, and a value for each of its types. */
export type Body = [signature: string, ...values: unknown[]];

export interface Address {
  destination?: string;
  path: string;
  interface: string;
  member: string;
}

export interface Incoming extends Address {
  values: unknown[];
}

interface Header extends Address {
  signature?: string;
  replySerial: number;
  sender: string;
}

const [CALL, RETURN, ERROR, SIGNAL] = [1, 2, 3, 4];
const NO_REPLY_EXPECTED = 1;
/** The fields of a header with their types, numbered from 1. */
const FIELDS = Object.entries({
  path: "o",
  interface: "s",
  member: "s",
  errorName: "s",
  replySerial: "u",
  destination: "s",
  sender: "s",
  signature: "g",
});
const HEADER = "yyyyuua(yv)";
const FIXED_HEADER_BYTES = 16;
const LITTLE_ENDIAN = "l".charCodeAt(0);
const ANSWER_LIMIT_MS = 3000;

export const BUS = {
  destination: "org.freedesktop.DBus",
  path: "/org/freedesktop/DBus",
  interface: "org.freedesktop.DBus",
};

export class SessionBus {
  /** Gives the answer, or undefined for a method that it does not have. */
  onCall: (call: Incoming) => Body | undefined = () => undefined;
  onSignal: (signal: Incoming) => void = () => {};
  readonly closed: Promise<void>;
  #writer: WritableStreamDefaultWriter<Uint8Array>;
  #waiting = new Map<number, (values?: unknown[]) => void>();
  #lastSerial = 0;

  /** Undefined where the session has no bus, or it does not answer. */
  static async connect(): Promise<SessionBus | undefined> {
    const path = busSocket();
    const connection = path && await Deno.connect({ transport: "unix", path }).catch(() => undefined);
    if (!connection) return undefined;
    const [reader, writer] = [new ByteReader(connection.readable), connection.writable.getWriter()];
    const say = (text: string) => writer.write(new TextEncoder().encode(text)).catch(() => {});
    say(`\0AUTH EXTERNAL ${new TextEncoder().encode(String(Deno.uid())).toHex()}\r\n`);
    if (!(await within(ANSWER_LIMIT_MS, reader.line(), IN_BACKGROUND))?.startsWith("OK")) {
      return void reader.cancel();
    }
    say("BEGIN\r\n");
    const bus = new SessionBus(reader, writer);
    return await bus.call({ ...BUS, member: "Hello" }) ? bus : void bus.close();
  }

  private constructor(private reader: ByteReader, writer: WritableStreamDefaultWriter<Uint8Array>) {
    this.#writer = writer;
    this.closed = this.#listen().catch(() => this.close());
  }

  /** The values of the answer, or undefined where the call failed. */
  async call(address: Address, body?: Body): Promise<unknown[] | undefined> {
    const serial = this.#send(CALL, address, body);
    const answer = new Promise<unknown[] | undefined>((resolve) => this.#waiting.set(serial, resolve));
    return await within(ANSWER_LIMIT_MS, answer, IN_BACKGROUND).finally(() => this.#waiting.delete(serial));
  }

  signal(address: Address, body?: Body): void {
    this.#send(SIGNAL, address, body);
  }

  close(): void {
    this.reader.cancel();
  }

  #send(kind: number, fields: object, [signature, ...values]: Body = [""]): number {
    const body = encodeValues(signature, values);
    const given: Record<string, unknown> = { ...fields, signature: signature || undefined };
    const list = FIELDS.flatMap(([name, type], at) =>
      given[name] === undefined ? [] : [[at + 1, [type, given[name]]]]
    );
    const header = encodeValues(HEADER, [LITTLE_ENDIAN, kind, 0, 1, body.length, ++this.#lastSerial, list]);
    const message = new Uint8Array(padded(header.length) + body.length);
    message.set(header);
    message.set(body, padded(header.length));
    this.#writer.write(message).catch(() => this.close());
    return this.#lastSerial;
  }

  async #listen(): Promise<void> {
    for (let start; (start = await this.reader.bytes(FIXED_HEADER_BYTES));) {
      const isLittle = start[0] === LITTLE_ENDIAN;
      const [, kind, flags, , bodyBytes, serial, fieldBytes] = decodeValues(
        "yyyyuuu",
        start,
        isLittle,
      ) as number[];
      const [rest, body] = [await this.reader.bytes(padded(fieldBytes)), await this.reader.bytes(bodyBytes)];
      if (!rest || !body) return;
      const list = decodeValues(HEADER, Uint8Array.from([...start, ...rest]), isLittle)[6] as [
        number,
        Variant,
      ][];
      const fields = Object.fromEntries(
        list.map(([code, [, value]]) => [FIELDS[code - 1]?.[0], value]),
      ) as unknown as Header;
      const incoming = { ...fields, values: decodeValues(fields.signature ?? "", body, isLittle) };
      if (kind === SIGNAL) this.onSignal(incoming);
      else if (kind !== CALL) {
        this.#waiting.get(fields.replySerial)?.(kind === RETURN ? incoming.values : undefined);
      } else {this.#answer(
          incoming,
          flags & NO_REPLY_EXPECTED ? undefined : { replySerial: serial, destination: fields.sender },
        );}
    }
  }

  #answer(call: Incoming, replyTo?: object): void {
    let answer;
    try {
      answer = this.onCall(call);
    } catch {
      // Its arguments were of other types. The caller hears that there is no such method.
    }
    if (!replyTo) return;
    if (answer) this.#send(RETURN, replyTo, answer);
    else {this.#send(ERROR, { ...replyTo, errorName: "org.freedesktop.DBus.Error.UnknownMethod" }, [
        "s",
        call.member,
      ]);}
  }
}

function padded(length: number): number {
  return length + (-length & 7);
}

function busSocket(): string | undefined {
  const [address, runtimeFolder] = ["DBUS_SESSION_BUS_ADDRESS", "XDG_RUNTIME_DIR"].map((name) =>
    Deno.env.get(name)
  );
  if (!address) return runtimeFolder && `${runtimeFolder}/bus`;
  const [, kind, name] = /(?:^|;)unix:(?:[^;]*,)?(path|abstract)=([^,;]+)/.exec(address) ?? [];
  return name && (kind === "abstract" ? "\0" : "") + decodeURIComponent(name);
}
