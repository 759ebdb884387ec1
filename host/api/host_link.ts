import type { Peer } from "../server/peer.ts";

/** The way to the host, on the main thread of server code. A script and a worker have none. */
export const hostLink: { peer?: Peer } = {};
