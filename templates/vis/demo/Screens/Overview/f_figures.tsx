import { Cell, fUtil, LayoutFrame } from "vis";
import { hoursOf, isLate, isOpen } from "../../modules/model.ts";
import { orders } from "../../modules/store.ts";

const fitText = (element: HTMLElement | null) => fUtil.autosize(element, { maxSize: 52 });

export function build() {
  const open = orders.value.filter(isOpen);
  const figures = {
    "Open orders": open.length,
    "Late": open.filter(isLate).length,
    "Waiting": open.filter(({ status }) => status === "Waiting").length,
    "Hours left": hoursOf(open),
  };
  return (
    <LayoutFrame columns={[0.25, 0.25, 0.25, 0.25]}>
      {Object.entries(figures).map(([name, value], column) => (
        <Cell key={name} column={column} padding={8} class="card figure">
          <span class="muted">{name}</span>
          <output ref={fitText} aria-label={name} class={name === "Late" && value > 0 ? "late" : ""}>
            {value.toLocaleString()}
          </output>
        </Cell>
      ))}
    </LayoutFrame>
  );
}
