export type { LiveChannel } from "./live.ts";
export { htmlPage, type PageOptions } from "./page.ts";
export type { Handlers, Peer } from "./peer.ts";
export { type LocalServer, type ServerOptions, startServer } from "./server.ts";
export { assetInside, fileResponse, serveFolder } from "./static_files.ts";
