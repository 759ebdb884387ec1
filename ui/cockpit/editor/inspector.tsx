// The selected item's values, as fields.
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { showBanner } from "vis";
import { isSegment, type ItemData, type Pair, type TableItem } from "../../../robot/cockpit/table_items.ts";
import { PIECE_KINDS } from "../../../robot/config/piece_kinds.ts";
import { Choice } from "../controls.tsx";
import { finishTyping, NumberField, whileTyping } from "../number_field.tsx";
import { changed, chosenLayerId, commit, layers, removeSelected, stored, withItem } from "./draft.ts";
import { lengthOf, placeAt, pointsOf, rounded, stretched } from "./geometry.ts";
import { pieceKind } from "./tools.ts";

const TITLES = { tape: "Tape", walls: "Wall", zones: "Zone", platforms: "Platform", pieces: "Piece" };

export function Inspector({ item }: { item: TableItem }): VNode {
  const { list, data, home } = item;
  const set = (changes: ItemData): void => commit(withItem(changed(item, changes)));
  const points = pointsOf(item);
  const number = (label: string, value: number, onChange: (value: number) => void, min?: number): VNode => (
    <NumberField key={label} label={label} value={rounded(value)} step="any" min={min} onChange={onChange} />
  );
  const text = (label: string, key: "name" | "color"): VNode => (
    <TextField
      label={label}
      value={String(data[key] ?? "")}
      onChange={(value) => set({ [key]: value || undefined })}
    />
  );
  return (
    <>
      <strong>{TITLES[list]}</strong>
      {home?.in === "builtIn" ? <span>{data.name}</span> : list !== "tape" && text("Name", "name")}
      {list === "pieces" && home?.in !== "builtIn" && (
        <KindField
          value={data.kind ?? ""}
          onChange={(kind) => set({ kind: pieceKind.value = kind })}
        />
      )}
      {list === "pieces" && text("Colour", "color")}
      {points.flatMap((point, end) =>
        point.map((cm, axis) =>
          number(
            `${points.length === 1 ? "" : end === 0 ? "From " : "To "}${"xy"[axis]}`,
            cm,
            (value) => set(placeAt(item, points.with(end, point.with(axis, value) as Pair))),
          )
        )
      )}
      {isSegment(item) && points.length > 0 && [
        number("Length", lengthOf(points), (lengthCm) => set(placeAt(item, stretched(points, lengthCm))), 0),
        number("Width", Number(data.width_cm ?? (list === "tape" ? 5.08 : 2)), (width_cm) =>
          set({ width_cm }), 0),
      ]}
      {list === "walls" && number("Height", Number(data.height_cm ?? 0), (heightCm) =>
        set({ height_cm: heightCm || undefined }), 0)}
      {list === "platforms" && number("Top", Number(data.top_cm ?? 0), (top_cm) =>
        set({ top_cm }), 0.1)}
      {list === "pieces" && number("Heading", Number(data.heading_deg ?? 0), (heading_deg) =>
        set({ heading_deg }))}
      {list === "zones" && (
        <TextField
          label="Points"
          placeholder="cube: 5, blue pom: 1"
          value={Object.entries(data.points ?? {}).map((entry) => entry.join(": ")).join(", ")}
          onChange={(typed) =>
            set({ points: parsePoints(typed) })}
        />
      )}
      {layers.value.length > 1 && (
        <LayerField
          label="On"
          value={data.layer ?? layers.value[0].id}
          onChange={(layer) => set({ layer: chosenLayerId.value = layer })}
        />
      )}
      {home?.in !== "builtIn" && <button type="button" onClick={removeSelected}>Remove</button>}
    </>
  );
}

interface FieldProps {
  value: string;
  onChange(value: string): void;
}

export function KindField({ value, onChange }: FieldProps): VNode {
  const kinds = new Set([...Object.keys(PIECE_KINDS), ...Object.keys(Object(stored.value?.kinds)), value]);
  const options = Array.from(kinds, (kind) => [kind, kind]);
  return <Choice label="Kind of piece" value={value} options={options} onChange={onChange} />;
}

export function LayerField(props: FieldProps & { label: string }): VNode {
  return <Choice {...props} showsLabel options={layers.value.map(({ id, name }) => [id, name])} />;
}

/** `onChange` refuses a text by throwing. */
function TextField(
  { label, value, placeholder, onChange }: FieldProps & { label: string; placeholder?: string },
): VNode {
  const shown = useRef<string | undefined>(undefined);
  const take = (input: HTMLInputElement): boolean => {
    try {
      onChange(input.value.trim());
      return true;
    } catch (error) {
      showBanner((error as Error).message, { level: "error" });
      input.value = value;
      return false;
    }
  };
  return (
    <label class="field words">
      {label}
      <input
        ref={(input) => void (input && shown.current !== value && (input.value = shown.current = value))}
        placeholder={placeholder}
        onInput={({ currentTarget: input }) => whileTyping(() => take(input))}
        onChange={finishTyping}
        onBlur={finishTyping}
      />
    </label>
  );
}

function parsePoints(typed: string): ItemData["points"] {
  const entries = typed.split(",").filter((part) => part.trim()).map((part) => {
    const [, what, points] = /^\s*([^:]*[^:\s])\s*:\s*(-?\d+(?:\.\d+)?)\s*$/.exec(part) ?? [];
    if (what === undefined) {
      throw new Error(`"${part.trim()}" gives no points. Write them as in "cube: 5, blue pom: 1".`);
    }
    return [what, Number(points)];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
