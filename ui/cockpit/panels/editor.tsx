import { computed, signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { confirmDiscard, type HostMenu } from "vis";
import type { NewTable } from "../../../robot/cockpit/protocol.ts";
import { createTable } from "../cockpit.server.ts";
import { Choice, ProblemNote } from "../controls.tsx";
import { Canvas, measureText } from "../editor/canvas.tsx";
import * as edit from "../editor/draft.ts";
import { Inspector, KindField, LayerField } from "../editor/inspector.tsx";
import { PhotoCorners, PhotoFields } from "../editor/photo.tsx";
import { aimed, gridCm, GRIDS, measured, nudge, pieceKind, type Tool, tool, TOOLS } from "../editor/tools.ts";
import { finishTyping, NumberField } from "../number_field.tsx";
import { attempt, state } from "../run.ts";

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

const saveCount = computed(() => state.value?.saveCount);
const newSize = signal({ widthCm: 236.4, heightCm: 105.9 });
const save = () => finishTyping() && edit.save();

export function configureMenu(menubar: HostMenu): void {
  menubar.setScreenItems([
    { label: "Save the table", shortcut: "Ctrl+S", command: save },
    { label: "Undo", shortcut: "Ctrl+Z", command: () => finishTyping() && edit.undo() },
    { label: "Redo", shortcut: "Ctrl+Y", command: edit.redo },
  ], { label: "Edit" });
}

export function onQuit(): boolean | Promise<boolean> {
  finishTyping();
  return !edit.isChanged.peek() || confirmDiscard({ name: "the table" }).then(async (choice) => {
    if (choice === "discard") await edit.load({ discardsEdits: true });
    return choice === "save" ? await edit.save() : choice === "discard";
  });
}

export function setup(): VNode {
  useEffect(() => void edit.load(), [saveCount.value]);
  const [stored, error] = [edit.stored.value, edit.readError.value];
  return (
    <div class="panel editor" data-takes-arrows onKeyDown={onKey}>
      {stored && <Tools />}
      {error && <ProblemNote problem={{ message: error }} level="error" />}
      {stored && !stored.fixed && <NoTable />}
      {stored && (tool.value === "Photo" ? <PhotoCorners /> : <Canvas />)}
      {stored && <Details />}
    </div>
  );
}

function Tools(): VNode {
  const { past, future } = edit.history.value;
  const tools = (Object.keys(TOOLS) as Tool[]).filter((name) => name !== "Photo" || edit.stored.value!.fixed);
  const choose = (name: Tool): void => {
    tool.value = name;
    if (name !== "Select") edit.selectedId.value = undefined;
  };
  return (
    <div class="toolbar">
      {tools.map((name) => (
        <button
          key={name}
          type="button"
          aria-pressed={tool.value === name}
          onClick={() => choose(name)}
        >
          {name}
        </button>
      ))}
      <div class="group">
        {edit.layers.value.length > 1 && (
          <LayerField
            label="Layer"
            value={edit.layerId.value}
            onChange={(id) => edit.chosenLayerId.value = id}
          />
        )}
        <Choice
          label="Snap"
          showsLabel
          value={gridCm.value}
          options={Object.entries(GRIDS).map(([name, cm]) => [cm, name])}
          onChange={(cm) => gridCm.value = Number(cm)}
        />
        <button type="button" disabled={past.length === 0} onClick={edit.undo}>Undo</button>
        <button type="button" disabled={future.length === 0} onClick={edit.redo}>Redo</button>
        <button
          type="button"
          disabled={!edit.isChanged.value}
          onClick={() => edit.load({ discardsEdits: true })}
        >
          Discard
        </button>
        <button type="button" class="primary" aria-disabled={!edit.isChanged.value} onClick={save}>
          Save
        </button>
      </div>
    </div>
  );
}

function NoTable(): VNode {
  const create = (table: NewTable) => attempt(createTable(table)).then(() => edit.load());
  const side = (label: string, part: "widthCm" | "heightCm"): VNode => (
    <NumberField
      label={label}
      value={newSize.value[part]}
      min={10}
      step="any"
      onChange={(cm) => newSize.value = { ...newSize.peek(), [part]: cm }}
    />
  );
  return (
    <fieldset class="toolbar" disabled={edit.isChanged.value}>
      The floor is endless.
      <button type="button" onClick={() => create({ builtIn: "botball-2026" })}>Use the 2026 table</button>
      <button type="button" onClick={() => create(newSize.peek())}>Make an empty table</button>
      {side("Length (cm)", "widthCm")}
      {side("Depth (cm)", "heightCm")}
    </fieldset>
  );
}

function Details(): VNode {
  const [item, [problem]] = [edit.selected.value, edit.preview.value.problems];
  return (
    <div class="details">
      {problem && <ProblemNote problem={{ ...problem, at: undefined }} level="error" />}
      <div class="toolbar bottom" role="group" aria-label="Selection">
        {tool.value === "Photo" && <PhotoFields />}
        {tool.value === "Piece" && !item && (
          <KindField
            value={pieceKind.value}
            onChange={(kind) => pieceKind.value = kind}
          />
        )}
        {item ? <Inspector key={item.id} item={item} /> : <Hint />}
      </div>
    </div>
  );
}

function Hint(): VNode {
  const isMeasured = tool.value === "Measure" && measured.value;
  return (
    <>
      <output class={isMeasured ? "" : "muted"}>
        {isMeasured ? measureText(measured.value!) : TOOLS[tool.value]}
      </output>
      {aimed.value && tool.value !== "Photo" && (
        <span class="group muted">x {aimed.value[0]}, y {aimed.value[1]} cm</span>
      )}
    </>
  );
}

function onKey(event: KeyboardEvent): void {
  const { key, shiftKey, ctrlKey, metaKey } = event;
  if ((event.target as Element).matches("input, select")) return;
  if (key in ARROWS) nudge(...ARROWS[key]);
  else if (key === "Delete" || key === "Backspace") edit.removeSelected();
  else if (key === "Escape") [tool.value, edit.selectedId.value] = ["Select", undefined];
  else if (key.toLowerCase() === "z" && shiftKey && (ctrlKey || metaKey)) edit.redo();
  else return;
  event.preventDefault();
}
