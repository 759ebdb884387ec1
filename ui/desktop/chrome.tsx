// All of a window but its panes.
import { useSignalEffect } from "@preact/signals";
import type { ProjectInfo } from "../../host/desktop/protocol.ts";
import { menusOf } from "./built_in_menus.tsx";
import { ContextMenu, MenuBar } from "./menu_view.tsx";
import { iconUrl } from "./pictures.ts";
import type { Root } from "./root.ts";
import { desktop } from "./state.ts";

interface Props {
  root: Root;
}

export function Chrome({ root }: Props) {
  useFrame(root);
  const screen = desktop.project.value.screens.find(({ name }) => name === root.standalone);
  return (
    <div class="vis-window">
      <Styles />
      {screen?.hostMenubar !== false && <MenuBar menus={() => menusOf(root)} />}
      <main class={root.standalone ? "vis-dock vis-standalone" : "vis-dock"} />
      <footer class="vis-status">
        <StatusBar root={root} />
        <Banner root={root} />
      </footer>
      <TabMenu root={root} />
    </div>
  );
}

/** Keeps the window's title, icon and theme up to date. */
function useFrame({ view: { document }, shown, standalone }: Root): void {
  useSignalEffect(() => {
    const [{ title }, tabTitle] = [desktop.project.value, shown.tab.value?.title.value];
    document.title = shown.title.value ??
      (!tabTitle ? title : standalone ? tabTitle : `${title}: ${tabTitle}`);
  });
  useSignalEffect(() => {
    const { screens, icon } = desktop.project.value;
    const url = iconUrl(shown.icon.value ?? screens.find(({ name }) => name === standalone)?.icon ?? icon);
    const link = document.head.querySelector("link[rel=icon]")!;
    if (link.getAttribute("href") !== url) link.setAttribute("href", url);
  });
  useSignalEffect(() => void (document.documentElement.dataset.theme = desktop.theme.value));
}

function Styles() {
  return <>{Object.entries(desktop.styles.value).map(([id, css]) => <style key={id}>{css}</style>)}</>;
}

function copyrightLine({ copyright }: Pick<ProjectInfo, "copyright">, year: number): string {
  if (!copyright || copyright.includes("©")) return copyright ?? "";
  return `Copyright © ${year} by ${copyright}   All Rights Reserved.`;
}

function StatusBar({ root }: Props) {
  const project = desktop.project.value;
  const screen = project.screens.find(({ name }) => name === root.shown.tab.value?.screen);
  return (
    <>
      <span>
        {`${project.title} ${project.version}${screen ? ` — ${screen.name} ${screen.version}` : ""}`}
      </span>
      <span>{desktop.status.value ?? copyrightLine(project, new Date().getFullYear())}</span>
      <span>{desktop.isProject && `${desktop.fps.value.toFixed(1)} fps`}</span>
    </>
  );
}

function Banner({ root: { shown } }: Props) {
  const banner = desktop.hasEnded.value
    ? { text: "The app has stopped. You can close this window.", level: "ended" }
    : shown.banner.value;
  if (!banner) return null;
  return (
    <div class="vis-banner" role="alert" data-level={banner.level}>
      <span>{banner.text}</span>
      <button
        type="button"
        class="vis-dismiss"
        aria-label="Dismiss"
        onClick={() => shown.banner.value = undefined}
      />
    </div>
  );
}

function TabMenu({ root: { shown: { contextMenu } } }: Props) {
  const menu = contextMenu.value;
  return menu
    ? <ContextMenu entries={menu.entries} at={menu} onClose={() => contextMenu.value = undefined} />
    : null;
}
