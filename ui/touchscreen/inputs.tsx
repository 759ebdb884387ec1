import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { parseTyped, rangeComplaint, shortNumber } from "../../robot/runtime/screens/typing.ts";
import type { WidgetFields } from "../../robot/io/widget_data.ts";
import { Link } from "./context.ts";
import { Icon } from "./display.tsx";
import { Keypad, TextBox } from "./keyboards.tsx";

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
      <span>{label}</span>
    </button>
  );
}

export function Dropdown({ id, value, label }: WidgetFields["Dropdown"]): JSX.Element {
  const { setOverlay } = useContext(Link);
  return (
    <label class="ts-labelled">
      {label}
      <button
        type="button"
        class="ts-field"
        role="combobox"
        aria-label={label || id}
        onClick={() => setOverlay(id)}
      >
        <span class={value === null ? "ts-placeholder" : ""}>{value ?? "Choose"}</span>
        <Icon name="arrow_drop_down" size={40} />
      </button>
    </label>
  );
}

/** A dropdown's options as large buttons, because the browser's own menu is too small for a finger. */
export function OptionList({ id, options, value, label }: WidgetFields["Dropdown"]): JSX.Element {
  const { send, setOverlay } = useContext(Link);
  const pick = (option: string): void => {
    send({ action: "change", widgetId: id, value: option });
    setOverlay(null);
  };
  return (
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
            <span>{option}</span>
          </button>
        ))}
      </div>
      <button type="button" class="ts-button ts-secondary" onClick={() => setOverlay(null)}>Back</button>
    </div>
  );
}

export function NumericKeypad(): JSX.Element {
  const { send, typing } = useContext(Link);
  return <Keypad hasSign={typing?.hasSign} onKey={(key) => send({ action: "keypad", key })} />;
}

export function NumericInput(
  { id, value, unit, minValue, maxValue }: WidgetFields["NumericInput"],
): JSX.Element {
  const { send, typing } = useContext(Link);
  const isTypedInto = typing?.widgetId === id;
  return (
    <div class="ts-numeric">
      <button
        type="button"
        class="ts-field ts-number"
        aria-label={id}
        aria-current={isTypedInto}
        aria-invalid={rangeComplaint(parseTyped(value), minValue, maxValue) !== undefined}
        onClick={() => send({ action: "edit", widgetId: id })}
      >
        <span>{typeof value === "number" ? shortNumber(value) : value}</span> <small>{unit}</small>
      </button>
      {isTypedInto && <p class="ts-text ts-small ts-complaint" role="alert">{typing.complaint ?? " "}</p>}
    </div>
  );
}

export function TextInput({ id, value, label, placeholder }: WidgetFields["TextInput"]): JSX.Element {
  const { setOverlay } = useContext(Link);
  const open = (): void => setOverlay(id);
  return (
    <label class="ts-labelled">
      {label}
      <span class="ts-field" onClick={open}>
        <TextBox
          readOnly
          aria-label={label || id}
          placeholder={placeholder}
          value={value}
          onKeyDown={({ key }) => (key.length === 1 || key === "Backspace") && open()}
        />
        <Icon name="keyboard" size={32} />
      </span>
    </label>
  );
}
