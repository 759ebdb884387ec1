from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass, field, replace
from enum import Enum, IntEnum, auto
from functools import cached_property
from typing import ClassVar, NamedTuple, Optional, Protocol


class Colour(Enum):
    BLUE = auto()
    PINK = auto()

    @property
    def other(self) -> Colour:
        return Colour.PINK if self is Colour.BLUE else Colour.BLUE


class Side(str, Enum):
    LEFT = "left"
    RIGHT = "right"


class Gear(IntEnum):
    LOW = 1
    HIGH = 3


@dataclass(frozen=True)
class Point:
    x: int
    y: int = 0

    def __add__(self, other):
        return Point(self.x + other.x, self.y + other.y)

    @classmethod
    def diagonal(cls, n):
        return cls(x=n, y=n)


@dataclass
class Slot:
    count: ClassVar[int] = 0
    index: int
    colour: Optional[Colour] = None
    history: list[str] = field(default_factory=list)
    label: str = field(init=False, default="")

    def __post_init__(self):
        Slot.count += 1
        self.label = f"slot {self.index}"


@dataclass
class DeepSlot(Slot):
    depth_cm: int = 4


class Reading(NamedTuple):
    port: int
    raw_value: int = 0


class Sized(Protocol):
    def area(self) -> float: ...


class Loud:
    def shout(self):
        return self.describe().upper()


class Shape(ABC):
    sides = 0
    made = []

    def __init__(self, name):
        self.name = f"{name}/{self.sides}"
        self.made.append(name)

    @abstractmethod
    def area(self): ...

    def describe(self, unit="cm"):
        return f"{self.name} {self.area()} {unit}"

    def __str__(self):
        return f"<{self.name}>"


class Square(Loud, Shape):
    sides = 4

    def __init__(self, size):
        self._size = size
        super().__init__("square")

    def area(self):
        return self._size ** 2

    def describe(self, unit="cm"):
        return "a " + super().describe(unit=unit)

    @property
    def size(self):
        return self._size

    @size.setter
    def size(self, value):
        self._size = max(value, 0)

    @cached_property
    def slow(self):
        print("worked out")
        return 1

    @staticmethod
    def unit():
        return Square(1)


class Drum:
    POCKETS = 3

    def __init__(self):
        self.pockets = [None] * self.POCKETS
        self.last = None

    def __len__(self):
        return sum(1 for each in self.pockets if each is not None)

    def __getitem__(self, index):
        return self.pockets[index % Drum.POCKETS]

    def __iter__(self):
        return iter(self.pockets)

    def __enter__(self):
        return self

    def __exit__(self, kind, error, trace):
        print("closed", kind is None)
        return True

    def get(self, index):
        return self[index]

    def fill(self, colour):
        self.last = None
        self.note(colour)
        if self.last is not None:
            self.pockets[len(self)] = self.last.name

    def note(self, colour):
        self.last = colour


def first_of(holder):
    return holder.get(0)


def total(shapes: list[Sized]):
    return sum(shape.area() for shape in shapes)


def main():
    print(Colour.BLUE, Colour.BLUE.other.name, Colour(2).value, Colour["PINK"] == Colour.PINK, [c.name for c in Colour], len(Colour))
    print(Side.LEFT == "left", Side("right").name, {Side.LEFT: 1}["left"], Gear.HIGH > Gear.LOW, Gear.HIGH * 2, f"{Gear.LOW}", repr(Colour.PINK))
    a = Point(1) + Point.diagonal(2)
    print(a, a == Point(3, 2), a is Point(3, 2), a in [Point(3, 2)], {a: "found"}[Point(3, 2)], replace(a, y=9), asdict(a))
    one, two = Slot(1), DeepSlot(2, colour=Colour.PINK, depth_cm=7)
    one.history.append("filled")
    print(one.label, two.label, one.history, two.history, Slot.count, two.depth_cm, one.colour or "empty", isinstance(two, Slot))
    port, raw = reading = Reading(2, raw_value=900)
    print(DeepSlot.depth_cm, reading, port, raw, reading[1], reading == (2, 900), reading._replace(port=3).port)
    square = Square(3)
    square.size = -2
    square.size += 2
    print(square, square.describe(unit="mm"), square.shout(), square.unit().area(), square.slow + square.slow, Shape.made)
    print(total([square, Square.unit()]), type(square).__name__, hasattr(square, "size"), getattr(two, "depth_cm"), getattr(two, "no", 0))
    area = square.area
    makers = {"square": Square, "unit": lambda _: Square.unit()}
    print(area(), [make(5).area() for make in makers.values()])
    with Drum() as drum:
        print(bool(drum))
        drum.fill(Colour.BLUE)
        print(bool(drum), drum[3], list(drum), "BLUE" in drum, first_of(drum), first_of({0: "dict"}))
        raise ValueError("swallowed")
