import { ScrollableFrame, Tooltip } from "vis";
import { hoursOf, isOpen } from "../../modules/model.ts";
import { orders } from "../../modules/store.ts";

export function build() {
  const byMachine = Map.groupBy(orders.value.filter(isOpen), ({ machine }) => machine || "No machine");
  const loads = [...byMachine]
    .map(([machine, list]) => ({ machine, list, hours: hoursOf(list) }))
    .sort((a, b) => b.hours - a.hours);
  return (
    <ScrollableFrame class="card" label="Hours by machine">
      <h2>Hours by machine</h2>
      {loads.map(({ machine, list, hours }) => (
        <Tooltip
          key={machine}
          text={() => list.map(({ title }) => title).join("\n")}
        >
          <div class="bar" tabIndex={0}>
            <span>{machine}</span>
            <progress aria-label={machine} value={hours} max={loads[0].hours || 1} />
            <span class="muted">{hours.toLocaleString()} h</span>
          </div>
        </Tooltip>
      ))}
    </ScrollableFrame>
  );
}
