// For `deno run --preload`: kills the process just before its rename number KILL_AT_RENAME.
let renamesLeft = Number(Deno.env.get("KILL_AT_RENAME"));
const rename = Deno.renameSync;
Deno.renameSync = (from, to) => {
  if (--renamesLeft === 0) Deno.kill(Deno.pid, "SIGKILL");
  rename(from, to);
};
