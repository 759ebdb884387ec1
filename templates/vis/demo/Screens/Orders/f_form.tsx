import { useEffect, useRef } from "preact/hooks";
import { AutocompleteEntry, CollapsibleFrame, DateEntry, VIMG } from "vis";
import { type Order, PRIORITIES, STATUSES } from "../../modules/model.ts";
import { draft, isEdited, remove, save, update } from "../../modules/Orders/m_form.ts";
import { machines } from "../../modules/store.ts";

export function build() {
  if (draft.value) return <OrderForm order={draft.value} />;
  return (
    <div class="card empty">
      <VIMG path="clipboard" size={[96, 96]} />
      <p>Choose an order from the list, or start a new one.</p>
    </div>
  );
}

function OrderForm({ order }: { order: Order }) {
  const title = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (order.id === null) title.current?.focus();
  }, [order.id]);

  function onSubmit(event: Event) {
    event.preventDefault();
    save();
  }

  return (
    <form class="card order" aria-label="Order" onSubmit={onSubmit}>
      <h2>{order.id === null ? "New order" : `Order ${order.id}`}</h2>
      <div class="fields">
        <label class="wide">
          Title
          <input
            ref={title}
            value={order.title}
            onInput={(event) => update({ title: event.currentTarget.value })}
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
            <input
              type="number"
              min="0"
              step="0.5"
              value={order.hours}
              onInput={({ currentTarget: { valueAsNumber: hours } }) => hours >= 0 && update({ hours })}
            />
          </label>
          <label class="wide">
            Notes
            <textarea
              rows={5}
              value={order.notes}
              onInput={(event) => update({ notes: event.currentTarget.value })}
            />
          </label>
        </div>
      </CollapsibleFrame>
      <footer>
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
