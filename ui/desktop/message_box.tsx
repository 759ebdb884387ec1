import type { ComponentChildren } from "preact";
import type { Root } from "./root.ts";
import { SubRoot } from "./sub_root.tsx";

/** The host's own modal boxes. Gives the label of the button that was pressed. */
async function ask(title: string, content: ComponentChildren, labels: string[], parent?: Root) {
  let chosen: string | undefined;
  const body = (popup: SubRoot) => (
    <>
      <div class="vis-box-text">{content}</div>
      <div class="vis-box-buttons">
        {labels.map((label, index) => (
          <button
            type="button"
            key={label}
            class={index === 0 ? "primary" : undefined}
            autofocus={index === 0}
            onClick={() => {
              chosen = label;
              popup.close();
            }}
          >
            {label}
          </button>
        ))}
      </div>
    </>
  );
  await new SubRoot(body, { title, parent, modal: true }).closed;
  return chosen;
}

export async function showMessage(title: string, content: ComponentChildren): Promise<void> {
  await ask(title, content, ["OK"]);
}

export async function askYesNo(parent: Root | undefined, title: string, question: string): Promise<boolean> {
  return await ask(title, question, ["Yes", "No"], parent) === "Yes";
}
