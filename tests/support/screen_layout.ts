// Checks what a touchscreen page really shows, and fills screens with long labels.

/** Runs in the page. It names all that is too small for a finger, cut off, or drawn over something else. */
export function layoutFlaws() {
  const flaws = [];
  const layer = [...document.querySelectorAll(".ts-layer")].at(-1);
  const boxes = [];
  for (const root of [document.querySelector(".ts-header"), layer].filter(Boolean)) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (!node.data.trim() || node.parentElement.closest("svg")) continue;
      const range = document.createRange();
      range.selectNodeContents(node);
      // A line's box is taller than its letters.
      for (const { x, y, width, height } of range.getClientRects()) {
        const box = new DOMRect(x, y + height * 0.2, width, height * 0.6);
        if (width > 14) boxes.push({ name: node.data, element: node.parentElement, box, isText: true });
      }
    }
    for (
      const element of root.querySelectorAll("button, input, textarea, [role=slider], .ts-curves, .ts-track")
    ) {
      const [box, name] = [element.getBoundingClientRect(), element.outerHTML.slice(0, 80)];
      boxes.push({ name, element, box });
      if (!element.matches("div") && Math.min(box.width, box.height) < 48) flaws.push(`small: ${name}`);
      if (element.matches("textarea") && element.scrollHeight > element.clientHeight + 2) {
        flaws.push(`cut: ${name}`);
      }
    }
  }
  const isInside = (box, { left, right, top, bottom }) =>
    box.left > left - 8 && box.right < right + 8 && box.top > top - 2 && box.bottom < bottom + 3;
  for (const [index, { name, element, box, isText }] of boxes.entries()) {
    const area = element.closest(".ts-area");
    const { x, y, width, height } = (area ?? document.querySelector(".ts-panel")).getBoundingClientRect();
    const canScroll = area && layer.querySelector(".ts-scroll-keys");
    const frame = isText && element.closest("button, .ts-card, .ts-hint, .ts-badge, .ts-plot, .ts-header");
    if (
      !isInside(box, new DOMRect(x, y, width, canScroll ? area.scrollHeight : height)) ||
      (frame && !isInside(box, frame.getBoundingClientRect()))
    ) flaws.push(`cut: ${name}`);
    const covered = boxes.slice(0, index).find((other) =>
      !other.element.contains(element) && !element.contains(other.element) &&
      Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left) > 8 &&
      Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top) > 2
    );
    if (covered) flaws.push(`${name} covers ${covered.name}`);
  }
  return [...new Set(flaws)];
}

const LABELS = new Set(["title", "text", "label", "detail", "unit", "placeholder"]);

/** A copy of a screen's state in which `label` stands for every text. */
export function withLabels(state, label) {
  return JSON.parse(JSON.stringify(state), (key, value) => {
    if (key === "options") return value.map((_, index) => label + index);
    if (key === "rows") return value.map(([, , color]) => [label, label, color]);
    if (value?.widget === "Dropdown") return { ...value, value: value.options[0] };
    if (value?.widget === "TextInput") return { ...value, value: label };
    return LABELS.has(key) ? label : value;
  });
}
