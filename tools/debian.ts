// Installs the programs that the tests drive, or tells a user without root what to install.
import { statOrNull } from "../host/base/files.ts";

/** Debian package for each program. */
const PACKAGES: Record<string, string> = {
  "aarch64-linux-gnu-gcc": "gcc-aarch64-linux-gnu libc6-dev-arm64-cross",
  "chromium": "chromium fonts-dejavu-core",
  "dbus-daemon": "dbus-daemon",
  "gcc": "gcc libc6-dev",
  "git": "git",
  "node": "nodejs",
  "openbox": "openbox",
  "pdftotext": "poppler-utils",
  "python3": "python3",
  "qemu-aarch64": "qemu-user",
  "ssh": "openssh-client",
  "sshd": "openssh-server",
  "tmux": "tmux",
  "wmctrl": "wmctrl",
  "xdotool": "xdotool",
  "xfce4-panel": "xfce4-panel librsvg2-common",
  "xprop": "x11-utils",
  "Xvfb": "xvfb",
};

function isInstalled(program: string): boolean {
  const folders = [...(Deno.env.get("PATH") ?? "").split(":"), "/usr/sbin"];
  return folders.some((folder) => statOrNull(`${folder}/${program}`));
}

export async function runOrExit(command: string, args: string[]): Promise<void> {
  const env = { DEBIAN_FRONTEND: "noninteractive" };
  const { code } = await new Deno.Command(command, { args, env, stdin: "null" }).spawn().status;
  if (code !== 0) Deno.exit(code);
}

export async function installTestPrograms(more: Record<string, string> = {}): Promise<void> {
  const packages = { ...PACKAGES, ...more };
  const missing = Object.keys(packages).filter((program) => !isInstalled(program))
    .flatMap((program) => packages[program].split(" "));
  if (missing.length === 0) return;
  if (Deno.uid() !== 0 || !isInstalled("apt-get")) {
    console.error(`The tests need more programs. On Debian:\n  sudo apt-get install ${missing.join(" ")}`);
    Deno.exit(1);
  }
  await runOrExit("apt-get", ["update", "-qq"]);
  await runOrExit("apt-get", ["install", "-y", "-qq", "--no-install-recommends", ...missing]);
}
