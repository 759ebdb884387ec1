import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { RecordingHeader } from "../../../robot/record/recording/format.ts";
import { routeOf } from "../../../robot/record/trace/paths.ts";
import { boundsOf } from "../../../robot/record/trace/table_shapes.ts";
import { comparedPath, sweep, trace } from "../run.ts";
import { Ground, Moving } from "./layers.tsx";
import { table } from "./shown_table.ts";
import { dragStart } from "./start_drag.ts";
import { Viewport } from "./viewport.tsx";

export function TableView({ header }: { header: RecordingHeader }): VNode {
  const run = trace.value!;
  const paths = useMemo(() => ({
    truePath: run.truePose ? routeOf(run, run.truePose) : [],
    believedPath: routeOf(run, run.believedPose),
  }), [run]);
  const cloud = sweep.value?.isOutdated === false ? sweep.value.cloud : [];
  // Where there is a table, a belief that runs off it must not shrink it.
  const covered = table.value?.widthCm ? [] : [
    paths.truePath,
    paths.believedPath,
    comparedPath.value,
    ...cloud.map(({ pose }) => [pose.xCm, pose.yCm]),
  ];
  const bounds = boundsOf(header.config, covered, table.value);
  return (
    <Viewport
      table={table.value}
      bounds={bounds}
      label="The table, with the robot's path"
      onPress={dragStart}
      still={<Ground bounds={bounds} cloud={cloud} end={run.end} {...paths} />}
      moving={<Moving header={header} />}
    />
  );
}
