// The module "vis" as server files and scripts see it.
export { writeFileAtomic } from "../base/atomic_write.ts";
export { Project } from "../project/project.ts";
export { Release } from "../project/release.ts";
export { Screen } from "../project/screen.ts";
export { Version } from "../project/version.ts";
export { sendToHost } from "./ipc.ts";
export { broadcast, dataFolder } from "./running_app.ts";
