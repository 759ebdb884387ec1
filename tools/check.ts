// `deno task check`: format and lint on all code, types on the source.
const CHECKS = [
  ["fmt", "--check"],
  ["lint"],
  ["check", "--quiet", "main.ts", "cli", "host", "robot", "ui", "tools"],
];

for (const args of CHECKS) {
  const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
  if (!success) Deno.exitCode = 1;
}
