import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { parseTyped, rangeComplaint, shortNumber } from "../../robot/runtime/screens/typing.ts";
import type { WidgetFields } from "../../robot/io/widget_data.ts";
import { Link } from "./context.ts";
import { Icon } from "./display.tsx";
import { Keypad, NumberEditor, TextEditor } from "./keyboards.tsx";

export function Button({ id, label, style, icon, disabled, detail }: WidgetFields["Button"]): JSX.Element {
  const { send, primaryButtonId } = useContext(Link);
  return (
    <button
      type="button"
      class={`ts-button ts-${style}`}
      disabled={disabled}
      onClick={() => send({ action: "click", buttonId: id })}
    >
      {icon && <Icon name={icon} size={30} />}
      <span>{label}{detail && <small>{detail}</small>}</span>
      {id === primaryButtonId && (
        <i class="ts-button-mark" title="The robot's button does this too" aria-hidden="true" />
      )}
    </button>
  );
}

export function Checkbox({ id, label, value }: WidgetFields["Checkbox"]): JSX.Element {
  const { send } = useContext(Link);
  return (
    <button
      type="button"
      class="ts-checkbox"
      role="checkbox"
      aria-checked={value}
      onClick={() => send({ action: "change", widgetId: id, value: !value })}
    >
      <span class="ts-box">{value && <Icon name="check" size={36} />}</span>
      {label}
    </button>
  );
}

/** A list of large buttons, because the browser's own menu is too small for a finger. */
export function Dropdown({ id, options, value, label }: WidgetFields["Dropdown"]): JSX.Element {
  const { send, setOverlay } = useContext(Link);
  const pick = (option: string): void => {
    send({ action: "change", widgetId: id, value: option });
    setOverlay(null);
  };
  const open = (): void =>
    setOverlay(
      <div class="ts-column ts-options">
        <div role="listbox" aria-label={label || id}>
          {options.map((option) => (
            <button
              key={option}
              type="button"
              role="option"
              aria-selected={option === value}
              class={`ts-button ts-${option === value ? "primary" : "secondary"}`}
              onClick={() => pick(option)}
            >
              {option}
            </button>
          ))}
        </div>
        <button type="button" class="ts-button ts-secondary" onClick={() => setOverlay(null)}>Back</button>
      </div>,
    );
  return (
    <label class="ts-labelled">
      {label}
      <button type="button" class="ts-field" role="combobox" aria-label={label || id} onClick={open}>
        <span class={value === null ? "ts-placeholder" : ""}>{value ?? "Choose"}</span>
        <Icon name="arrow_drop_down" size={40} />
      </button>
    </label>
  );
}

export function NumericKeypad(): JSX.Element {
  const { send } = useContext(Link);
  return <Keypad onKey={(key) => send({ action: "keypad", key })} />;
}

export function NumericInput(input: WidgetFields["NumericInput"]): JSX.Element {
  const { setOverlay } = useContext(Link);
  const { id, value, unit, minValue, maxValue } = input;
  const text = typeof value === "number" ? shortNumber(value) : value;
  const isInvalid = rangeComplaint(parseTyped(value), minValue, maxValue) !== undefined;
  return (
    <button
      type="button"
      class="ts-field ts-number"
      aria-label={id}
      aria-invalid={isInvalid}
      onClick={() => setOverlay(<NumberEditor {...input} value={text} />)}
    >
      {text} <small>{unit}</small>
    </button>
  );
}

export function TextInput(input: WidgetFields["TextInput"]): JSX.Element {
  const { send, setOverlay } = useContext(Link);
  const { id, value, label, placeholder } = input;
  return (
    <label class="ts-labelled">
      {label}
      <span class="ts-field">
        <input
          inputMode="none"
          aria-label={label || id}
          placeholder={placeholder}
          value={value}
          onClick={() => setOverlay(<TextEditor {...input} />)}
          onInput={({ currentTarget }) =>
            send({ action: "change", widgetId: id, value: currentTarget.value })}
        />
        <Icon name="keyboard" size={32} />
      </span>
    </label>
  );
}
