// A Wombat that was set up for the Python raccoon runs another system, on which Denkit cannot drive the board.
import { join } from "node:path";
import type { Problem } from "../../host/base/errors.ts";
import { statOrNull } from "../../host/base/files.ts";

/** The service through which the Python library reaches the board. */
const READER_SERVICE = "stm32_data_reader.service";
const SERVICE_FOLDERS = ["etc/systemd/system", "lib/systemd/system", "usr/lib/systemd/system"];

export const RACCOON_OS: Problem = {
  message: "This Wombat runs RaccoonOS, on which Denkit cannot drive the motors",
  why: "RaccoonOS has its own firmware on the board, and lacks KIPR's library, which Denkit needs.",
  fix: [
    "Keep this SD card as it is. Put KIPR's 64-bit Wombat OS on a second card, and start the Wombat from that.",
    "There, run `sudo ./wallaby_flash` in /home/kipr/wombat-os/flashFiles, restart, and connect with `-u kipr`.",
    "With that card you give up the Python library, its touchscreen interface and its services.",
    "To go back, put the old card in: RaccoonOS then flashes its own firmware again.",
  ].join("\n       "),
};

/** KIPR's own system has /home/kipr, also where the Python library was installed on top of it. */
export function isRaccoonOs(root = "/"): boolean {
  return !statOrNull(join(root, "home/kipr/wombat-os")) &&
    SERVICE_FOLDERS.some((folder) => statOrNull(join(root, folder, READER_SERVICE)));
}
