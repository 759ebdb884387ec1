// An app in real windows under a window manager, with no test driver attached to its browser. A driver changes
// how windows take the focus and how they close. Keys and clicks come from the X server.
import { captureProgram } from "../../host/base/programs.ts";
import { startDisplay, waitFor } from "./browser.ts";
import { visProject } from "./vis_app.ts";

/** The app's start-up script calls the test's server, and answers its questions about the page. */
const reporter = (port) =>
  `import * as vis from "vis";
globalThis.vis = vis;
const socket = new WebSocket("ws://127.0.0.1:${port}");
socket.onmessage = async ({ data }) => {
  const [id, code] = JSON.parse(data);
  const outcome = await Promise.try(() => (0, eval)(code)).then((value) => ({ value }), (error) => ({ error: String(error) }));
  socket.send(JSON.stringify([id, outcome]));
};
`;

export async function startDesktop({ width = 1280, height = 800, ...options }) {
  const stack = new AsyncDisposableStack();
  const display = stack.use(await startDisplay({ width, height }));
  const run = async (...words) => (await captureProgram(words.map(String), { env: display.env })).stdout;
  const manager = new Deno.Command("openbox", { env: display.env, stdout: "null", stderr: "null" }).spawn();
  stack.defer(() => (manager.kill("SIGKILL"), manager.status));
  await waitFor(async () => (await run("wmctrl", "-m")).includes("Openbox"));

  let socket;
  const answers = new Map();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const upgrade = Deno.upgradeWebSocket(request);
    socket = upgrade.socket;
    socket.onmessage = ({ data }) => answers.set(...JSON.parse(data));
    return upgrade.response;
  });
  stack.use(server);
  const files = { ...options.files, ".VIS/Host.ts": reporter(server.addr.port) };
  const env = { ...display.env, DENKIT_BROWSER: "chromium", ...options.env };
  const project = stack.use(visProject({ ...options, files, env }));

  /** The value of a function or an expression in the app's page. */
  async function read(code, ...args) {
    const id = crypto.randomUUID();
    await waitFor(() => socket?.readyState === WebSocket.OPEN);
    socket.send(
      JSON.stringify([id, typeof code === "string" ? code : `(${code})(...${JSON.stringify(args)})`]),
    );
    const { value, error } = await waitFor(() => answers.get(id), `the page to answer ${code}`);
    if (error) throw new Error(error);
    return value;
  }

  const windows = async () =>
    (await run("wmctrl", "-lx")).split("\n").filter(Boolean).map((line) => {
      const [, id, wmClass, title] = /^(\S+)\s+\S+\s+(.*?)\s{2,}\S+ (.*)$/.exec(line);
      return { id: Number(id), wmClass, title };
    });
  // The browser retitles a window a moment late, so after a tab has moved, two may have its title.
  const windowTitled = (text) =>
    waitFor(async () => {
      const titled = (await windows()).filter(({ title }) => title.includes(text));
      return titled.length === 1 && titled[0];
    }, `one window "${text}"`);
  const frontTitle = () => display.xdotool("getactivewindow", "getwindowname");

  return {
    project,
    run,
    read,
    windows,
    windowTitled,
    frontTitle,
    until: (code, ...args) => waitFor(() => read(code, ...args), String(code)),
    press: (...keys) => display.xdotool("key", ...keys),
    type: (text) => display.xdotool("type", "--", text),
    async raise(title) {
      await run("wmctrl", "-ia", (await windowTitled(title)).id);
      await waitFor(async () => (await frontTitle()).includes(title));
    },
    pressCloseButton: async (title) => run("wmctrl", "-ic", (await windowTitled(title)).id),
    [Symbol.asyncDispose]: () => stack.disposeAsync(),
  };
}
