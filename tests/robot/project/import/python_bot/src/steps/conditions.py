from __future__ import annotations

from typing import TYPE_CHECKING

from raccoon.step.condition import StopCondition

if TYPE_CHECKING:
    from raccoon.robot.api import GenericRobot


class after_ticks(StopCondition):
    def __init__(self, count: int = 100):
        self._count = count

    def start(self, robot: GenericRobot) -> None:
        self._left = self._count

    def check(self, robot: "GenericRobot") -> bool:
        self._left -= 1
        return not self._left
