from libstp import *

from ..hardware.defs import Defs
from ..params import Params
from ..steps.conditions import after_ticks


def lineup(extra_cm=0):
    """Hides the library's function of this name."""
    return drive_forward(heading=0).until(over_line(Defs.front.left) + after_cm(2 + extra_cm))


class M10LeaveBoxMission(Mission):
    time_budget = 30

    def sequence(self) -> Sequential:
        return seq([
            mark_heading_reference(),
            # wait_for_button("only for testing"),
            parallel(
                lineup(extra_cm=Params.lane_offset.get() + 10),
                Defs.lift_servo._45deg(120),  # slowly, or the cube falls
            ),
            turn_to_heading_right(degrees=90),
            strafe_right(2, 0.5),
            drive_forward().until(
                (after_cm(40) & on_black(Defs.front.right, 0.6))
                | after_ticks(count=1500)  # in case the tape is missed
            ),
        ])
