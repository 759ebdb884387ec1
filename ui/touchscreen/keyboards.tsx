// The keys on the screen, and the overlays that edit a number or a text with them.
import type { ComponentChildren, JSX } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import { MOST_TEXT_CHARACTERS } from "../../robot/io/screen_protocol.ts";
import { flipSign, parseTyped, rangeComplaint, typeKey } from "../../robot/runtime/screens/typing.ts";
import type { WidgetFields } from "../../robot/io/widget_data.ts";
import { Link } from "./context.ts";
import { Icon } from "./display.tsx";

const LETTERS = ["1234567890", "qwertyuiop", "asdfghjkl-", "zxcvbnm."];
const SYMBOLS = ["!?#%&*()+=", "/\\:;,_'\"@$", "äöüßéèñç<>", "[]{}|~^°"];

function Key(
  { label, onTap, kind = "", children }: {
    label: string;
    onTap(): void;
    kind?: string;
    children?: ComponentChildren;
  },
): JSX.Element {
  return (
    <button type="button" class={`ts-key ${kind}`} aria-label={label} onClick={onTap}>
      {children ?? label}
    </button>
  );
}

function Backspace({ onTap }: { onTap(): void }): JSX.Element {
  return (
    <Key label="Backspace" onTap={onTap}>
      <Icon name="backspace" size={30} />
    </Key>
  );
}

/** Lets a laptop's keyboard type too. Keys meant for a text field or for a keypad above this one are left alone. */
function useRealKeys(root: { current: HTMLElement | null }, onKey: (key: string) => void): void {
  useLayoutEffect(() => {
    const listen = ({ key, target, ctrlKey, metaKey }: KeyboardEvent): void => {
      if (ctrlKey || metaKey || target instanceof HTMLInputElement || root.current!.closest("[inert]")) {
        return;
      }
      if (/^[\d.,]$|^Backspace$/.test(key)) onKey(key === "Backspace" ? "back" : key.replace(",", "."));
    };
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  });
}

export function Keypad({ onKey }: { onKey(key: string): void }): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  useRealKeys(root, onKey);
  return (
    <div class="ts-keypad" ref={root}>
      {[..."123456789.0"].map((key) => <Key key={key} label={key} onTap={() => onKey(key)} />)}
      <Backspace onTap={() => onKey("back")} />
    </div>
  );
}

export function NumberEditor(
  { id, value, unit, minValue, maxValue }: WidgetFields["NumericInput"],
): JSX.Element {
  const { send, setOverlay } = useContext(Link);
  const [typed, setTyped] = useState<string>();
  const text = typed ?? String(value);
  const complaint = rangeComplaint(parseTyped(text), minValue, maxValue);
  const finish = (): void => {
    send({ action: "change", widgetId: id, value: parseTyped(text) });
    setOverlay(null);
  };
  return (
    <div class="ts-number-editor">
      <div class="ts-center">
        <div class="ts-row">
          <div class="ts-field ts-number">
            {text} <small>{unit}</small>
          </div>
          {(minValue ?? -1) < 0 && (
            <button
              type="button"
              class="ts-button ts-secondary"
              onClick={() => setTyped(flipSign(text))}
            >
              ±
            </button>
          )}
        </div>
        <p class="ts-text ts-small ts-complaint">{complaint ?? " "}</p>
      </div>
      <Keypad onKey={(key) => setTyped((typed) => typeKey(typed ?? (key === "back" ? text : ""), key))} />
      <div class="ts-bar">
        <button type="button" class="ts-button ts-secondary" onClick={() => setOverlay(null)}>Back</button>
        <button
          type="button"
          class="ts-button ts-success"
          disabled={complaint !== undefined}
          onClick={finish}
        >
          Done
        </button>
      </div>
    </div>
  );
}

export function TextEditor({ id, value, label, placeholder }: WidgetFields["TextInput"]): JSX.Element {
  const { send, setOverlay } = useContext(Link);
  const [text, setText] = useState(value);
  const [layer, setLayer] = useState<"small" | "capitals" | "symbols">("small");
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current!.focus();
    field.current!.scrollLeft = field.current!.scrollWidth;
  });
  const change = (value: string): void => {
    setText(value);
    send({ action: "change", widgetId: id, value });
  };
  const finish = (): void => {
    send({ action: "submit", widgetId: id });
    setOverlay(null);
  };
  const keysOf = (row: string): JSX.Element[] =>
    [...layer === "capitals" ? row.toUpperCase() : row].map((key) => (
      <Key
        key={key}
        label={key}
        onTap={() => {
          change((text + key).slice(0, MOST_TEXT_CHARACTERS));
          if (layer === "capitals") setLayer("small");
        }}
      />
    ));
  const rows = layer === "symbols" ? SYMBOLS : LETTERS;
  return (
    <div class="ts-keyboard">
      <input
        ref={field}
        class="ts-field"
        inputMode="none"
        aria-label={label || id}
        maxLength={MOST_TEXT_CHARACTERS}
        placeholder={label || placeholder}
        value={text}
        onInput={({ currentTarget }) => change(currentTarget.value)}
        onKeyDown={({ key }) => key === "Enter" && finish()}
      />
      {rows.slice(0, 3).map(keysOf)}
      <Key
        label="Shift"
        kind={layer === "capitals" ? "ts-primary" : ""}
        onTap={() => setLayer(layer === "capitals" ? "small" : "capitals")}
      >
        <Icon name="shift" size={30} />
      </Key>
      {keysOf(rows[3])}
      <Backspace onTap={() => change([...text].slice(0, -1).join(""))} />
      <Key label="Hide the keyboard" onTap={() => setOverlay(null)}>
        <Icon name="keyboard_hide" size={30} />
      </Key>
      <Key
        label={layer === "symbols" ? "abc" : "#+="}
        kind="ts-wide"
        onTap={() => setLayer(layer === "symbols" ? "small" : "symbols")}
      />
      <Key label="Space" kind="ts-space" onTap={() => change(`${text} `)} />
      <Key label="Done" kind="ts-wide ts-success" onTap={finish} />
    </div>
  );
}
