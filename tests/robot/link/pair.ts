// A laptop and a robot in one process, joined by pipes that can break at any byte.
import { cpSync } from "node:fs";
import { serveLaptop } from "../../../robot/link/agent/agent.ts";
import { ByteReader } from "../../../host/base/byte_reader.ts";
import { Session } from "../../../robot/link/session.ts";
import { syncProject } from "../../../robot/link/sync/sync.ts";
import { tempDir } from "../../support/files.ts";

export const CALIBRATION = "racoon.calibration.yml";
export const MOTORS = "config/motors.yml";
export const motorsText = ({ left = "1.8e-05", right = "1.8e-05", port = 0 } = {}) =>
  `# The drive\nleft:\n  port: ${port}\n  ticks_to_rad: ${left} # measured\nright:\n  port: 3\n  ticks_to_rad: ${right}\n`;
export const calibrationText = (white, black = 3000) =>
  `root:\n  ir-calibration:\n    default_port0:\n      white_tresh: ${white}\n      black_tresh: ${black}\n`;

/** Gives `use` a session, and waits for the agent's end. `wire` counts bytes, and may cut or meddle. */
export async function withSession(use, wire = {}) {
  wire.bytes = 0;
  const controllers = [];
  let timer;
  const cut = () => controllers.forEach((controller) => controller.terminate());
  const [up, down] = [0, 1].map(() =>
    new TransformStream({
      start: (controller) => void controllers.push(controller),
      transform(bytes, controller) {
        wire.onText?.(new TextDecoder().decode(bytes));
        const garbledAt = (wire.garble?.atByte ?? -1) - wire.bytes;
        if (garbledAt >= 0 && garbledAt < bytes.length) {
          bytes[garbledAt] ^= wire.garble.bits;
          // Either end may now wait for ever, until its limit on silence.
          timer = setTimeout(cut, 100);
        }
        const allowed = bytes.subarray(0, (wire.cutAtBytes ?? Infinity) - wire.bytes);
        wire.bytes += allowed.length;
        controller.enqueue(allowed);
        if (allowed.length < bytes.length) cut();
      },
    })
  );
  const agent = serveLaptop(up.readable, down.writable);
  const carrier = { input: up.writable, output: new ByteReader(down.readable), complaints: "", kill() {} };
  const session = new Session({ address: "robot", user: "pi", sshPort: null }, carrier);
  session.hello = { machineId: "another" };
  try {
    return await use(session);
  } finally {
    clearTimeout(timer);
    session.close();
    await agent;
  }
}

/** Every file below a folder, apart from Denkit's own. */
export function filesOf(folder, prefix = "") {
  return Object.fromEntries(
    [...Deno.readDirSync(folder)].filter(({ name }) => name !== ".raccoon").flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      if (entry.isDirectory) return Object.entries(filesOf(path, `${prefix}${entry.name}/`));
      return [[prefix + entry.name, entry.isSymlink ? "a link" : Deno.readTextFileSync(path)]];
    }),
  );
}

export function pair(files = {}) {
  const disk = tempDir();
  const folder = (name) => {
    const inside = (use) => (path, ...rest) => use(`${name}/${path}`, ...rest);
    Deno.mkdirSync(disk.file(name), { recursive: true });
    return {
      path: disk.file(name),
      file: inside(disk.file),
      read: inside(disk.read),
      has: inside(disk.has),
      write: inside(disk.write),
      remove: (path) => Deno.removeSync(disk.file(`${name}/${path}`), { recursive: true }),
      files: () => filesOf(disk.file(name)),
    };
  };
  const robot = folder("robot");
  const laptopAt = (name) => {
    const laptop = folder(name);
    const project = { root: laptop.path, name: "Bot", uuid: "u-1", connection: { remotePath: robot.path } };
    const sync = async (options = {}, wire = {}) =>
      (await withSession((session) => syncProject(session, project, { direction: "push", ...options }), wire))
        .plan;
    return { ...laptop, project, sync };
  };
  const laptop = laptopAt("laptop");
  const all = {
    "raccoon.project.yml": "name: Bot\nuuid: u-1\n",
    [MOTORS]: motorsText(),
    "src/a.ts": "a",
    ...files,
  };
  for (const [path, text] of Object.entries(all)) laptop.write(path, text);
  return {
    disk,
    laptop,
    robot,
    /** A teammate's fresh clone of the laptop's files as they are now. */
    clone(name = "clone") {
      cpSync(laptop.path, disk.file(name), {
        recursive: true,
        filter: (path) => !/\.raccoon$|racoon\./.test(path),
      });
      return laptopAt(name);
    },
    [Symbol.dispose]: () => disk[Symbol.dispose](),
  };
}

export const pathsOf = (changes) => changes.map(({ path }) => path);
