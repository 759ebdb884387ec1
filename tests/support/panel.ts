// A real Xfce panel with only a tray in it, on a bus of its own.
import { tempDir } from "./files.ts";

const PANEL_SETTINGS = `<channel name="xfce4-panel" version="1.0">
  <property name="configver" type="int" value="2"/>
  <property name="panels" type="array"><value type="int" value="1"/>
    <property name="panel-1" type="empty">
      <property name="position" type="string" value="p=6;x=0;y=0"/>
      <property name="position-locked" type="bool" value="true"/>
      <property name="size" type="uint" value="40"/>
      <property name="plugin-ids" type="array"><value type="int" value="1"/></property>
    </property>
  </property>
  <property name="plugins" type="empty"><property name="plugin-1" type="string" value="systray"/></property>
</channel>`;

/** `await using` ends the bus, and with it the services that it has started. */
export async function startSessionBus() {
  const stack = new AsyncDisposableStack();
  const home = stack.use(tempDir({ "xfce4/xfconf/xfce-perchannel-xml/xfce4-panel.xml": PANEL_SETTINGS }));
  const socket = `unix:abstract=denkit-test-${crypto.randomUUID()}`;
  const own = {
    HOME: home.path,
    XDG_CONFIG_HOME: home.path,
    XDG_CACHE_HOME: home.path,
    NO_AT_BRIDGE: "1",
    GIO_USE_VFS: "local",
  };
  const env = { DBUS_SESSION_BUS_ADDRESS: socket };
  const start = (program, args, options) => {
    const settings = { args, stdout: "null", stderr: "null", detached: true, ...options };
    const child = new Deno.Command(program, { ...settings, env: { ...own, ...env, ...options.env } }).spawn();
    const end = () =>
      Promise.try(() => Deno.kill(-child.pid, "SIGKILL")).catch(() => {}).then(() => child.status);
    stack.defer(end);
    return { child, end };
  };
  const { child } = start(
    "dbus-daemon",
    ["--session", "--nofork", "--print-address", `--address=${socket}`],
    { stdout: "piped" },
  );
  await child.stdout.getReader().read();
  return {
    env,
    /** Its first icon is at the top left of the screen. */
    startPanel: (displayEnv) =>
      start("xfce4-panel", ["--sm-client-disable", "--disable-wm-check"], { env: displayEnv }),
    [Symbol.asyncDispose]: () => stack.disposeAsync(),
  };
}
