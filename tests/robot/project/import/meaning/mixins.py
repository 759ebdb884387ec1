import logging
from collections import namedtuple
from typing import Callable, TypedDict

log = logging.getLogger(__name__)
Pair = namedtuple("Pair", ["left_cm", "right_cm"])
Listener = Callable[[str], None]
_tries = {"count": 0}
_memory = None


class Levels(TypedDict):
    blocked: float


class Retrying:
    attempts = 3

    def retry(self, work, *args, **kwargs):
        for attempt in range(1, self.attempts + 1):
            try:
                return work(*args, **kwargs)
            except RuntimeError as error:
                self.failures += 1
                if attempt == self.attempts:
                    raise ValueError(f"gave up: {error}") from error


class Calibrated:
    def __init__(self, *args):
        super().__init__(*args)
        self.levels = []

    @property
    def middle(self):
        return sum(self.levels) / 2 if self.levels else None


class Named:
    def __init__(self, name):
        self.name = name


class Drum(Calibrated, Retrying, Named):
    def __init__(self, name):
        self.failures = 0
        super().__init__(name.upper())
        self._listener: Listener | None = None

    def fill(self, colour):
        if self._listener:
            self._listener(colour)


class Nameless(Named):
    def __init__(self):
        self.own = hasattr(self, "name")


def flaky(needed, by=1):
    _tries["count"] += by
    if _tries["count"] < needed:
        raise RuntimeError("stall")
    return _tries["count"]


def remember():
    global _memory
    if _memory is None:
        _memory = {}
    _memory.setdefault("calls", []).append(1)
    return len(_memory["calls"])


def main():
    drum, heard = Drum("drum"), []
    drum.fill("lost")
    drum._listener = heard.append
    drum.fill("blue")
    print(drum.name, heard, drum.middle, isinstance(drum, Retrying), Nameless().own)
    drum.levels += [100, 301]
    print(drum.middle, drum.retry(flaky, 15, by=10), drum.failures, remember(), remember())
    try:
        drum.retry(flaky, 99)
    except ValueError as error:
        print(error, drum.failures)
    pair = Pair(1, right_cm=2)
    print(pair, pair[1], Levels(blocked=1.5)["blocked"])
    grid = [[0] * 3 for _ in range(2)]
    grid[1][2] += 5
    print(grid, [sum(column) for column in zip(*grid)])
