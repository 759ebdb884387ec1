import { join } from "node:path";
import { DENKIT_VERSION, isPackaged } from "../../host/base/assets.ts";
import { textOrNull } from "../../host/base/files.ts";
import { isRaccoonOs } from "../wombat/raccoon_os.ts";
import { type Hello, LINK_VERSION } from "./protocol.ts";

/** This Denkit and this computer, as each end describes itself. */
export function ownHello(): Hello {
  const hostname = Deno.hostname();
  return {
    linkVersion: LINK_VERSION,
    denkitVersion: DENKIT_VERSION,
    target: Deno.build.target,
    buildId: isPackaged() ? textOrNull(join(import.meta.dirname!, "..", "id")) : null,
    hostname,
    isRaccoonOs: !Deno.env.get("DENKIT_KIPR_LIB") && isRaccoonOs(),
    machineId: `${hostname} ${textOrNull("/proc/sys/kernel/random/boot_id")?.slice(0, 8)}`,
  };
}
