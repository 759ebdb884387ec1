// What server code imports as "vis", on whichever thread. It is an entry of the payload, so it has an address.
import { setDataFolder } from "../desktop/running_app.ts";

export * from "./mod.ts";
export const $joinApp = setDataFolder;
