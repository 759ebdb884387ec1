// A screen that shows one example at a time, for gallery_test.ts.
import { signal } from "@preact/signals";
import * as vis from "vis";

const shown = signal({ name: "", turn: 0 });
const handle = { current: null };
const isOpen = signal(false);
const layout = new vis.Layout().rowSize([0.1, 0.8, 0.1], { minsize: [30, 100, 30] })
  .colSize([0.25, 0.75], { minsize: [150, null], maxsize: [120, null] });
const log = (value) => globalThis.logged.push(value);
const box = (width, height, child) => (
  <div id="box" style={{ width: `${width}px`, height: `${height}px` }}>{child}</div>
);
const PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="10"/>';
const MENU = {
  tool: { text: "A rather long label", path: "tool.sh", nav: "T" },
  other: { text: "Other", path: "Other", nav: "o" },
};

const order = signal({});
const bind = (key) => ({
  value: order.value[key],
  onChange: (value) => order.value = { ...order.value, [key]: value },
});

const parts = signal([]);
const PARTS = [
  { id: 0, name: "=1+1", price: -2.5, added: new Date(2031, 0, 2) },
  { id: 1, name: 'Écrou "8", <b>', price: null, added: null },
  ...Array.from(
    { length: 998 },
    (_, index) => ({ id: index + 2, name: `Part ${index}`, price: index % 10, added: null }),
  ),
];

const EXAMPLES = {
  layout: () =>
    box(
      400,
      200,
      (
        <vis.LayoutFrame layout={layout}>
          <vis.Cell id="top" columnspan={2} />
          <vis.Cell id="middle" row={1} column={1} padding={8} />
          <div id="bottom" ref={(element) => layout.apply(element, 2, 0)} />
          <div id="free" style={layout.cell(0, 0)} />
        </vis.LayoutFrame>
      ),
    ),
  tooltip: () => (
    <div style={{ position: "absolute", right: 0, bottom: 0, overflow: "hidden" }}>
      <vis.Tooltip
        text={() => `<b>Shown</b> ${log("asked")} and long enough to wrap`}
        delayMs={20}
        wraplength={120}
      >
        <button type="button" id="target">Hover</button>
      </vis.Tooltip>
    </div>
  ),
  collapsible: () => (
    <vis.CollapsibleFrame text="More" expanded={isOpen} ref={handle} onToggle={log}>
      <input aria-label="Inside" />
    </vis.CollapsibleFrame>
  ),
  autocomplete: () => (
    <>
      <vis.AutocompleteEntry
        label="Tool"
        values={["Lathe", "Láser", "Lathe", "Plate", "Lap"]}
        maxResults={2}
        onSelect={log}
      />
      <vis.AutocompleteEntry
        label="Slow"
        values={(text) => new Promise((resolve) => log({ text, resolve }))}
      />
    </>
  ),
  date: () => (
    <vis.DateEntry
      label="Due"
      dateFormat="%d.%m.%Y"
      initial={new Date(2032, 0, 31)}
      ref={handle}
      onChange={(date) => log(date && date.toDateString())}
    />
  ),
  form: () => (
    <form
      ref={handle}
      onSubmit={() => log({ ...order.value, due: order.value.due?.toDateString() })}
    >
      <vis.TextEntry
        label="Title"
        required
        {...bind("title")}
        check={(text) => text === "no" && "Not that."}
      />
      <vis.AutocompleteEntry
        label="Machine"
        match="contains"
        values={["CNC mill 1", "Mill"]}
        maxResults={1}
        {...bind("machine")}
      />
      <vis.DateEntry label="Due" {...bind("due")} />
      <vis.CollapsibleFrame text="More" expanded={isOpen}>
        <vis.NumberEntry label="Hours" min={0} max={100} step={0.1} {...bind("hours")} />
      </vis.CollapsibleFrame>
      <details>
        <input aria-label="Code" pattern="[a-z]*" />
      </details>
      <button type="submit">Save</button>
    </form>
  ),
  grid: () =>
    box(
      700,
      400,
      <vis.DataGrid
        label="Parts"
        ref={handle}
        rows={parts}
        columns={["name", { key: "price", title: "Price", decimals: 2, width: 120 }, "added"]}
        onOpen={({ id }) => log(id)}
      />,
    ),
  cells: () => {
    vis.useTab().root.Layout.colSize([0.25, 0.75]);
    return <vis.Cell id="right" column={1} />;
  },
  pictures: () => (
    <>
      {box(200, 200, <vis.VIMG path="lo" fill alt="Filled" />)}
      <vis.VIMG bytes={new TextEncoder().encode(PICTURE)} size={[60, 20]} alt="Bytes" />
    </>
  ),
  menu: () => (
    <>
      {box(240, 140, <vis.ScrollMenu items={MENU} onLaunch={log} />)}
      <input aria-label="Typing" />
    </>
  ),
};

function show(name) {
  globalThis.logged = [];
  order.value = { title: "Oil", machine: "", due: null, hours: 1 };
  parts.value = PARTS;
  isOpen.value = name === "form";
  shown.value = { name, turn: shown.value.turn + 1 };
}

Object.assign(globalThis, { vis, show, log, handle, isOpen, layout, order, parts, MENU });

export function setup() {
  const Example = EXAMPLES[shown.value.name] ?? (() => <button type="button">Ready</button>);
  return <Example key={shown.value.turn} />;
}
