import threading
from collections import deque
from dataclasses import dataclass
from enum import Enum

from raccoon import GenericRobot, RobotService


class Colour(Enum):
    BLUE = "blue"
    PINK = "pink"

    @property
    def other(self):
        return next(colour for colour in Colour if colour is not self)


@dataclass
class Pocket:
    index: int
    colour: Colour | None = None


class SortingService(RobotService):
    POCKETS = 8

    def __init__(self, robot: GenericRobot) -> None:
        super().__init__(robot)
        self.first = Colour.BLUE
        self.readings = deque(maxlen=5)
        self._pockets = [Pocket(index) for index in range(self.POCKETS)]
        self._lock = threading.Lock()

    def store(self, colour):
        with self._lock:
            pocket = next(each for each in self._pockets if not each.colour)
            pocket.colour = colour
            return pocket

    @property
    def summary(self):
        counts = {}
        for pocket in self._pockets:
            if pocket.colour is not None:
                counts[pocket.colour] = counts.get(pocket.colour, 0) + 1
        return " and ".join(f"{count} {colour.value}" for colour, count in counts.items())

    @property
    def share_full(self):
        return sum(1 for pocket in self._pockets if pocket.colour) / self.POCKETS
