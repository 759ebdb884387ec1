// The script of every window but the first, which draws into them.
import { createDockview } from "dockview";

Object.assign(globalThis, { createDockview });

// Without the first window, this one's content has no code.
setInterval(() => (!opener || opener.closed) && close(), 1000);
