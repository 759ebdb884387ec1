import type { Root } from "../desktop/root.ts";
import { SubRoot } from "../desktop/sub_root.tsx";
import type { Tab } from "../desktop/tab.ts";
import { Question } from "./question.tsx";

/** The window in which a dialog opens, or a tab in it. */
export type DialogParent = Root | Tab;

export interface ConfirmOptions {
  title?: string;
  message?: string;
  /** The buttons' labels. */
  yes?: string;
  no?: string;
  /** Default: the focused window. */
  parent?: DialogParent;
}

export interface ConfirmDiscardOptions {
  /** What has the changes, such as "order 1042". */
  name?: string;
  /** Replaces the whole question. */
  message?: string;
  title?: string;
  parent?: DialogParent;
}

export type DiscardChoice = "save" | "discard" | "cancel";

/** The options, or a message; with the parent before them, as in VIStk, or without. */
type Arguments<Options> = [options?: Options | string] | [parent: DialogParent, options?: Options];

/**
 * Asks a question that blocks its window. Enter is Yes. Escape, like closing the dialog, is No.
 *
 * @example `if (await confirm({ title: "Delete", message: "Delete this order?" })) remove();`
 */
export function confirm(...args: Arguments<ConfirmOptions>): Promise<boolean> {
  const { title = "Confirm", message = "Are you sure?", yes = "Yes", no = "No", parent } = optionsOf(args);
  return choose({ title, message, parent }, [[yes, true], [no, false]]);
}

/**
 * Asks what to do with unsaved changes. Enter is "save". Escape, like closing the dialog, is "cancel".
 *
 * @example `if (await confirmDiscard({ name: "order 1042" }) === "cancel") return false;`
 */
export function confirmDiscard(...args: Arguments<ConfirmDiscardOptions>): Promise<DiscardChoice> {
  const { name, title = "Unsaved changes", parent, ...options } = optionsOf(args);
  const message = options.message ?? (name ? `Save the changes to ${name}?` : "Save the changes?");
  return choose({ title, message, parent }, [["Save", "save"], ["Discard", "discard"], ["Cancel", "cancel"]]);
}

export function windowOf(parent: DialogParent | undefined): Root | undefined {
  return parent && "root" in parent ? parent.root : parent;
}

function optionsOf<Options extends { message?: string; parent?: DialogParent }>(args: Arguments<Options>) {
  const [first, second] = args;
  if (typeof first === "string") return { ...second, message: first } as Options;
  const isParent = first && ("root" in first || "windowGeometry" in first);
  return (isParent ? { ...second, parent: first } : { ...second, ...first }) as Options;
}

interface ChoiceOptions<Choice> {
  title: string;
  message: string;
  parent?: DialogParent;
  /** What closing the dialog means. The default is the last choice. */
  dismissed?: Choice;
}

/** The first choice is the one that Enter makes. @internal */
export async function choose<Choice>(
  { title, message, parent, dismissed }: ChoiceOptions<Choice>,
  choices: [label: string, Choice][],
): Promise<Choice> {
  let chosen = dismissed ?? choices.at(-1)![1];
  const content = (popup: SubRoot) => {
    const answers = choices.map(([label, choice], index) => ({
      label,
      isPrimary: index === 0,
      onChoose() {
        chosen = choice;
        popup.close();
      },
    }));
    return <Question text={message} answers={answers} />;
  };
  const popup = new SubRoot(content, { title, parent: windowOf(parent), modal: true });
  popup.element.role = "alertdialog";
  await popup.closed;
  return chosen;
}
