import { SubRoot } from "../desktop/sub_root.tsx";
import { type DialogParent, windowOf } from "./confirm.tsx";
import { Question } from "./question.tsx";

const ACCEPTING: Record<string, string> = { y: "Yes", u: "Continue", c: "Confirm" };
const DECLINING: Record<string, string> = { n: "No", r: "Return", b: "Back", x: "Close" };

export interface PopupOptions {
  title?: string;
  /** Default: the focused window. */
  parent?: DialogParent;
}

export interface QuestionOptions extends PopupOptions {
  /** Called after Yes, Continue or Confirm, with the list's value if there is a list. */
  ycommand?(choice?: string): unknown;
  droplist?: readonly string[];
}

/**
 * A question that does not block its window. `answer` has a letter for each control: `y` Yes, `u` Continue,
 * `c` Confirm, `n` No, `r` Return, `b` Back, `x` Close, and `d` for a list of `droplist`.
 *
 * @example `new QuestionWindow("Print on", "dcb", { droplist: ["Office", "Shop"], ycommand: print });`
 */
export class QuestionWindow extends SubRoot {
  constructor(question: string | readonly string[], answer: string, options: QuestionOptions = {}) {
    const { title = "Question", parent, ycommand, droplist = [] } = options;
    if (!/^[yucnrbxd]+$/.test(answer)) {
      throw new RangeError(
        `A QuestionWindow's answer is made of the letters y u c n r b x d, not "${answer}"`,
      );
    }
    const hasList = answer.includes("d");
    const content = (popup: SubRoot) => {
      const answers = [...answer.replaceAll("d", "")].map((letter) => ({
        label: ACCEPTING[letter] ?? DECLINING[letter],
        isPrimary: letter in ACCEPTING,
        onChoose() {
          const choice = popup.element.querySelector("select")?.value;
          popup.close();
          if (letter in ACCEPTING) ycommand?.(...hasList ? [choice] : []);
        },
      }));
      return (
        <Question text={question} answers={answers}>
          {hasList && (
            <select aria-label="Choice">
              {droplist.map((item) => <option key={item} value={item}>{item}</option>)}
            </select>
          )}
        </Question>
      );
    };
    super(content, { title, parent: windowOf(parent) });
  }
}

/**
 * A warning that blocks its window until Continue is pressed.
 *
 * @example `await new WarningWindow("The printer is offline.").closed;`
 */
export class WarningWindow extends SubRoot {
  constructor(text: string | readonly string[], { title = "Warning", parent }: PopupOptions = {}) {
    const content = (popup: SubRoot) => (
      <Question
        text={text}
        answers={[{
          label: "Continue",
          isPrimary: true,
          onChoose: () => popup.close(),
        }]}
      />
    );
    super(content, { title, parent: windowOf(parent), modal: true });
    this.element.role = "alertdialog";
  }
}
