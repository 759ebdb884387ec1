// The module "vis" as server files and scripts see it.
export { writeFileAtomic } from "../base/atomic_write.ts";
export { Project } from "./project.ts";
export { Release } from "./release.ts";
export { Screen } from "./screen.ts";
export { Version } from "../project/version.ts";
export { sendToHost } from "../desktop/ipc.ts";
export { broadcast, dataFolder } from "../desktop/running_app.ts";
export type { TrayItem, TrayOptions } from "../desktop/tray/tray.ts";
export { onStart, onStop } from "./hooks.ts";
export { job } from "./job.ts";
export type { Target, TestScreen } from "./testing/test_screen.ts";
export { test, type TestContext } from "./testing/declare.ts";
export { showTray } from "./tray.ts";
