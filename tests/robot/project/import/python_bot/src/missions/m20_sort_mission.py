import os

from raccoon import *

from src.services.sorting import SortingService
from src.steps import *
from src.steps.scan_dsl import scan_while_turning
from src.vision import describe_frame


def report(robot):
    sorting = robot.get_service(SortingService)
    if os.getenv("USE_CAMERA") == "1":
        info(describe_frame())
    info(f"Sorted {sorting.summary}, {sorting.share_full:.0%} full")


class M20SortMission(Mission):
    def sequence(self):
        return seq([
            scan_while_turning(20).speed(0.5),
            turn_to_heading_right(90),
            *[store_next(turn % 2 == 0) for turn in range(3)],
            drive_backward(cm=25 // 2),
            run(report),
        ])
