import { join } from "node:path";
import { generatedAsset } from "../base/assets.ts";

export interface Notice {
  name: string;
  version: string;
  /** Its SPDX name. */
  license: string;
  text: string;
}

/** The licences of all third-party code that Denkit carries. */
export async function thirdPartyNotices(): Promise<Notice[]> {
  return JSON.parse(await Deno.readTextFile(join(await generatedAsset("licenses"), "notices.json")));
}
