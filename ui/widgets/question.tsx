import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

export interface Answer {
  label: string;
  onChoose(): void;
  /** The first such answer has the focus, so Enter chooses it. */
  isPrimary?: boolean;
}

interface QuestionProps {
  text: string | readonly string[];
  answers: Answer[];
  /** Controls between the text and the buttons. */
  children?: ComponentChildren;
}

/** The content of a message box: its text, which also describes the box to screen readers, and its buttons. */
export function Question({ text, answers, children }: QuestionProps): VNode {
  const textId = useId();
  const paragraph = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => paragraph.current?.closest("dialog")?.setAttribute("aria-describedby", textId), []);
  const primary = answers.find((answer) => answer.isPrimary);
  return (
    <div class="vis-question">
      <p ref={paragraph} id={textId}>{typeof text === "string" ? text : text.join("\n")}</p>
      {children}
      <div class="vis-answers">
        {answers.map((answer, index) => (
          <button
            key={index}
            type="button"
            class={answer === primary ? "primary" : undefined}
            autofocus={answer === primary}
            onClick={answer.onChoose}
          >
            {answer.label}
          </button>
        ))}
      </div>
    </div>
  );
}
