// `vis release`, from the built executable. The launch of a released app is in vis_bench.ts.
import { runTool } from "../../tools/files.ts";
import { builtExecutable } from "../support/executable.ts";
import { visProject } from "../support/vis_app.ts";
import { median, report } from "./report.ts";

const ROUNDS = 7;
const command = [await builtExecutable()];

/** A screen as `vis add screen … elements head-list` lays it out, with a server file and a shared module. */
function screenFiles(name) {
  const element = (part) =>
    `import { Tooltip } from "vis";
import { rows } from "../../modules/${name}/m_${part}.ts";
export function build() {
  return <table>{rows.value.map((row) => <tr><Tooltip text="${name} ${part}"><td>{row}</td></Tooltip></tr>)}</table>;
}`;
  const logic = `import { signal } from "@preact/signals";
import { user } from "../store.ts";
import { load } from "./data.server.ts";
export const rows = signal([]);
load(user.value).then((loaded) => rows.value = loaded);`;
  return [
    [
      `${name}.tsx`,
      `import "./Screens/styles.css";
import "./modules/${name}/m_head.ts";
import "./modules/${name}/m_list.ts";
import * as head from "./Screens/${name}/f_head.tsx";
import * as list from "./Screens/${name}/f_list.tsx";
export const setup = () => <main><head.build /><list.build /></main>;`,
    ],
    ...["head", "list"].flatMap((part) => [
      [`Screens/${name}/f_${part}.tsx`, element(part)],
      [`modules/${name}/m_${part}.ts`, logic],
    ]),
    [`modules/${name}/data.server.ts`, `export const load = async (user) => ["${name}", user];`],
  ];
}

function project(screenCount) {
  const names = Array.from({ length: screenCount }, (_, index) => `Screen${index}`);
  return visProject({
    screens: Object.fromEntries(names.map((name, index) => [name, { tabbed: index % 5 !== 4 }])),
    files: {
      ...Object.fromEntries(names.flatMap(screenFiles)),
      "Screens/styles.css": "main { display: grid; gap: 12px; padding: 16px; }",
      "modules/store.ts": 'import { signal } from "@preact/signals";\nexport const user = signal("");',
    },
    command,
  });
}

async function secondsFor(action) {
  const startMs = performance.now();
  await action();
  return (performance.now() - startMs) / 1000;
}

async function release(project) {
  const { code, stderr } = await project.vis("release");
  if (code !== 0) throw new Error(stderr);
}

await using small = project(20);
await using large = project(200);
const rounds = [];
// The first round unpacks the executable.
for (let round = 0; round <= ROUNDS; round++) {
  rounds.push([
    await secondsFor(() => release(small)),
    await secondsFor(() => release(large)),
    await secondsFor(() => runTool("cp", ["-r", small.file("dist"), small.file("copy")])),
  ]);
  Deno.removeSync(small.file("copy"), { recursive: true });
}
const [smallS, largeS, copyS] = [0, 1, 2].map((column) => median(rounds.slice(1).map((row) => row[column])));
report("Release of 20 screens", smallS, {
  unit: "s",
  atMost: 3,
  note: `(copying its outputs: ${copyS.toFixed(2)} s)`,
});
report("Release of 200 screens, over 20", largeS / smallS, {
  unit: "x",
  atMost: 2,
  note: `(${largeS.toFixed(2)} s)`,
});

await using demo = visProject({ screens: { None: {} }, command });
Deno.removeSync(demo.file(".VIS"), { recursive: true });
await demo.vis("new", "--template", "demo", "--yes");
await release(demo);
const extraBytes = Deno.statSync(demo.file("dist/Workshop_Installer")).size - Deno.statSync(command[0]).size;
report("The demo's installer, over the Denkit file", extraBytes / 1e6, { unit: "MB", atMost: 1 });
const install = () => runTool(demo.file("dist/Workshop_Installer"), ["--quiet"], { env: demo.env });
report("A quiet install of it", await secondsFor(install), { unit: "s" });
