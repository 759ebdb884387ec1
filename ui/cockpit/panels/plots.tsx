import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { AutocompleteEntry, type Tab } from "vis";
import type { Trace } from "../../../robot/record/trace/trace.ts";
import { Choice, Empty, NoRun } from "../controls.tsx";
import { Chart } from "../plots/chart.tsx";
import { PRESETS } from "../plots/presets.ts";
import { trace } from "../run.ts";

/** Undefined until the user has chosen. Each tab has its own. */
const chosen = signal<string[] | undefined>(undefined);
const typed = signal("");

export function setup(tab: Tab): VNode {
  const run = trace.value;
  if (!run) return <NoRun />;
  const storageKey = `plots ${run.header.config.name} ${tab.label}`;
  const names = chosen.value ?? storedNames(storageKey) ?? PRESETS["Overview"](run);
  const choose = (next: string[]): void =>
    localStorage.setItem(storageKey, JSON.stringify(chosen.value = next));
  const series = names.flatMap((name) => run.series.find((each) => each.name === name) ?? []);
  const charts = [...Map.groupBy(series, ({ unit }) => unit)];
  return (
    <div class="panel">
      <Picker run={run} names={names} choose={choose} />
      {charts.length === 0 && <Empty>Choose what to plot.</Empty>}
      <div class="charts">
        {charts.map(([unit, list]) => (
          <Chart
            key={unit}
            run={run}
            series={list}
            onRemove={(removed) => choose(names.filter((name) => name !== removed))}
          />
        ))}
      </div>
    </div>
  );
}

function Picker(
  { run, names, choose }: { run: Trace; names: string[]; choose(names: string[]): void },
): VNode {
  const preset = Object.keys(PRESETS).find((name) => PRESETS[name](run).join() === names.join());
  const usable = Object.keys(PRESETS).filter((name) => PRESETS[name](run).length > 0);
  const offered = run.series.map(({ name }) => name).filter((name) => !names.includes(name));
  const add = (name: string): void => {
    choose([...names, name]);
    typed.value = "";
  };
  const addTyped = ({ key }: KeyboardEvent): void => {
    if (key === "Enter" && offered.includes(typed.peek().trim())) add(typed.peek().trim());
  };
  return (
    <div class="toolbar one-line" onKeyDown={addTyped}>
      <Choice
        label="What to plot"
        value={preset ?? ""}
        options={[...preset ? [] : [["", "Your choice"]], ...usable.map((name) => [name, name])]}
        onChange={(name) => choose(PRESETS[name](run))}
      />
      <AutocompleteEntry
        class="spacer"
        label="Add a signal"
        placeholder="Add a sensor, motor, servo or error…"
        match="contains"
        maxResults={12}
        value={typed}
        values={offered}
        onSelect={add}
      />
    </div>
  );
}

function storedNames(key: string): string[] | undefined {
  try {
    return JSON.parse(localStorage.getItem(key)!).map(String);
  } catch {
    return undefined;
  }
}
