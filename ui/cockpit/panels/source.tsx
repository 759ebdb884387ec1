import { computed } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { Empty, NoRun, observeSize } from "../controls.tsx";
import { currentSteps, seekTick, textTick } from "../playback.ts";
import { header, trace } from "../run.ts";

const LINE_PX = 19;
/** Of a longer file, the part around the step. */
const LINES_A_PAGE = 400;
const TOKEN =
  /(\/\/.*|^\s*(?:\/\*|\*).*)|("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`)|\b(\d[\d_.]*)\b|\b(import|export|from|class|extends|return|const|let|new|if|else|for|while|async|await|function|override|yield)\b/g;
const TOKEN_KINDS = ["comment", "string", "number", "keyword"];

/** Where the steps at the cursor were made, or else the last step before it that the project's code made. */
const places = computed(() => {
  const now = currentSteps.value.flatMap(({ at }) => at ?? []);
  if (now.length > 0) return now;
  const steps = trace.value?.steps.filter(({ at }) => at) ?? [];
  const nearest = steps.findLast(({ startTick }) => startTick <= textTick.value) ?? steps[0];
  return nearest ? [{ ...nearest.at!, line: 0 }] : [];
});
const file = computed(() => places.value[0]?.file);
/** As text, so that the panel is only drawn when they change. */
const marked = computed(() =>
  [...new Set(places.value.filter((at) => at.file === file.value).map(({ line }) => line))].join()
);

export function setup(): VNode {
  if (!header.value) return <NoRun />;
  if (!file.value) return <Empty>No step of this run has a source line.</Empty>;
  const text = header.value.sources[file.value];
  if (text === undefined) return <Empty>{file.value} was too large for the recording.</Empty>;
  return (
    <div class="panel">
      <div class="file-name">{file.value}</div>
      <Listing file={file.value} text={text} lines={marked.value.split(",").map(Number).filter(Boolean)} />
    </div>
  );
}

function Listing({ file, text, lines }: { file: string; text: string; lines: number[] }): VNode {
  const box = useRef<HTMLDivElement>(null);
  const skipped = Math.floor(Math.max(0, (lines[0] ?? 1) - 1) / LINES_A_PAGE) * LINES_A_PAGE;
  const topOf = (line: number): number => (line - 1 - skipped) * LINE_PX;
  const rows = useMemo(
    () =>
      text.split(/\r?\n/).slice(skipped, skipped + LINES_A_PAGE).map((line, index) => (
        <div
          key={index}
          class="line"
          onClick={() => seekLine(file, skipped + index + 1)}
        >
          <span class="line-number">{skipped + index + 1}</span>
          {coloured(line)}
        </div>
      )),
    [file, text, skipped],
  );
  useLayoutEffect(() => {
    const element = box.current!;
    return observeSize(element, () => {
      const top = topOf(lines[0] ?? 1) - element.scrollTop;
      if (top < 0 || top > element.clientHeight - LINE_PX) {
        element.scrollTop += top - element.clientHeight / 2;
      }
    });
  }, [rows, lines[0]]);
  return (
    <div ref={box} class="listing" style={{ lineHeight: `${LINE_PX}px` }}>
      <div>
        {lines.map((line, index) => (
          <mark key={index} data-line={line} style={{ top: `${topOf(line)}px`, height: `${LINE_PX}px` }} />
        ))}
        {rows}
      </div>
    </div>
  );
}

/** Goes to the next time that a line's step ran, or else to the first. */
function seekLine(file: string, line: number): void {
  const steps = trace.peek()!.steps.filter(({ at }) => at?.file === file && at.line === line);
  const step = steps.find(({ startTick }) => startTick > textTick.peek()) ?? steps[0];
  if (step) seekTick(step.startTick);
}

function coloured(line: string): (string | VNode)[] {
  const parts: (string | VNode)[] = [];
  let end = 0;
  for (const match of line.matchAll(TOKEN)) {
    const kind = TOKEN_KINDS[match.slice(1).findIndex(Boolean)];
    parts.push(line.slice(end, match.index), <span class={kind}>{match[0]}</span>);
    end = match.index + match[0].length;
  }
  return [...parts, line.slice(end)];
}
