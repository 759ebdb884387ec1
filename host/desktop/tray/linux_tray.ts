// The tray of Linux desktops: a StatusNotifierItem with a dbusmenu. KDE, Xfce, Cinnamon and Ubuntu's GNOME
// speak it.
import { type Body, BUS, type Incoming, SessionBus } from "./dbus.ts";
import type { Variant } from "./dbus_codec.ts";
import type { TrayEntry, TrayIcon, TrayView } from "./tray.ts";

type Properties = Record<string, Variant>;

const WATCHER_NAME = "org.kde.StatusNotifierWatcher";
const WATCHER = { destination: WATCHER_NAME, path: "/StatusNotifierWatcher", interface: WATCHER_NAME };
const ITEM = { path: "/StatusNotifierItem", interface: "org.kde.StatusNotifierItem" };
const MENU = { path: "/MenuBar", interface: "com.canonical.dbusmenu" };
const PROPERTIES = "org.freedesktop.DBus.Properties";
const LAYOUT = "(ia{sv}av)";
const ROOT_ID = 0;

export async function openLinuxTray(view: TrayView, onHidden: () => void): Promise<TrayIcon | undefined> {
  const bus = await SessionBus.connect();
  if (!bus) return undefined;
  const tray = new LinuxTray(bus, view, onHidden);
  await tray.start();
  return tray;
}

class LinuxTray implements TrayIcon {
  isShown = false;
  #name = `org.kde.StatusNotifierItem-${Deno.pid}-1`;
  #entries = new Map<number, TrayEntry>();
  #lastId = ROOT_ID;
  #revision = 0;

  constructor(private bus: SessionBus, private view: TrayView, private onHidden: () => void) {
    this.#number(view.entries);
    bus.onCall = (call) => this.#answer(call);
    // A panel may start after the app, as at login, and may restart or end.
    bus.onSignal = ({ member }) => {
      if (member === "NameOwnerChanged") this.#register();
      else if (member.startsWith("StatusNotifierHost")) this.#lookForPanel();
    };
    bus.closed.then(() => this.#setShown(false));
  }

  async start(): Promise<void> {
    const rules = [`member='NameOwnerChanged',arg0='${WATCHER_NAME}'`, `interface='${WATCHER_NAME}'`];
    for (const rule of rules) this.bus.call({ ...BUS, member: "AddMatch" }, ["s", `type='signal',${rule}`]);
    await this.bus.call({ ...BUS, member: "RequestName" }, ["su", this.#name, 0]);
    await this.#register();
  }

  update(view: TrayView): void {
    this.view = view;
    this.#number(view.entries);
    for (const member of ["NewIcon", "NewToolTip"]) this.bus.signal({ ...ITEM, member });
    this.bus.signal({ ...MENU, member: "LayoutUpdated" }, ["ui", ++this.#revision, ROOT_ID]);
  }

  close(): void {
    this.isShown = false;
    this.bus.close();
  }

  /** An entry keeps its number while it keeps its place and label, so a late click never hits another. */
  #number(entries: TrayEntry[]): void {
    const before = [...this.#entries];
    this.#entries = new Map(entries.map((entry, at) => {
      return [before[at] && before[at][1]?.label === entry?.label ? before[at][0] : ++this.#lastId, entry];
    }));
  }

  async #register(): Promise<void> {
    const [hasWatcher] = await this.bus.call({ ...BUS, member: "NameHasOwner" }, ["s", WATCHER_NAME]) ?? [];
    const call = { ...WATCHER, member: "RegisterStatusNotifierItem" };
    if (hasWatcher && await this.bus.call(call, ["s", this.#name])) await this.#lookForPanel();
    else this.#setShown(false);
  }

  async #lookForPanel(): Promise<void> {
    const question: Body = ["ss", WATCHER_NAME, "IsStatusNotifierHostRegistered"];
    const answer = await this.bus.call({ ...WATCHER, interface: PROPERTIES, member: "Get" }, question);
    this.#setShown((answer?.[0] as Variant | undefined)?.[1] === true);
  }

  #setShown(isShown: boolean): void {
    const wasShown = this.isShown;
    this.isShown = isShown;
    if (wasShown && !isShown) this.onHidden();
  }

  #answer(call: Incoming): Body | undefined {
    const { path, member, values } = call;
    if (call.interface === PROPERTIES) {
      const properties = path === MENU.path ? MENU_PROPERTIES : this.#itemProperties();
      if (member === "GetAll") return ["a{sv}", Object.entries(properties)];
      const name = values[1] as string;
      return member === "Get" && Object.hasOwn(properties, name) ? ["v", properties[name]] : undefined;
    }
    if (path === MENU.path) return this.#answerMenu(call);
    if (member === "Activate") this.view.activate();
    return ["Activate", "SecondaryActivate", "ContextMenu", "Scroll"].includes(member) ? [""] : undefined;
  }

  #answerMenu({ member, values }: Incoming): Body | undefined {
    const id = values[0] as number;
    const listed = (id: number) => Object.entries(this.#entryProperties(id));
    const all = [...this.#entries.keys()];
    const handle = ([id, event]: unknown[]) => {
      const entry = this.#entries.get(id as number);
      if (event === "clicked" && entry?.isEnabled) entry.choose();
    };
    switch (member) {
      case "GetLayout": {
        const children = id === ROOT_ID ? all.map((id) => [LAYOUT, [id, listed(id), []]]) : [];
        return [`u${LAYOUT}`, this.#revision, [id, listed(id), children]];
      }
      case "GetGroupProperties": {
        const ids = values[0] as number[];
        return ["a(ia{sv})", (ids.length > 0 ? ids : all).map((id) => [id, listed(id)])];
      }
      case "GetProperty":
        return ["v", this.#entryProperties(id)[values[1] as string] ?? ["s", ""]];
      case "Event":
        handle(values);
        return [""];
      case "EventGroup":
        (values[0] as unknown[][]).forEach(handle);
        return ["ai", []];
      case "AboutToShow":
        return ["b", false];
      case "AboutToShowGroup":
        return ["aiai", [], []];
    }
  }

  #itemProperties(): Properties {
    const { title, tooltip, iconFile } = this.view;
    return {
      Category: ["s", "ApplicationStatus"],
      Id: ["s", title],
      Title: ["s", title],
      Status: ["s", "Active"],
      // Panels take a file's path in place of a name, which spares us drawing an SVG.
      IconName: ["s", iconFile ?? "application-x-executable"],
      ToolTip: ["(sa(iiay)ss)", ["", [], tooltip, ""]],
      ItemIsMenu: ["b", false],
      Menu: ["o", MENU.path],
    };
  }

  #entryProperties(id: number): Properties {
    if (id === ROOT_ID) return { "children-display": ["s", "submenu"] };
    const entry = this.#entries.get(id);
    if (!entry) return { type: ["s", "separator"] };
    const { label, isEnabled, isChecked } = entry;
    // One underscore would mark the next letter as the entry's key.
    const shown: Properties = { label: ["s", label.replaceAll("_", "__")], enabled: ["b", isEnabled] };
    if (isChecked === undefined) return shown;
    return { ...shown, "toggle-type": ["s", "checkmark"], "toggle-state": ["i", Number(isChecked)] };
  }
}

const MENU_PROPERTIES: Properties = {
  Version: ["u", 3],
  Status: ["s", "normal"],
  TextDirection: ["s", "ltr"],
  IconThemePath: ["as", []],
};
