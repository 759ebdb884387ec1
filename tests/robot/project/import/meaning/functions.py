import functools
from contextlib import contextmanager, suppress

calls = 0


class Stuck(RuntimeError):
    def __init__(self, where, cm=0):
        super().__init__(f"stuck at {where}")
        self.cm = cm


def move(cm, speed=1.0, heading=None, *, blocking=True):
    return f"{cm} {speed:.1f} {heading} {blocking}"


def limited(seconds=5):
    return "endless" if seconds is None else seconds


def gather(first, *rest, scale=1, **extra):
    return [scale * n for n in (first, *rest)], sorted(extra)


def forward(**options):
    return move(1, **options)


def counted(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        global calls
        calls += 1
        return function(*args, **kwargs)

    return wrapper


@counted
def double(n):
    return 2 * n


@functools.lru_cache(maxsize=None)
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def counter():
    total = 0

    def bump(by=1):
        nonlocal total
        total += by
        return total

    return bump


def countdown(n):
    while n:
        yield n
        n -= 1
    yield from [0]


@contextmanager
def noted(name):
    print("enter", name)
    try:
        yield name.upper()
    finally:
        print("leave", name)


def attempt(error):
    try:
        if error:
            raise error
        result = "fine"
    except Stuck as stuck:
        return f"{stuck} after {stuck.cm}"
    except (KeyError, ValueError):
        result = "bad value"
    else:
        result += "!"
    finally:
        print("tidy")
    return result


def sort_out(thing):
    match thing:
        case 0 | 1:
            return "bit"
        case "left":
            return "side"
        case (x, y) if x == y:
            return "square"
        case [x, *others]:
            return f"{x} and {len(others)} more"
        case {"cm": cm}:
            return f"{cm} cm"
        case Stuck(cm=cm):
            return f"stuck {cm}"
        case str() as word:
            return word
        case _:
            return "other"


def main():
    print(move(3), move(3, 0.5), move(3, heading=90), move(speed=0.2, cm=4, blocking=False), move(*[5, 0.1]))
    print(limited(), limited(None), gather(1), gather(1, 2, scale=3, a_b=0), forward(heading=2), move(**{"cm": 9}))
    print(double(2), double(3), calls, fib(40), functools.partial(move, 7)(0.3), functools.reduce(lambda a, b: a * b, [2, 3], 4))
    print(functools.partial(move, heading=45)(8))
    bump = counter()
    print(bump(), bump(5), list(countdown(2)), sum(countdown(3)), list(map(abs, [-1, 2])), list(filter(None, [0, 1])))
    late, early = [], []
    for n in range(3):
        late.append(lambda: n)
        early.append(lambda n=n: n)
    print([f() for f in late], [f() for f in early], n)
    for n in range(3):
        if n == 5:
            break
    else:
        print("no break")
    while True:
        n += 1
        if n % 2:
            continue
        found = n
        break
    for round_ in range(3):
        if round_ == 0:
            kept = "first"
        print(kept, found)
    with noted("a") as big, suppress(KeyError):
        print(big)
        raise KeyError("x")
    print([attempt(error) for error in (None, Stuck("wall", cm=3), ValueError())])
    try:
        try:
            assert calls == 0, "counted"
        except AssertionError:
            raise
    except Exception as error:
        print(repr(error))
    print([sort_out(thing) for thing in (1, "left", (2, 2), [1, 2, 3], {"cm": 4}, Stuck("x"), "word", 2.5)])
    new, this, py, class_ = 1, 2, 3, 4
    my_value, myValue = 5, 6
    print(new + this + py + class_, my_value, myValue, py // 2, py % 2)
