// The computer that the suites in this folder run on: this one with DENKIT_BIN, or Wine with the Windows file.
import assert from "node:assert/strict";
import { join } from "node:path";
import { sleep } from "../../host/base/time.ts";
import { WINE, WINE_ENV } from "../../tools/wine.ts";
import { waitFor } from "../support/browser.ts";
import { bareComputer, builtExecutable, offlineBuild } from "../support/executable.ts";
import { REPO } from "../support/files.ts";

export const WINE_DISPLAY = Deno.env.get("WINE_DISPLAY");
export const IS_WINDOWS = Boolean(WINE_DISPLAY) || Deno.build.os === "windows";

export const exe = (name) => IS_WINDOWS ? `${name}.exe` : name;
/** A path as the program under test writes it. */
export const inside = (path) => WINE_DISPLAY ? `Z:${path.replaceAll("/", "\\")}` : path;

export async function platformComputer({ env: moreEnv = {} } = {}) {
  const denkit = WINE_DISPLAY && !Deno.env.get("DENKIT_BIN")
    ? await offlineBuild("x86_64-pc-windows-msvc")
    : await builtExecutable();
  const bare = bareComputer();
  const env = { DENKIT_BROWSER: "none", DENKIT_HOME: inside(bare.home), ...moreEnv };
  if (WINE_DISPLAY) {
    Object.assign(env, WINE_ENV, { DISPLAY: WINE_DISPLAY });
    // Unpacking takes seconds, so the tests share it unless one says otherwise.
    Deno.mkdirSync(join(REPO, ".cache", "test-windows-cache"), { recursive: true });
    Deno.symlinkSync(join(REPO, ".cache", "test-windows-cache"), bare.file("home/cache"));
  }
  const started = [];

  /** `output` grows as it prints, and `ended` gives its status. */
  function start(program, args, options = {}) {
    const [command, ...leading] = WINE_DISPLAY ? [WINE, program] : [program];
    const child = bare.start(command, [...leading, ...args], { ...options, env: { ...env, ...options.env } });
    const running = { child, stdout: "", stderr: "" };
    const collect = async (name) => {
      for await (const text of child[name].pipeThrough(new TextDecoderStream())) running[name] += text;
    };
    const collected = Promise.all([collect("stdout"), collect("stderr")]);
    running.ended = child.status.then(async ({ code }) => {
      // Wine hands its Linux pipes to every later process, also to a host in the background.
      await Promise.race([collected, ...WINE_DISPLAY ? [sleep(500)] : []]);
      return { code, stdout: running.stdout, stderr: running.stderr };
    });
    running.address = async () => {
      const find = () => /http:\/\/127\.0\.0\.1:\S+/.exec(running.stdout + running.stderr)?.[0];
      return await waitFor(find, "an address").catch(() => assert.fail(running.stdout + running.stderr));
    };
    started.push(running);
    return running;
  }

  async function succeed(program, args, options) {
    const { code, stdout, stderr } = await start(program, args, options).ended;
    assert.equal(code, 0, `${program} ${args.join(" ")}\n${stdout}${stderr}`);
    return stdout;
  }

  return {
    ...bare,
    denkit,
    env,
    start,
    succeed,
    run: (program, args, options) => start(program, args, options).ended,
    async [Symbol.asyncDispose]() {
      for (const { child } of started) {
        await Promise.try(() => child.kill("SIGKILL")).catch(() => {}).then(() => child.status);
      }
      await waitFor(
        () => Promise.try(bare[Symbol.dispose]).then(() => true, () => false),
        "its files to be free",
      );
    },
  };
}

/** Runs one of Windows' own programs, such as reg. */
export function system(computer, name, ...args) {
  return computer.run(
    WINE_DISPLAY ? name : join(Deno.env.get("SystemRoot"), "System32", `${name}.exe`),
    args,
  );
}

/** How many processes of that name run. */
export async function processCount(computer, name) {
  return (await system(computer, "tasklist", "/fo", "csv")).stdout.split(`"${name}"`).length - 1;
}

/** Runs TypeScript with the Windows Deno, for a look at what only Windows' API shows. */
export async function evaluateOnWindows(computer, source, program = undefined) {
  const { denoBinary, findTarget } = await import("../../tools/build/targets.ts");
  computer.write(
    "work/script.ts",
    source.replaceAll("REPO/", `file:///${inside(REPO).replaceAll("\\", "/")}/`),
  );
  program ??= await denoBinary(findTarget("x86_64-pc-windows-msvc"));
  return (await computer.succeed(program, ["run", "-A", "--no-config", "script.ts"])).trim();
}
