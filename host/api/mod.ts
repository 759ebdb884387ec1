// The module "vis" as server files and scripts see it.
export { writeFileAtomic } from "../base/atomic_write.ts";
export { Project } from "./project.ts";
export { Release } from "./release.ts";
export { Screen } from "./screen.ts";
export { Version } from "../project/version.ts";
export { sendToHost } from "../desktop/ipc.ts";
export { broadcast, dataFolder } from "../desktop/running_app.ts";
