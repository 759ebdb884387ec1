// Small parts that several panels use.
import type { ComponentChildren, VNode } from "preact";
import { Tooltip } from "vis";
import type { Problem } from "../../host/base/errors.ts";
import { clamp } from "../../robot/control/numbers.ts";
import { cursorS, isPlaying, moveView, percentOf, seek, showWholeRun, view } from "./playback.ts";
import { isCatchingUp, simulate, state } from "./run.ts";

const ICONS = {
  play: "M5 3v10l8-5z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  previous: "M3 3h2v10H3zM13 3v10L6 8z",
  next: "M11 3h2v10h-2zM3 3v10l7-5z",
  close: "m4.5 3.5 3.5 3.5 3.5-3.5 1 1L9 8l3.5 3.5-1 1L8 9l-3.5 3.5-1-1L7 8 3.5 4.5z",
};

interface IconButtonProps {
  icon: keyof typeof ICONS;
  label: string;
  /** The key that does the same. */
  shortcut?: string;
  class?: string;
  onClick(): void;
}

export function IconButton({ icon, label, shortcut, class: more = "", onClick }: IconButtonProps): VNode {
  return (
    <Tooltip text={shortcut ? `${label} (${shortcut})` : label}>
      <button type="button" class={`icon-button ${more}`} aria-label={label} onClick={onClick}>
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <path d={ICONS[icon]} />
        </svg>
      </button>
    </Tooltip>
  );
}

interface ChoiceProps {
  label: string;
  /** Whether the label stands beside it too. */
  showsLabel?: boolean;
  value: string | number | undefined;
  /** Each is a value and its text. */
  options: (string | number)[][];
  onChange(value: string): void;
}

export function Choice({ label, showsLabel, value, options, onChange }: ChoiceProps): VNode {
  const select = (
    <select
      aria-label={label}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
    >
      {options.map(([value, text]) => <option key={value} value={value}>{text}</option>)}
    </select>
  );
  return showsLabel ? <label class="field">{label}{select}</label> : select;
}

/** For an effect. It also calls once at the start, and when a hidden tab comes forward. Gives what ends it. */
export function observeSize(element: Element, onResize: ResizeObserverCallback): () => void {
  const observer = new ResizeObserver(onResize);
  observer.observe(element);
  return () => observer.disconnect();
}

/** For an element that spans the view: a drag scrubs, the wheel zooms, and a double click shows all. */
export function scrubHandlers() {
  const secondsOf = ({ clientX, currentTarget }: MouseEvent): number => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    const [fromS, toS] = view.peek();
    return fromS + clamp((clientX - left) / width, 0, 1) * (toS - fromS);
  };
  return {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      isPlaying.value = false;
      seek(secondsOf(event));
    },
    onPointerMove(event: PointerEvent) {
      if ((event.currentTarget as Element).hasPointerCapture(event.pointerId)) seek(secondsOf(event));
    },
    onWheel(event: WheelEvent) {
      const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
      // Where there are more plots than fit, the wheel scrolls them, and zooms with Ctrl.
      const charts = (event.target as Element).closest(".charts");
      if (charts && charts.scrollHeight > charts.clientHeight && !event.ctrlKey && !isSideways) return;
      event.preventDefault();
      if (isSideways) moveView(secondsOf(event), 1, (event.deltaX || event.deltaY) / 1000);
      else moveView(secondsOf(event), Math.exp(event.deltaY / 400), 0);
    },
    onDblClick: showWholeRun,
  };
}

export function TimeCursor(): VNode {
  return (
    <div class="time-cursor-track">
      <div class="time-cursor" style={{ translate: percentOf(cursorS.value, view.value) }} />
    </div>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return <div class="empty">{children}</div>;
}

/** What a panel shows before there is a run. */
export function NoRun({ offersToSimulate = false }: { offersToSimulate?: boolean }): VNode | null {
  if (!state.value) return null;
  const { run, isSimulating } = state.value;
  if (run?.isLive || isSimulating || (run && isCatchingUp.value)) return <Empty>Waiting for the run…</Empty>;
  return (
    <Empty>
      There is no run to show.
      {offersToSimulate && (
        <button type="button" class="primary" onClick={() => simulate()}>
          Simulate the missions
        </button>
      )}
    </Empty>
  );
}

export function ProblemNote({ problem, level }: { problem: Problem; level: "error" | "warning" }): VNode {
  const { message, at, why, fix } = problem;
  return (
    <div class={`note ${level}`} role={level === "error" ? "alert" : "note"}>
      {at && <code>{at.line === undefined ? at.file : `${at.file}:${at.line}`}</code>}{" "}
      <strong>{message}</strong>
      {(why || fix) && <p>{why} {fix}</p>}
    </div>
  );
}
