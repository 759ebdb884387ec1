// Screens for `async` steps. Their handlers run as part of the step, so they may await and move hardware.
import type { Robot } from "../../runtime/robot.ts";
import type { OpenScreen } from "../../runtime/screens/open_screen.ts";
import type { UIScreen } from "../../runtime/screens/ui_screen.ts";

/** Screens whose handlers are running, and must not be entered a second time. */
const handling = new WeakSet<OpenScreen>();

export async function handleEvents(open: OpenScreen): Promise<void> {
  if (handling.has(open)) return;
  handling.add(open);
  try {
    for (const result of open.handleEvents()) await result;
  } finally {
    handling.delete(open);
  }
}

export async function showUntilClosed<Result>(robot: Robot, screen: UIScreen<Result>): Promise<Result> {
  const open = robot.screens.open(screen, { isAwaited: true });
  try {
    while (!open.isOver) {
      await robot.nextTick();
      if (open.hasEvents) await handleEvents(open);
    }
    return open.result;
  } finally {
    open.dismiss();
  }
}

/**
 * Shows a screen and answers its events beside whatever else the step does. It awaits no tick in between,
 * which would hide from the simulator that the step is waiting for a timer. A handler's error rejects `served`.
 */
export function showBeside(robot: Robot, screen: UIScreen): { open: OpenScreen; served: Promise<void> } {
  const open = robot.screens.open(screen, { isAwaited: false });
  const serve = async (): Promise<void> => {
    while (!open.isOver) {
      await new Promise<void>((resolve) => {
        open.onEvent = () => {
          robot.scheduler.asyncSteps.needsMicrotasks = true;
          resolve();
        };
      });
      await handleEvents(open);
    }
  };
  return { open, served: serve() };
}
