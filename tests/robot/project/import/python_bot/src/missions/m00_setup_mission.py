from raccoon import *

from src.hardware.defs import Defs
from src.params import Params
from src.steps import choose_first_colour, lift


class M00SetupMission(SetupMission):
    setup_time = 90

    async def pre_start_gate(self, robot) -> None:
        await lift().to(0).run_step(robot)
        await robot._pre_start_gate()

    def sequence(self) -> Sequential:
        return seq([
            Defs.claw_servo.wide_open(),
            Params.lane_offset.ask("Lane offset"),
            choose_first_colour(),
        ])
