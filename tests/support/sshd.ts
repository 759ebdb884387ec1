// A real OpenSSH server on loopback, with its own keys, configuration and home folder.
import assert from "node:assert/strict";
import { userInfo } from "node:os";
import { join } from "node:path";
import { trySignal } from "../../host/base/signals.ts";
import { builtExecutable, SHARED_CACHE } from "./executable.ts";
import { tempDir } from "./files.ts";
import { processesWith } from "./processes.ts";
import { standinRobot, until } from "./standin/robot.ts";

export const USER = userInfo().username;
const LOOPBACK = "127.0.0.1";

export function makeKey(path, passphrase = "") {
  const args = ["-q", "-t", "ed25519", "-N", passphrase, "-a", "1", "-f", path];
  assert.ok(new Deno.Command("ssh-keygen", { args }).outputSync().success);
  return Deno.readTextFileSync(`${path}.pub`);
}

/**
 * The server is started for each connection, as inetd would, and `wifi` stands between it and the client:
 * it counts the bytes, and can cut a connection or fall silent.
 */
function startSshd({ env = {}, knowsHostKey = true, passphrase = "" } = {}) {
  // Run as root, sshd insists on this empty folder, which is otherwise made when the system's own server starts.
  if (Deno.uid() === 0) Deno.mkdirSync("/run/sshd", { recursive: true });
  const dir = tempDir({
    "robot/.bashrc": "printf 'Welcome, without a line end'\n",
    "laptop/known_hosts": "",
  });
  const hostKey = makeKey(dir.file("host_key"));
  dir.write("robot/.ssh/authorized_keys", makeKey(dir.file("laptop/key"), passphrase));
  const variables = { HOME: dir.file("robot"), XDG_CACHE_HOME: SHARED_CACHE, DENKIT_BROWSER: "none", ...env };
  dir.write(
    "sshd_config",
    [
      `HostKey "${dir.file("host_key")}"`,
      `AuthorizedKeysFile "${dir.file("robot/.ssh/authorized_keys")}"`,
      `SetEnv ${Object.entries(variables).map(([name, value]) => `"${name}=${value}"`).join(" ")}`,
      "StrictModes no\nUsePAM no\nPermitUserRC no\nPasswordAuthentication no\nKbdInteractiveAuthentication no\n",
    ].join("\n"),
  );
  dir.write(
    "laptop/ssh_config",
    [
      `IdentityFile "${dir.file("laptop/key")}"`,
      `UserKnownHostsFile "${dir.file("laptop/known_hosts")}"`,
      "GlobalKnownHostsFile /dev/null\nIdentityAgent none\n",
    ].join("\n"),
  );

  const listener = Deno.listen({ hostname: LOOPBACK, port: 0 });
  const { port } = listener.addr;
  if (knowsHostKey) dir.write("laptop/known_hosts", `[${LOOPBACK}]:${port} ${hostKey}`);
  const open = new Map();
  const wifi = {
    connections: 0,
    bytes: 0,
    /** Connections end when `bytes` reaches this. */
    cutAtBytes: Infinity,
    isSilent: false,
    /** So many of the next connections are dropped at once. */
    refusals: 0,
    cut: () => [...open.keys()].forEach((cut) => cut()),
    /** Resolves when the server's processes for all connections have ended. */
    idle: () => Promise.all(open.values()),
  };

  function serve(connection) {
    wifi.connections++;
    if (wifi.refusals > 0 && wifi.refusals--) return connection.close();
    connection.setNoDelay(true);
    const args = ["-i", "-f", dir.file("sshd_config"), "-E", dir.file("sshd.log")];
    const server = new Deno.Command("/usr/sbin/sshd", {
      args,
      stdin: "piped",
      stdout: "piped",
      stderr: "null",
    }).spawn();
    const pipes = [[connection.readable, server.stdin], [server.stdout, connection.writable]]
      .map(([from, to]) => [from.getReader(), to.getWriter()]);
    const cut = () => pipes.forEach(([reader]) => reader.cancel().catch(() => {}));
    const passed = pipes.map(async ([reader, writer]) => {
      try {
        for (let read; !(read = await reader.read()).done;) {
          if (wifi.isSilent) continue;
          const allowed = read.value.subarray(0, Math.max(0, wifi.cutAtBytes - wifi.bytes));
          wifi.bytes += allowed.length;
          await writer.write(allowed);
          if (allowed.length < read.value.length) break;
        }
      } catch {
        // The other direction was cut.
      }
      cut();
      await writer.close().catch(() => {});
    });
    open.set(cut, Promise.all([...passed, server.status]).then(() => open.delete(cut)));
  }
  const accepting = (async () => {
    for await (const connection of listener) serve(connection);
  })();

  /** The processes on the robot's side, which are known by their home folder. */
  const robotPids = () => processesWith(`HOME=${dir.file("robot")}\0`, "environ");
  const untilRobotIsIdle = () =>
    until(() => robotPids().length === 0, () => `the processes ${robotPids()} to end`);

  return {
    dir,
    port,
    wifi,
    robotPids,
    untilRobotIsIdle,
    denkitOnRobot: dir.file("robot/.local/share/denkit/bin/denkit"),
    laptopEnv: {
      HOME: dir.file("laptop"),
      XDG_CACHE_HOME: SHARED_CACHE,
      XDG_CONFIG_HOME: dir.file("laptop/.config"),
      DENKIT_HOME: "",
      DENKIT_SSH: `ssh -F '${dir.file("laptop/ssh_config")}'`,
    },
    async [Symbol.asyncDispose]() {
      listener.close();
      await accepting;
      wifi.cut();
      await wifi.idle();
      for (const pid of robotPids()) trySignal(pid, "SIGTERM");
      await untilRobotIsIdle();
      dir[Symbol.dispose]();
    },
  };
}

/** A laptop with the project of `standinRobot`, whose board is behind an ssh server. */
export async function linkedRobot({ isConnected = true, sshd: sshdOptions = {}, ...options } = {}) {
  const command = await builtExecutable();
  const standin = await standinRobot({ ...options, command });
  const sshd = startSshd({ ...sshdOptions, env: { ...standin.board.env, ...sshdOptions.env } });
  Object.assign(standin.env, sshd.laptopEnv, { DENKIT_KIPR_LIB: "" });
  const folder = `robot/it's "$HOME" -here`;
  const saved = isConnected
    ? `pi_address: ${LOOPBACK}\npi_user: ${USER}\nssh_port: ${sshd.port}\n`
    : "pi_address:\n";
  standin.project.write(
    "config/connection.yml",
    `${saved}remote_path: ${JSON.stringify(sshd.dir.file(folder))}\n`,
  );
  if (isConnected) {
    Deno.mkdirSync(join(sshd.denkitOnRobot, ".."), { recursive: true });
    Deno.symlinkSync(command, sshd.denkitOnRobot);
  }
  const inFolder = (use) => (name, ...rest) => use(`${folder}/${name}`, ...rest);
  const { file, read, has, write } = sshd.dir;
  return {
    ...standin,
    sshd,
    wifi: sshd.wifi,
    /** The project's folder on the robot. */
    onRobot: {
      path: file(folder),
      file: inFolder(file),
      read: inFolder(read),
      has: inFolder(has),
      write: inFolder(write),
    },
    connectArgs: ["connect", LOOPBACK, "-u", USER, "--ssh-port", `${sshd.port}`],
    startMatch: (...flags) => standin.start(["run", "--no-wait", "--json", ...flags]),
    async succeeds(...args) {
      const result = await standin.raccoon(...args);
      assert.equal(result.code, 0, `raccoon ${args.join(" ")}\n${result.stdout}${result.stderr}`);
      return result;
    },
    async [Symbol.asyncDispose]() {
      await sshd[Symbol.asyncDispose]();
      await standin[Symbol.asyncDispose]();
    },
  };
}
