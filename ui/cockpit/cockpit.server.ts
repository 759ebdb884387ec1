// The types of the server functions. The process that opens the cockpit supplies the functions themselves.
import type { CockpitCalls } from "../../robot/cockpit/protocol.ts";

export declare const getState: CockpitCalls["getState"];
export declare const readRecording: CockpitCalls["readRecording"];
export declare const listRuns: CockpitCalls["listRuns"];
export declare const openRun: CockpitCalls["openRun"];
export declare const keepRun: CockpitCalls["keepRun"];
export declare const releaseRun: CockpitCalls["releaseRun"];
export declare const pinRun: CockpitCalls["pinRun"];
export declare const replayRun: CockpitCalls["replayRun"];
export declare const simulate: CockpitCalls["simulate"];
export declare const saveStartPose: CockpitCalls["saveStartPose"];
export declare const readTable: CockpitCalls["readTable"];
export declare const saveTable: CockpitCalls["saveTable"];
export declare const createTable: CockpitCalls["createTable"];
export declare const readPhoto: CockpitCalls["readPhoto"];
export declare const sendScreenEvent: CockpitCalls["sendScreenEvent"];
export declare const stopRun: CockpitCalls["stopRun"];
export declare const startSweep: CockpitCalls["startSweep"];
export declare const findWait: CockpitCalls["findWait"];
export declare const stopSweep: CockpitCalls["stopSweep"];
export declare const getSweep: CockpitCalls["getSweep"];
