import assert from "node:assert/strict";
import { trySignal } from "../../host/base/signals.ts";
import { sleep } from "../../host/base/time.ts";
import { bareComputer, builtExecutable } from "./executable.ts";

/** An author and a user on one computer, with a feed in a folder that a server on loopback serves too. */
export async function updatingShop({ isOnWeb = false, hasFeed = true } = {}) {
  const stack = new AsyncDisposableStack();
  const computer = stack.use(bareComputer());
  const env = { DENKIT_BROWSER: "none", TMPDIR: computer.file("work") };
  const [feed, folder, cwd] = ["work/the feed", "home/Apps/Shop", "work/project"].map((path) =>
    computer.file(path)
  );
  const web = { answer: (name) => Deno.readFile(`${feed}/${name}`).then((bytes) => new Response(bytes)) };
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) =>
      Promise.try(web.answer, decodeURIComponent(request.url.split("/").at(-1))).catch(() =>
        new Response(null, { status: 404 })
      ),
  );
  stack.defer(() => void server.shutdown());
  const Screens = { Home: { tabbed: true }, Kiosk: {}, Scale: {} };
  const release_info = { update_url: isOnWeb ? `http://127.0.0.1:${server.addr.port}/shop` : feed };
  const Shop = {
    Screens,
    defaults: { default_screen: "Home" },
    metadata: { version: "1.0.0" },
    release_info: hasFeed ? release_info : {},
  };
  const write = (name, text) => computer.write(`work/project/${name}`, text);
  write(".VIS/project.json", JSON.stringify({ Shop }));
  for (const name of Object.keys(Screens)) {
    write(
      `${name}.tsx`,
      `import { host } from "vis";
export const hasUnsaved = () => globalThis.isEdited;
export const setup = () => <h1>${name} {host.project.version}</h1>;`,
    );
  }
  const denkit = await builtExecutable();
  const program = `${folder}/Shop`;
  const run = (...args) => computer.run(program, args, { env });
  const release = (...args) => computer.succeed(denkit, ["vis", "release", ...args], { cwd, env });
  await release();
  await computer.succeed(`${cwd}/dist/Shop_Installer`, ["--quiet", "Shop", "Kiosk", "--path", folder], {
    env,
  });
  stack.defer(() => run("--vis-stop", "--force").catch(() => {}));
  return {
    ...{ computer, env, feed, folder, program, web, write, run, release, denkit },
    publish: (...args) => release("-t", "Patch", "--publish", feed, ...args),
    version: async () => (await run("--version")).stdout.trim().replace("Shop ", ""),
    async verify() {
      const { code, stdout, stderr } = await run("--vis-uninstall", "--verify");
      assert.equal(code, 0, stdout + stderr);
    },
    /** Starts the app. `nextUrl` gives the address of each version that it goes through. */
    start() {
      const child = computer.start(program, [], { env, stderr: "null" });
      const output = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
      return { child, nextUrl: async () => (await output.read()).value.trim() };
    },
    [Symbol.asyncDispose]: () => stack.disposeAsync(),
  };
}

/** Kills `--vis-update` with all that it started after some time, and gives the version that is left. */
export async function cutUpdate(shop, afterMs) {
  const child = shop.computer.start(shop.program, ["--vis-update"], { env: shop.env, detached: true });
  await sleep(afterMs);
  trySignal(-child.pid, "SIGKILL");
  await child.output();
  const version = await shop.version();
  await shop.verify();
  return version;
}
