// The table of the run on show, and the layer of it that is looked at.
import { computed, signal } from "@preact/signals";
import { layerAt } from "../../../robot/record/trace/trace.ts";
import { readTable } from "../../../robot/sim/table.ts";
import { settingsOf } from "../../../robot/sim/settings.ts";
import { tick } from "../playback.ts";
import { header, trace } from "../run.ts";

/** A mistake in `simulation` does not stop a real robot, and so must not hide its run. */
export const table = computed(() =>
  header.value ? readTable(header.value.config.simulation.map, settingsOf(header.value.config)) : null
);

/** The lowest first. */
export const layers = computed(() => table.value?.layers.toSorted((a, b) => a.zCm - b.zCm) ?? []);

/** One of `LAYER_CHOICES`, or "layer " and a layer's id. */
export const layerChoice = signal<string>("robot");
export const LAYER_CHOICES = { robot: "The robot's layer", all: "All layers" };

/** Undefined shows all of them. */
export const shownLayerId = computed(() => {
  const choice = layerChoice.value;
  if (layers.value.length < 2 || choice === "all") return undefined;
  return layers.value.find(({ id }) => `layer ${id}` === choice)?.id ?? layerAt(trace.value!, tick.value);
});
