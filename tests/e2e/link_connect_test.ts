import assert from "node:assert/strict";
import { dirname } from "node:path";
import { shellQuote } from "../../host/base/programs.ts";
import { DENKIT_VERSION } from "../../host/base/version.ts";
import { splitWords } from "../../robot/link/ssh.ts";
import { encodeFooter, lastFooterOf } from "../../host/release/footer.ts";
import { ROBOT_TARGET } from "../../host/install/robot_target.ts";
import { appendRobotFile } from "../../host/release/robot_file.ts";
import { denkit } from "../support/cli.ts";
import { offlineBuild } from "../support/executable.ts";
import { linkedRobot, makeKey, USER } from "../support/sshd.ts";
import { concurrently, until } from "../support/standin/robot.ts";

const sameFile = (a, b) => new Deno.Command("cmp", { args: [a, b] }).outputSync().success;

async function fails(robot, args, pattern, options = undefined) {
  const { code, stderr } = await robot.start(args, options).ended;
  assert.match(stderr, pattern);
  assert.equal(code, 1);
  assert.doesNotMatch(stderr, /unexpectedly/);
  return stderr;
}

/** A small file that behaves as the executable does. */
function wrapperOf({ sshd, command }, name = "wrapper", body = `exec ${shellQuote(command)} "$@"`) {
  sshd.dir.write(name, `#!/bin/sh\n${body}\n`);
  Deno.chmodSync(sshd.dir.file(name), 0o755);
  return sshd.dir.file(name);
}

const CASES = {
  async "connect installs this same file once, and saves the robot until disconnect"() {
    await using robot = await linkedRobot({ isConnected: false });
    const { project, sshd, wifi } = robot;
    await fails(robot, ["run"], /No robot is connected[^]*--sim/);
    project.write("config/connection.yml", "# Ours\npi_address: # the Wombat\npi_port: 8421\n");
    wifi.refusals = 2;
    assert.match((await robot.succeeds(...robot.connectArgs)).stdout, /^Connected to/);
    assert.ok(sameFile(sshd.denkitOnRobot, robot.command));
    assert.equal(
      project.read("config/connection.yml"),
      `# Ours\npi_address: 127.0.0.1 # the Wombat\npi_port: 8421\npi_user: ${USER}\nssh_port: ${sshd.port}\n`,
    );
    wifi.bytes = 0;
    const outside = await robot.start(["connect"], { cwd: sshd.dir.path }).ended;
    assert.ok(outside.code === 0 && wifi.bytes < 100_000, outside.stderr);

    await robot.succeeds("sync");
    assert.ok(sshd.dir.has("robot/programs/6f1d0c52-8a47-4e0b-9b3e-5c2d7a90e414/config/robot.yml"));
    assert.match((await robot.succeeds("status")).stdout, /Run: +none\n.*\nFiles: +in sync/);
    await robot.succeeds("disconnect");
    assert.match((await robot.succeeds("status")).stdout, /Robot: +none/);
  },

  async "a --binary that is cut off, does not run or is another version leaves the installed one"() {
    await using robot = await linkedRobot({ isConnected: false });
    const { project, sshd, wifi, connectArgs } = robot;
    project.write(
      "raccoon.project.yml",
      project.read("raccoon.project.yml").replace(/^connection:.*\n/m, "").trimEnd(),
    );
    Deno.removeSync(project.file("config/connection.yml"));
    const good = wrapperOf(robot);
    await robot.succeeds(...connectArgs, "--binary", good);
    assert.match(project.read("config/connection.yml"), /^pi_address: 127.0.0.1\n/);

    await fails(robot, ["connect", "--binary", wrapperOf(robot, "broken", "exit 1")], /does not run there/);
    await fails(robot, ["connect", "--binary", wrapperOf(robot, "old", "echo denkit 0.0.1")], /denkit 0.0.1/);
    wifi.cutAtBytes = wifi.bytes + 500_000;
    await fails(robot, ["connect"], /was not installed/);
    await sshd.untilRobotIsIdle();
    assert.ok(sameFile(sshd.denkitOnRobot, good));
    const installed = Array.from(Deno.readDirSync(dirname(sshd.denkitOnRobot)), ({ name }) => name);
    assert.deepEqual(installed.sort(), ["denkit", "raccoon"]);
  },

  async "another platform needs --binary, and a 32-bit system is explained"() {
    await using robot = await linkedRobot({ isConnected: false });
    const other = Deno.build.arch === "aarch64" ? "x86_64" : "aarch64";
    robot.sshd.dir.write("robot/.bashrc", 'PATH="$HOME/../fakes:$PATH"\n');
    const isCarried = other === "aarch64" && lastFooterOf(robot.command)?.robotBytes;
    const systems = [["armv7l", 32, /32-bit[^]*flash/], ["aarch64", 32, /32-bit/], [
      other,
      64,
      isCarried ? /does not run there/ : /-linux-gnu[^]*--binary/,
    ]];
    for (const [machine, bits, pattern] of systems) {
      wrapperOf(robot, "fakes/uname", `echo Linux ${machine}`);
      wrapperOf(robot, "fakes/getconf", `echo ${bits}`);
      await fails(robot, robot.connectArgs, pattern);
    }
    assert.doesNotMatch(robot.project.read("config/connection.yml"), /127/);
  },

  async "the laptop's file carries the robot's, also after it has installed itself"() {
    if (Deno.build.target !== "x86_64-unknown-linux-gnu") return;
    await using robot = await linkedRobot({ isConnected: false });
    const { dir, denkitOnRobot } = robot.sshd;
    dir.write("robot/.bashrc", 'PATH="$HOME/../fakes:$PATH"\n');
    wrapperOf(robot, "fakes/uname", "echo Linux aarch64");
    const footer = encodeFooter({ kind: "denkit", format: 1, version: DENKIT_VERSION, target: ROBOT_TARGET });
    const forRobot = wrapperOf(robot, "for-robot", `exec ${shellQuote(robot.command)} "$@"`);
    Deno.writeFileSync(forRobot, footer, { append: true });
    Deno.copyFileSync(await offlineBuild(Deno.build.target), dir.file("download"));
    appendRobotFile(dir.file("download"), forRobot);
    const run = (file, ...args) => denkit(args, { command: [file], cwd: robot.project.path, env: robot.env });
    await run(dir.file("download"), "install", "--no-modify-path", "--dir", dir.file("bin"));
    Deno.removeSync(dir.file("download"));
    const { code, stderr } = await run(dir.file("bin/raccoon"), ...robot.connectArgs);
    assert.equal(code, 0, stderr);
    assert.ok(sameFile(denkitOnRobot, forRobot));
  },

  async "an unknown host key must be accepted, and a changed one is refused even then"() {
    await using robot = await linkedRobot({ sshd: { knowsHostKey: false } });
    const { dir, port } = robot.sshd;
    await fails(robot, ["connect", "--yes"], /not known yet[^]*--accept-host-key/);
    await fails(robot, ["sync"], /not known yet/);
    await robot.succeeds("connect", "--accept-host-key", "--binary", wrapperOf(robot));
    dir.write("laptop/known_hosts", `[127.0.0.1]:${port} ${makeKey(dir.file("another"))}`);
    await fails(robot, ["connect", "--accept-host-key"], /has changed[^]*ssh-keygen/);
  },

  async "in a terminal, the wizard connects: ssh asks about the host and for the secret once, and then a key logs in"() {
    await using robot = await linkedRobot({ sshd: { knowsHostKey: false, passphrase: "botball" } });
    const { dir } = robot.sshd;
    const tmux = (...args) => {
      const options = { args: ["-u", "-f", "/dev/null", "-S", dir.file("tmux"), ...args], env: robot.env };
      return new TextDecoder().decode(
        new Deno.Command("tmux", { ...options, cwd: robot.project.path }).outputSync().stdout,
      );
    };
    const answers = "--name B --address 127.0.0.1 --drive differential --motor-ports 0,3 --inverted right " +
      "--button-port 10 --wheel-diameter-mm 70 --track-cm 16 --filter-alpha 0.8 --ticks-per-turn 1500";
    const script = `${shellQuote(robot.command)} raccoon wizard ${answers}; echo "exit $?"; read _`;
    tmux("new-session", "-d", "-x", "150", "-y", "200", "sh", "-c", script);
    try {
      const dialogue = [["Save these", ""], ["Connect to 127", ""], ["User to log", ""], [
        "fingerprint",
        "yes",
      ]];
      for (
        const [text, typed] of [...dialogue, ["Set up key login", ""], ["passphrase", "botball"], ["exit 0"]]
      ) {
        await until(
          () => tmux("capture-pane", "-p").includes(text),
          () => `${text} in ${tmux("capture-pane", "-p")}`,
        );
        if (typed !== undefined) tmux("send-keys", typed, "Enter");
      }
    } finally {
      tmux("kill-server");
    }
    assert.match((await robot.succeeds("status")).stdout, new RegExp(`Denkit: +${DENKIT_VERSION}`));
    assert.equal(dir.read("robot/.ssh/authorized_keys").match(/^ssh-ed25519/gm).length, 2);
  },

  async "a robot that is silent, or whose port is closed, gives a clear message"() {
    await using robot = await linkedRobot();
    robot.wifi.isSilent = true;
    const closed = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    const { port } = closed.addr;
    closed.close();
    const [logs] = await Promise.all([
      robot.succeeds("logs"),
      fails(robot, ["run"], /Cannot reach the robot[^]*timed out[^]*Wi-Fi/),
      fails(robot, ["connect", "127.0.0.1", "--ssh-port", `${port}`], /Cannot reach the robot[^]*refused/),
      fails(robot, ["status"], /DENKIT_SSH was not found/, { env: { DENKIT_SSH: "/no/such/ssh" } }),
    ]);
    assert.match(logs.stderr, /only the runs on this computer/);
  },

  async "addresses, users, folders and arguments stay data"() {
    await using robot = await linkedRobot();
    const { dir } = robot.sshd;
    const env = {
      DENKIT_SSH: shellQuote(wrapperOf(robot, "recording ssh", `printf '%s\\n' "$@" >words; exit 255`)),
    };
    for (const address of ["-oProxyCommand=touch x", "a b", "a'b", "$(touch x)"]) {
      await fails(robot, ["connect", "--", address], /not an IP address or a host name/, { env });
    }
    assert.ok(!robot.project.has("words"));
    const user = `-o it's "$(touch x)"`;
    await fails(robot, ["connect", "127.0.0.1", `--user=${user}`], /Cannot log in/, { env });
    assert.ok(robot.project.read("words").includes(`\n-l\n${user}\n--\n127.0.0.1\n`));

    await robot.succeeds("sync");
    const { stdout, code } = await robot.raccoon("shell", "--", "sh", "-c", 'pwd; echo "$0"; exit 7', user);
    assert.ok(stdout.includes(`${robot.onRobot.path}\n${user}\n`), stdout);
    assert.equal(code, 7);
    assert.ok(!robot.project.has("x") && !dir.has("robot/x"));
    assert.deepEqual(splitWords(`"C:\\Program Files\\ssh.exe" -o 'A b' -F"c d"`), [
      "C:\\Program Files\\ssh.exe",
      "-o",
      "A b",
      "-Fc d",
    ]);
  },
};

Deno.test("connecting over a real OpenSSH server", (test) => concurrently(test, CASES, 4));
