// The launcher of the self-extracting Windows file. The compiled file has none, so these need Wine.
import assert from "node:assert/strict";
import { stampWindowsProgram } from "../../host/release/windows_program.ts";
import { denoBinary, findTarget } from "../../tools/build/targets.ts";
import { WINE } from "../../tools/wine.ts";
import { BROWSER_TEST, waitFor } from "../support/browser.ts";
import { evaluateOnWindows, inside, platformComputer, processCount, WINE_DISPLAY } from "./computer.ts";

const UNDER_WINE = { ...BROWSER_TEST, ignore: !WINE_DISPLAY };

async function scriptRunner(computer, source) {
  await computer.succeed(computer.denkit, ["vis", "new", "--yes", "--name", "Shop", "--screen", "Home"]);
  computer.write("work/script.ts", source);
  return ["vis", "run", "script.ts"];
}

Deno.test("arguments, input and the exit status pass through unchanged", UNDER_WINE, async () => {
  await using computer = await platformComputer();
  const command = await scriptRunner(
    computer,
    `console.log(JSON.stringify([Deno.args, await new Response(Deno.stdin.readable).text()])); Deno.exit(42);`,
  );
  const words = ["a b", 'say "hi"', "", "ends with\\", "%PATH% & ^|", "Zoë 漢字"];
  const running = computer.start(computer.denkit, [...command, ...words], { stdin: "piped" });
  await ReadableStream.from([new TextEncoder().encode("typed")]).pipeTo(running.child.stdin);
  const { code, stdout, stderr } = await running.ended;
  assert.deepEqual([code, JSON.parse(stdout)], [42, [words, "typed"]], stderr);
});

Deno.test("in a console, Ctrl+C reaches Denkit, and the launcher waits for it", UNDER_WINE, async () => {
  await using computer = await platformComputer();
  const command = await scriptRunner(
    computer,
    `Deno.addSignalListener("SIGINT", () => setTimeout(() => Deno.exit(7), 500));
    console.log("terminal", Deno.stdout.isTerminal());
    await new Promise((resolve) => setTimeout(resolve, 60_000));`,
  );
  const socket = Deno.makeTempDirSync();
  const tmux = async (...args) => {
    const options = {
      args: ["-S", `${socket}/tmux`, ...args],
      env: computer.env,
      cwd: computer.file("work"),
    };
    return new TextDecoder().decode((await new Deno.Command("tmux", options).output()).stdout);
  };
  await tmux(
    "new-session",
    "-d",
    "sh",
    "-c",
    'trap : INT; "$@"; echo "status $?"; sleep 60',
    "sh",
    WINE,
    computer.denkit,
    ...command,
  );
  try {
    // Wine's console counts Deno's control codes as text, and so breaks the line anywhere.
    await waitFor(async () => (await tmux("capture-pane", "-p")).replace(/\s/g, "").includes("terminaltrue"));
    await tmux("send-keys", "C-c");
    assert.equal(await waitFor(async () => /status (\d+)/.exec(await tmux("capture-pane", "-p"))?.[1]), "7");
  } finally {
    await tmux("kill-server");
    Deno.removeSync(socket, { recursive: true });
  }
});

Deno.test("when the launcher is killed, all that it started ends", UNDER_WINE, async () => {
  await using computer = await platformComputer();
  const command = await scriptRunner(
    computer,
    `new Deno.Command(Deno.execPath(), { args: ["eval", "setTimeout(() => {}, 60_000)"], detached: true, stdout: "null", stderr: "null" }).spawn();
    console.log("started");
    await new Promise((resolve) => setTimeout(resolve, 60_000));`,
  );
  const running = computer.start(computer.denkit, command);
  await waitFor(() => running.stdout.includes("started"));
  assert.ok(await processCount(computer, "deno.exe") >= 2);
  running.child.kill("SIGKILL");
  await waitFor(async () => await processCount(computer, "deno.exe") === 0);
});

Deno.test(
  "starts at once share one unpacking, a damaged cache is mended, and a cut file says so",
  UNDER_WINE,
  async () => {
    await using computer = await platformComputer();
    const env = { DENKIT_HOME: inside(computer.file("home/ä new")) };
    const version = () => computer.succeed(computer.denkit, ["--version"], { env });
    computer.write("work/cut.exe", Deno.readFileSync(computer.denkit).subarray(0, 20e6));
    const cut = await computer.run(computer.file("work/cut.exe"), ["--version"], { env });
    assert.deepEqual([cut.code, /incomplete or damaged/.test(cut.stderr)], [1, true], cut.stderr);

    assert.equal(new Set(await Promise.all([version(), version(), version()])).size, 1);
    const [payload] = [...Deno.readDirSync(computer.file("home/ä new/cache"))].filter(({ name }) =>
      /^payload/.test(name)
    );
    computer.write(`home/ä new/cache/${payload.name}/code/main.mjs`, "");
    assert.match(await version(), /^denkit \d/);
  },
);

Deno.test("a program with no console joins a hidden one", UNDER_WINE, async () => {
  await using computer = await platformComputer();
  const deno = Deno.readFileSync(await denoBinary(findTarget("x86_64-pc-windows-msvc")));
  computer.write("tools/windowed.exe", stampWindowsProgram(deno, { title: "Shop", version: "1.0.0" }));
  const source = `import { joinHiddenConsole } from "REPO/host/windows/hidden_console.ts";
    const { GetConsoleCP } = Deno.dlopen("kernel32.dll", { GetConsoleCP: { parameters: [], result: "u32" } }).symbols;
    const hadOne = GetConsoleCP() !== 0;
    await joinHiddenConsole();
    console.log(hadOne, GetConsoleCP() !== 0);`;
  assert.equal(await evaluateOnWindows(computer, source, computer.file("tools/windowed.exe")), "false true");
});
