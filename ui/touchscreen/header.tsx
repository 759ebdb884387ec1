import type { JSX } from "preact";
import type { ScreenAction, ScreenState } from "../../robot/io/screen_protocol.ts";
import { formatTimer } from "../../robot/runtime/screens/typing.ts";
import { Icon } from "./display.tsx";

const HURRY_S = 20;
const PAGE_KEYS = [
  { label: "Previous page", icon: "chevron_left", by: -1 },
  { label: "All pages", icon: "apps", by: 0 },
  { label: "Next page", icon: "chevron_right", by: 1 },
] as const;
/** A longer title is set smaller. */
const LARGE_TITLE_CHARACTERS = 24;
/** A longer one would make the bar too tall, and stands above the content instead. */
export const MOST_TITLE_CHARACTERS = 60;

interface HeaderProps {
  screen: ScreenState | null;
  send(action: ScreenAction): void;
}

/** The title bar. While a program runs, Stop is always in its right corner. */
export function Header({ screen, send }: HeaderProps): JSX.Element {
  const { id, title = "", setupTimer, simulator, hasPages, isOver } = screen ?? {};
  return (
    <header class="ts-header">
      <h1 class={title.length > LARGE_TITLE_CHARACTERS ? "ts-long" : ""}>
        {id && title.length <= MOST_TITLE_CHARACTERS ? title : ""}
      </h1>
      {simulator && <SimulatorKeys {...simulator} send={send} />}
      {hasPages && (
        <nav class="ts-header-keys">
          {PAGE_KEYS.map(({ label, icon, by }) => (
            <button
              key={by}
              type="button"
              class="ts-key"
              aria-label={label}
              onClick={() => send({ action: "turn_page", by })}
            >
              <Icon name={icon} size={28} />
            </button>
          ))}
        </nav>
      )}
      {setupTimer && <Timer {...setupTimer} />}
      {!isOver && (
        <button
          type="button"
          class="ts-key ts-danger ts-stop"
          onClick={() => send({ action: "stop" })}
        >
          <Icon name="stop" size={28} />Stop
        </button>
      )}
    </header>
  );
}

function SimulatorKeys(
  { tapeCm, isLampOn, send }: NonNullable<ScreenState["simulator"]> & Pick<HeaderProps, "send">,
): JSX.Element {
  return (
    <div class="ts-header-keys" role="group" aria-label="Simulator">
      {tapeCm !== null && <span class="ts-tape">Tape: {tapeCm}&nbsp;cm</span>}
      {isLampOn !== null && (
        <button
          type="button"
          class={`ts-key ${isLampOn ? "ts-warning" : ""}`}
          aria-pressed={isLampOn}
          onClick={() => send({ action: "sim_lamp", isOn: !isLampOn })}
        >
          <Icon name="lightbulb" /> Lamp
        </button>
      )}
      <button type="button" class="ts-key" onClick={() => send({ action: "sim_button" })}>
        <Icon name="radio_button_checked" /> Button
      </button>
    </div>
  );
}

function Timer({ seconds, paused }: NonNullable<ScreenState["setupTimer"]>): JSX.Element {
  const urgency = paused || seconds > HURRY_S ? "" : seconds < 0 ? "ts-danger" : "ts-warning";
  return (
    <span class={`ts-timer ${urgency}`} role="timer">
      <Icon name={paused ? "pause" : "timer"} size={28} />
      {formatTimer(seconds)}
    </span>
  );
}
