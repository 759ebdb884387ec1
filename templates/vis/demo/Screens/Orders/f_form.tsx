import { useEffect } from "preact/hooks";
import { AutocompleteEntry, CollapsibleFrame, DateEntry, NumberEntry, TextEntry, VIMG } from "vis";
import {
  hoursProblem,
  machineProblem,
  type Order,
  PRIORITIES,
  STATUSES,
  titleProblem,
} from "../../modules/model.ts";
import { draft, form, formKey, isEdited, remove, save, update } from "../../modules/Orders/m_form.ts";
import { machines, orders } from "../../modules/store.ts";

export function build() {
  if (draft.value) return <OrderForm key={formKey.value} order={draft.value} />;
  return (
    <div class="card empty no-print">
      <VIMG path="clipboard" size={[96, 96]} />
      <p>Choose an order from the list, or start a new one.</p>
    </div>
  );
}

function OrderForm({ order }: { order: Order }) {
  useEffect(() => {
    if (order.id === null) form.current?.querySelector("input")?.focus();
  }, []);
  const records = { orders: orders.value, machines: machines.value };

  return (
    <form ref={form} class="card order" aria-label="Order" onSubmit={save}>
      <h2>{order.id === null ? "New order" : `Order ${order.id}`}</h2>
      <div class="fields">
        <label class="wide">
          Title
          <TextEntry
            label="Title"
            value={order.title}
            onChange={(title) => update({ title })}
            check={titleProblem}
          />
        </label>
        <label>
          Machine
          <AutocompleteEntry
            label="Machine"
            match="contains"
            values={machines.value.map(({ name }) => name)}
            value={order.machine}
            onChange={(machine) => update({ machine })}
            check={(machine) => machineProblem({ ...order, machine }, records)}
          />
        </label>
        <div class="field">
          <span aria-hidden="true">Due</span>
          <DateEntry label="Due" value={order.due} onChange={(due) => update({ due })} />
        </div>
        <Choice
          label="Status"
          choices={STATUSES}
          value={order.status}
          onChange={(status) => update({ status })}
        />
        <Choice
          label="Priority"
          choices={PRIORITIES}
          value={order.priority}
          onChange={(priority) => update({ priority })}
        />
      </div>
      <CollapsibleFrame text="Details">
        <div class="fields">
          <label>
            Estimated hours
            <NumberEntry
              label="Estimated hours"
              min={0}
              step={0.5}
              value={order.hours}
              onChange={(hours) => update({ hours })}
              check={hoursProblem}
            />
          </label>
          <label class="wide">
            Notes
            <textarea
              rows={3}
              value={order.notes}
              onInput={(event) => update({ notes: event.currentTarget.value })}
            />
          </label>
        </div>
      </CollapsibleFrame>
      <footer class="no-print">
        {order.id !== null && <button type="button" class="danger" onClick={remove}>Delete</button>}
        <span class="spacer" />
        {isEdited.value && <span class="muted">Not saved yet</span>}
        <button type="submit">Save</button>
      </footer>
    </form>
  );
}

interface ChoiceProps<Value> {
  label: string;
  choices: readonly Value[];
  value: Value;
  onChange(value: Value): void;
}

function Choice<Value extends string>({ label, choices, value, onChange }: ChoiceProps<Value>) {
  return (
    <label>
      {label}
      <select value={value} onChange={(event) => onChange(event.currentTarget.value as Value)}>
        {choices.map((choice) => <option key={choice}>{choice}</option>)}
      </select>
    </label>
  );
}
