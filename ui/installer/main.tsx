// The page of a released app's installer and uninstaller.
import { render } from "preact";
import { browserWindow, WindowGeometry } from "../desktop/geometry.ts";
import { Installer, restartInstaller } from "./installer.tsx";
import { hasEnded, mode } from "./session.ts";
import { Uninstaller } from "./uninstaller.tsx";

function Setup() {
  if (hasEnded.value) return <p class="setup-ended">This has ended. You can close the window.</p>;
  return mode.value === "install" ? <Installer /> : <Uninstaller />;
}

new WindowGeometry(browserWindow(() => window)).setGeometry({ align: "center" });
mode.subscribe(restartInstaller);
render(<Setup />, document.body.appendChild(document.createElement("div")));
