import math
import statistics
from math import *

LIMIT = 3


def untyped(a, b):
    return a + b, a * 2, a == b, (a and True) == 1


def wrap(degrees):
    return (degrees + 180) % 360 - 180


def main():
    for a in [7, -7, 0]:
        for b in (2, -2, 3):
            print(a // b, a % b, a / b, divmod(a, b), a ** 2, -a ** 2, int(a / b))
    print(7.5 // 2, -7.5 % 2, 1 // 0.1, 2 ** -1, 2 ** 3 ** 2, 10 - (4 - 3), 8 / (4 / 2))
    print([round(x) for x in (0.5, 1.5, 2.5, -0.5, -1.5, 2.51)], round(2.675, 2), round(0.125, 2), round(1250, -2))
    print(wrap(-190), wrap(540), abs(-3), min(3, 2.5), max([1, 9, 4]), sum([True, False, True]), True + True)
    print(1 << 40, 0xFF & 0b1010, 5 | 2, 5 ^ 1, ~5, 1_000, 1e3, .5, 5.)
    print(int("42"), int(" -7 "), int(-3.9), float("1e-3"), int("ff", 16), float("inf") > 1e308, bool(0.0))
    print(f"{math.degrees(math.atan2(1, 1)):.3f} {hypot(3, 4)} {floor(-2.5)} {ceil(2.1)} {copysign(2, -0.1)} {pi:.4f}")
    print(math.isclose(0.1 + 0.2, 0.3), math.isclose(1, 1.1, abs_tol=0.2), math.fmod(-7, 2), math.log(8, 2))
    print(statistics.median([5, 1, 3]), statistics.mean([1, 2]), f"{statistics.stdev([1, 2, 4]):.4f}")
    print(untyped(1, 1), untyped("a", "b"), untyped([1], [1]))
    print(0 < LIMIT < 5, 1 < 2 > 3, LIMIT == 4, LIMIT != 3, not LIMIT == 3, (1, 2) < (1, 3), "a" < "b")
    total = 10
    total -= 3 - 1
    total *= 2 + 1
    total //= 5
    total %= 3
    total **= 2
    print(total)
    for risky in (lambda: 1 / (LIMIT - 3), lambda: math.sqrt(-1), lambda: int("x")):
        try:
            risky()
        except (ZeroDivisionError, ValueError) as error:
            print(type(error).__name__)
