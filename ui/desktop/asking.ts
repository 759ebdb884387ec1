// The one question before a tab is lost, whether by closing, refreshing, reloading or quitting.
import { commitFields, hasUnreadText } from "../widgets/fields.ts";
import { askYesNo } from "./message_box.tsx";
import { desktop } from "./state.ts";
import type { Tab } from "./tab.ts";

/** What is about to happen to a tab, as the question names it. */
export type Loss = "Close" | "Refresh" | "Reload";

/** A screen that takes longer than this to answer is asking its user, who should see what about. */
const SHOW_AFTER_MS = 50;

const answers = new WeakMap<Tab, Promise<boolean>>();
const failedRuns = new WeakSet<object>();

/** Asks the user about unsaved work, then the screen. A second caller shares the first one's question. */
export function mayLose(tab: Tab, loss: Loss): Promise<boolean> {
  if (!answers.has(tab)) answers.set(tab, ask(tab, loss).finally(() => answers.delete(tab)));
  else if (desktop.askingTabs.includes(tab)) tab.focus();
  return answers.get(tab)!;
}

/** Asks tab after tab, up to the first that objects, and closes none. */
export async function mayCloseAll(tabs: () => Tab[]): Promise<boolean> {
  // While one window shows a question, the user can open a tab in another, or type in one that has agreed.
  const agreedAt = new Map<Tab, number>();
  for (let tab; (tab = tabs().find((each) => agreedAt.get(each) !== each.inputCount));) {
    if (!await mayLose(tab, "Close")) return false;
    agreedAt.set(tab, tab.inputCount);
  }
  return true;
}

async function ask(tab: Tab, loss: Loss): Promise<boolean> {
  const { run } = tab;
  if (!run?.isReady) return true;
  const { hooks } = run;
  commitFields(tab.element);
  desktop.askingTabs.push(tab);
  let timer;
  try {
    // A screen cannot know of text that an entry could not read.
    if (hooks.hasUnsaved && (await hooks.hasUnsaved(tab) || hasUnreadText(tab.element))) {
      const question = `${tab.label} has unsaved changes. ${loss} it anyway?`;
      if (!await askYesNo(tab.root, "Unsaved changes", question)) return false;
    }
    timer = setTimeout(() => tab.focus(), SHOW_AFTER_MS);
    return await hooks.onQuit?.(tab) !== false;
  } catch (error) {
    // It may have been saving, so the tab stays and shows the error. A second try lets it go.
    if (failedRuns.has(run)) return true;
    failedRuns.add(run);
    run.report(error);
    tab.focus();
    return false;
  } finally {
    clearTimeout(timer);
    desktop.askingTabs.splice(desktop.askingTabs.indexOf(tab), 1);
  }
}
