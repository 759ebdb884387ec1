// The keys on the screen, and the overlay that edits a text with them.
import type { ComponentChildren, JSX, Ref, TextareaHTMLAttributes } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import { MOST_TEXT_CHARACTERS } from "../../robot/io/screen_protocol.ts";
import type { WidgetFields } from "../../robot/io/widget_data.ts";
import { Link } from "./context.ts";
import { Icon } from "./display.tsx";
import { useOwnValue } from "./own_value.ts";

const LETTERS = ["1234567890", "qwertyuiop", "asdfghjkl-", "zxcvbnm."];
const SYMBOLS = ["!?#%&*()+=", "/\\:;,_'\"@$", "äöüßéèñç<>", "[]{}|~^°"];
const REAL_KEYS: Record<string, string> = { Backspace: "back", ",": ".", ".": ".", "-": "sign" };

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
      const isForField = (target as Element).matches?.("input, textarea");
      if (ctrlKey || metaKey || isForField || root.current!.closest("[inert]")) return;
      if (/^\d$/.test(key) || key in REAL_KEYS) onKey(REAL_KEYS[key] ?? key);
    };
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  });
}

export function Keypad({ hasSign, onKey }: { hasSign?: boolean; onKey(key: string): void }): JSX.Element {
  const root = useRef<HTMLDivElement>(null);
  useRealKeys(root, onKey);
  return (
    <div class={`ts-keypad ${hasSign ? "ts-signed" : ""}`} ref={root}>
      {[..."123456789"].map((key) => <Key key={key} label={key} onTap={() => onKey(key)} />)}
      {hasSign && <Key label="±" onTap={() => onKey("sign")} />}
      {[...".0"].map((key) => <Key key={key} label={key} onTap={() => onKey(key)} />)}
      <Backspace onTap={() => onKey("back")} />
    </div>
  );
}

/** One line of text that wraps. An unseen copy of it gives the box its height. */
export function TextBox(
  { boxRef, ...box }: TextareaHTMLAttributes<HTMLTextAreaElement> & { boxRef?: Ref<HTMLTextAreaElement> },
): JSX.Element {
  return (
    <span class="ts-text-box" data-text={box.value || box.placeholder}>
      <textarea {...box} ref={boxRef} rows={1} inputMode="none" spellcheck={false} />
    </span>
  );
}

export function TextEditor(
  { id, value, label, placeholder, question }: WidgetFields["TextInput"] & { question: string },
): JSX.Element {
  const { send, setOverlay } = useContext(Link);
  const [text, setText] = useOwnValue(value);
  const [layer, setLayer] = useState<"small" | "capitals" | "symbols">("small");
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => field.current!.setSelectionRange(text.length, text.length), []);
  useLayoutEffect(() => field.current!.focus({ preventScroll: true }));
  const takeField = (): void => {
    const value = field.current!.value.replaceAll("\n", " ").slice(0, MOST_TEXT_CHARACTERS);
    setText(value);
    send({ action: "change", widgetId: id, value });
  };
  /** At the caret. Typing nothing deletes the selection, or else the character before the caret. */
  const type = (typed: string): void => {
    const { value, selectionStart: start, selectionEnd: end } = field.current!;
    const erased = typed === "" && start === end ? [...value.slice(0, start)].at(-1) ?? "" : "";
    field.current!.setRangeText(typed, start - erased.length, end, "end");
    takeField();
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
          type(key);
          if (layer === "capitals") setLayer("small");
        }}
      />
    ));
  const rows = layer === "symbols" ? SYMBOLS : LETTERS;
  return (
    <div class="ts-keyboard">
      {question && <p class="ts-text ts-small">{question}</p>}
      <span class="ts-field">
        <TextBox
          boxRef={field}
          aria-label={label || id}
          placeholder={placeholder}
          value={text}
          onInput={takeField}
          onKeyDown={(event) => {
            if (event.key !== "Enter") return;
            event.preventDefault();
            finish();
          }}
        />
      </span>
      {rows.slice(0, 3).map(keysOf)}
      <Key
        label="Shift"
        kind={layer === "capitals" ? "ts-primary" : ""}
        onTap={() => setLayer(layer === "capitals" ? "small" : "capitals")}
      >
        <Icon name="shift" size={30} />
      </Key>
      {keysOf(rows[3])}
      <Backspace onTap={() => type("")} />
      <Key label="Hide the keyboard" onTap={() => setOverlay(null)}>
        <Icon name="keyboard_hide" size={30} />
      </Key>
      <Key
        label={layer === "symbols" ? "abc" : "#+="}
        kind="ts-wide"
        onTap={() => setLayer(layer === "symbols" ? "small" : "symbols")}
      />
      <Key label="Space" kind="ts-space" onTap={() => type(" ")} />
      <Key label="Done" kind="ts-wide ts-success" onTap={finish} />
    </div>
  );
}
