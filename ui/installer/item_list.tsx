// Lists of items to tick.
import { type Signal, useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Item } from "../../host/release/items.ts";
import { Glyph } from "../widgets/glyph.tsx";
import { Icon } from "./frame.tsx";
import { data } from "./session.ts";

interface Choice {
  chosen: Signal<string[]>;
  /** Installed already, so ticked for good. */
  fixed?: string[];
}

export function ItemList({ items, ...choice }: Choice & { items: Item[] }) {
  const inGroup = (name: string | null) => items.filter((item) => item.group === name);
  const rows = (listed: Item[]) => listed.map((item) => <ItemRow key={item.name} item={item} {...choice} />);
  return (
    <div class="setup-list" role="group" aria-label="Items">
      {items.length > 1 && <Row label="All" items={items} {...choice} />}
      {rows(items.filter((item) => item.isHost))}
      {data.groups.filter(({ name }) => inGroup(name).length > 0).map((group) => (
        <Group key={group.name} {...group} items={inGroup(group.name)} {...choice}>
          {rows(inGroup(group.name))}
        </Group>
      ))}
      {rows(inGroup(null).filter((item) => !item.isHost))}
    </div>
  );
}

function ItemRow({ item, ...choice }: Choice & { item: Item }) {
  const { name, description, version, icon } = item;
  const note = choice.fixed?.includes(name) ? `installed · ${version}` : version;
  return <Row label={name} items={[item]} {...{ description, note, icon }} {...choice} />;
}

function Group(
  props: Choice & { name: string; description: string; items: Item[]; children: ComponentChildren },
) {
  const { name, children, ...row } = props;
  const isOpen = useSignal(false);
  return (
    <>
      <Row label={name} {...row}>
        <button
          type="button"
          aria-label={`Screens of ${name}`}
          aria-expanded={isOpen.value}
          onClick={() => isOpen.value = !isOpen.value}
        >
          <Glyph name="right" />
        </button>
      </Row>
      {isOpen.value && (
        <div class="setup-members" role="group" aria-label={`Screens of ${name}`}>{children}</div>
      )}
    </>
  );
}

interface RowProps extends Choice {
  label: string;
  items: Item[];
  icon?: string;
  description?: string;
  note?: string;
  children?: ComponentChildren;
}

/** One box for one item or for several. A click ticks them all if any is off, and else clears them. */
function Row({ label, items, chosen, fixed = [], icon, description, note, children }: RowProps) {
  const names = items.map(({ name }) => name);
  const tickedCount = names.filter((name) => chosen.value.includes(name) || fixed.includes(name)).length;
  const isAll = tickedCount === names.length;
  const others = chosen.value.filter((name) => !names.includes(name));
  return (
    <div class="setup-row">
      {children ?? <span />}
      <label>
        <input
          type="checkbox"
          aria-label={label}
          checked={isAll}
          indeterminate={tickedCount > 0 && !isAll}
          disabled={names.every((name) => fixed.includes(name))}
          onChange={() => chosen.value = isAll ? others : [...others, ...names]}
        />
        {icon && <Icon name={icon} />}
        <strong>{label}</strong>
        <span title={description}>{description}</span>
        <small>{note}</small>
      </label>
    </div>
  );
}

export function ShortcutTable(
  { items, places }: { items: Item[]; places: Record<string, Signal<string[]>> },
) {
  const toggled = (names: string[], name: string) =>
    names.includes(name) ? names.filter((other) => other !== name) : [...names, name];
  return (
    <div class="setup-list">
      <table>
        <thead>
          <tr>
            <td />
            {Object.keys(places).map((place) => <th key={place} scope="col">{place}</th>)}
          </tr>
        </thead>
        <tbody>
          {items.map(({ name, icon }) => (
            <tr key={name}>
              <th scope="row">
                <Icon name={icon} />
                {name}
              </th>
              {Object.entries(places).map(([place, names]) => (
                <td key={place}>
                  <input
                    type="checkbox"
                    aria-label={`${name}: ${place}`}
                    checked={names.value.includes(name)}
                    onChange={() => names.value = toggled(names.value, name)}
                  />
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
