import { useEffect, useState } from "preact/hooks";
import { host } from "./host.ts";
import { iconUrl } from "./pictures.ts";
import { desktop } from "./state.ts";
import type { Tab } from "./tab.ts";

export function TabHeader({ tab }: { tab: Tab }) {
  const icon = desktop.project.value.screens.find(({ name }) => name === tab.screen)?.icon;
  return (
    <span
      class="vis-tab-label"
      data-tab-id={tab.id}
      onAuxClick={(event) => event.button === 1 && tab.close()}
    >
      {icon && (
        <img
          src={iconUrl(icon)}
          alt=""
          draggable={false}
          onError={(event) => event.currentTarget.hidden = true}
        />
      )}
      <span title={tab.title}>{tab.title}</span>
      <button
        type="button"
        class="vis-dismiss"
        tabIndex={-1}
        aria-label={`Close ${tab.label}`}
        // dockview activates a tab on an unhandled press, and closing one should not.
        onPointerDown={(event) => event.preventDefault()}
        onClick={(event) => {
          event.preventDefault();
          event.stopPropagation();
          tab.close();
        }}
      />
    </span>
  );
}

/** What a window without tabs shows. */
export function EmptyPane() {
  const { title, screens } = desktop.project.value;
  // A new window is empty for an instant, which is not worth a button for every screen.
  const [isLasting, setLasting] = useState(false);
  useEffect(() => setLasting(true), []);
  if (!isLasting) return null;
  return (
    <div>
      <h2>{title}</h2>
      <p>
        {screens.length > 0
          ? "Open a screen:"
          : "There are no screens yet. Add one with `vis add screen Home`."}
      </p>
      {screens.map(({ name, desc }) => (
        <button type="button" key={name} onClick={() => host.open(name)}>
          <strong>{name}</strong> <span>{desc}</span>
        </button>
      ))}
    </div>
  );
}
