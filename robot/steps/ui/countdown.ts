import type { Robot } from "../../runtime/robot.ts";
import { StatusScreen } from "../../runtime/screens/built_in/messages.ts";
import type { Procedure } from "./ask.ts";

/** Waits until a time on the robot's clock, and shows the seconds that are left. */
export function* countDown({ clock, screens }: Robot, untilS: number, title: string): Procedure {
  if (clock.hasReached(untilS)) return;
  const screen = new StatusScreen({ title, iconName: "hourglass_top" });
  const open = screens.open(screen, { isAwaited: false });
  for (let leftS = Math.ceil(untilS - clock.nowS - 1e-6); leftS > 0; leftS--) {
    screen.message = `${leftS} s to go`;
    open.model.draw();
    yield () => clock.hasReached(untilS - leftS + 1);
  }
  open.dismiss();
}
