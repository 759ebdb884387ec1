import { UserError } from "../base/errors.ts";

/** The command that hands an address to the user's default program for it. No shell reads it. */
export function openUrlCommand(url: string, os: typeof Deno.build.os = Deno.build.os): string[] {
  if (!URL.canParse(url)) {
    throw new UserError(`"${url}" is not a full address`, { fix: "Start it with https:// or file:///." });
  }
  if (os === "windows") return ["rundll32", "url.dll,FileProtocolHandler", url];
  return [os === "darwin" ? "open" : "xdg-open", url];
}

/** Opens an address in the default browser, which outlives Denkit. False where the system has no opener. */
export function openUrl(url: string): boolean {
  const [program, ...args] = openUrlCommand(url);
  try {
    new Deno.Command(program, { args, stdin: "null", stdout: "null", stderr: "null", detached: true })
      .spawn().unref();
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}
