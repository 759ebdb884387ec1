// What every page has: the heading, the Options menu and the buttons.
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Problem } from "../../host/base/errors.ts";
import { MenuBar } from "../desktop/menu_view.tsx";
import { showMessage } from "../desktop/message_box.tsx";
import { iconUrl } from "../desktop/pictures.ts";
import { call, data, folder, mode } from "./session.ts";

export interface Action {
  label: string;
  /** Without it the button is disabled. */
  run?: (() => unknown) | false;
}

interface PageProps {
  heading: string;
  children: ComponentChildren;
  /** The last is the primary one. */
  actions: Action[];
  isWorking?: boolean;
}

export const CLOSE: Action = { label: "Close", run: () => call("close", false) };

export function Page({ heading, children, actions, isWorking }: PageProps) {
  const headingElement = useRef<HTMLHeadingElement>(null);
  const role = mode.value === "install" ? "Installer" : "Uninstaller";
  useLayoutEffect(() => {
    document.title = `${data.title} ${role}`;
    headingElement.current!.focus();
  }, [heading]);
  const primary = actions.at(-1)!;
  return (
    <form
      class="setup"
      onSubmit={(event) => {
        event.preventDefault();
        if (primary.run) primary.run();
      }}
    >
      <header>
        <Icon name={data.icons[mode.value]} />
        <div>
          <h1>{data.title} {role}</h1>
          <p>{[`Version ${data.version}`, data.company].filter(Boolean).join(" · ")}</p>
        </div>
        {!isWorking && <MenuBar menus={optionsMenu} />}
      </header>
      <main>
        <h2 ref={headingElement} tabIndex={-1}>{heading}</h2>
        {children}
      </main>
      <footer>
        {actions.map((action) => (
          <button
            key={action.label}
            type={action === primary ? "submit" : "button"}
            disabled={!action.run}
            onClick={action !== primary && action.run || undefined}
          >
            {action.label}
          </button>
        ))}
      </footer>
    </form>
  );
}

/** A picture that is missing leaves a gap. */
export function Icon({ name }: { name: string }) {
  return (
    <img
      key={name}
      src={iconUrl(name)}
      alt=""
      onError={(event) => event.currentTarget.style.opacity = "0"}
    />
  );
}

export function ProblemText({ problem: { message, why, fix } }: { problem: Problem }) {
  return (
    <div class="setup-problem" role="alert">
      <strong>{message}</strong>
      {[why, fix].map((line) => line && <p key={line}>{line}</p>)}
    </div>
  );
}

function optionsMenu() {
  const other = mode.peek() === "install"
    ? [{ label: "Run Uninstaller", command: () => mode.value = "uninstall" }]
    : data.mode === "install"
    ? [{ label: "Run Installer", command: () => mode.value = "install" }]
    : [];
  return [{ label: "Options", items: [...other, { label: "Verify File Integrity", command: verify }] }];
}

async function verify(): Promise<void> {
  const outcome = await call("verify", folder.peek());
  const text = "problem" in outcome
    ? `${outcome.problem.message}.`
    : outcome.result.faults.length === 0
    ? `${data.title} ${outcome.result.version} is intact.`
    : [...outcome.result.faults, "", "Install again to mend it. Your data is kept."].join("\n");
  await showMessage("Verify File Integrity", text);
}
