import { Component, type ComponentChildren, createContext } from "preact";
import { useContext, useRef, useState } from "preact/hooks";
import { LayoutContext } from "../widgets/frames.tsx";
import { noteTabAtWork, withOwner } from "./owner.ts";
import { ProblemView } from "./problems.tsx";
import type { ScreenRun } from "./screen_run.ts";
import type { Tab } from "./tab.ts";

interface Props {
  run: ScreenRun;
  /** Called when an async `setup` has finished. */
  onLateSetup(): void;
}

/** More runs of `setup` than this without a pause mean that it wakes itself, and would freeze every tab. */
const MAX_RUNS_AT_ONCE = 1000;

const TabContext = createContext<Tab | undefined>(undefined);

/** The tab that shows this component. */
export function useTab(): Tab {
  const tab = useContext(TabContext);
  if (!tab) throw new Error("useTab() only works in a component that a screen's setup() renders");
  noteTabAtWork(tab);
  return tab;
}

/** A screen, or the reason why it cannot show. */
export class ScreenView extends Component<Props, { hasFailed?: boolean }> {
  override componentDidCatch(error: unknown) {
    this.setState({ hasFailed: true });
    this.props.run.fail(error);
  }

  render() {
    const { run } = this.props;
    const failures = run.failures.value;
    return (
      <TabContext.Provider value={run.tab}>
        <Mishap run={run} />
        {failures || this.state.hasFailed
          ? (
            <div class="vis-failure" role="alert">
              <h2>{run.tab.screen} cannot be shown</h2>
              {failures?.map((problem, index) => <ProblemView key={index} problem={problem} />)}
              <button type="button" onClick={() => run.tab.refresh()}>Try again</button>
            </div>
          )
          : (
            <div class="vis-screen" tabIndex={-1}>
              <LayoutContext.Provider value={run.layout}>
                <Setup {...this.props} />
              </LayoutContext.Provider>
            </div>
          )}
      </TabContext.Provider>
    );
  }
}

function Mishap({ run: { mishap } }: { run: ScreenRun }) {
  if (!mishap.value) return null;
  return (
    <div class="vis-mishap" role="alert">
      <ProblemView problem={mishap.value} />
      <button
        type="button"
        class="vis-dismiss"
        aria-label="Dismiss"
        onClick={() => mishap.value = undefined}
      />
    </div>
  );
}

function Setup({ run, onLateSetup }: Props) {
  const [lateContent, setLateContent] = useState<ComponentChildren>(null);
  const life = useRef({ hasRun: false, isAsync: false, runsAtOnce: 0 }).current;
  noteTabAtWork(run.tab);
  if (life.isAsync) return <>{lateContent}</>;
  if (life.runsAtOnce++ === 0) setTimeout(() => life.runsAtOnce = 0);
  if (life.runsAtOnce > MAX_RUNS_AT_ONCE) {
    throw new Error(
      "setup() changes a signal that it also reads, so it never settles. Read it with .peek().",
    );
  }

  const owner = life.hasRun ? undefined : run;
  life.hasRun = true;
  const content = withOwner(owner, () => run.hooks.setup!(run.tab));
  if (!(content instanceof Promise)) {
    if (owner) run.isReady = true;
    return <>{content}</>;
  }
  life.isAsync = true;
  content.then((ready) => {
    setLateContent(() => ready);
    // After the render that the line above has queued.
    setTimeout(onLateSetup);
  }, (error) => run.fail(error));
  return null;
}
