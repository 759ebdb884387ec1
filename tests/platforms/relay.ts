import { join } from "node:path";
import { ByteReader } from "../../host/base/byte_reader.ts";
import { compileForWindows } from "../../tools/build/windows_file.ts";

/** Builds relay.c as `program`. Each start of it runs the Linux command that `commandFor(args)` gives. */
export async function startRelay(program, commandFor, env = {}) {
  await compileForWindows(
    ["-municode", join(import.meta.dirname, "relay.c"), "-lws2_32", "-o", program],
    ".",
  );
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const children = [];

  async function serve(connection) {
    connection.setNoDelay(true);
    const input = new ByteReader(connection.readable);
    const number = async () => new Uint32Array((await input.bytes(4))?.buffer ?? 1)[0];
    const words = [];
    for (let count = await number(); count > 0; count--) {
      words.push(new TextDecoder("utf-16le").decode(await input.bytes(await number())));
    }
    const [command, ...args] = commandFor(words.slice(1));
    const child = new Deno.Command(command, { args, env, stdin: "piped", stdout: "piped", stderr: "piped" })
      .spawn();
    children.push(child);
    const pull = async (stream) => {
      const length = await number();
      if (length) stream.enqueue(await input.bytes(length));
      else stream.close();
    };
    new ReadableStream({ pull }).pipeTo(child.stdin).catch(() => {});
    const writer = connection.writable.getWriter();
    const send = (file, length, bytes = []) =>
      writer.write(Uint8Array.from([...new Uint8Array(Uint32Array.of(file, length).buffer), ...bytes])).catch(
        () => {},
      );
    await Promise.all([child.stdout, child.stderr].map(async (stream, index) => {
      for await (const bytes of stream) await send(index + 1, bytes.length, bytes);
    }));
    await send(0, (await child.status).code);
  }
  const accepting = (async () => {
    for await (const connection of listener) serve(connection);
  })();

  return {
    env: { RELAY_PORT: String(listener.addr.port) },
    children,
    async [Symbol.asyncDispose]() {
      listener.close();
      await accepting;
      for (const child of children) {
        await Promise.try(() => child.kill()).catch(() => {}).then(() => child.status);
      }
    },
  };
}
