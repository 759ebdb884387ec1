import copy
import itertools
from collections import Counter, defaultdict, deque

POSITIONS = {"up": 90, "down": 10}


def describe(things):
    return "some" if things else "none"


def add_to(item, shared=[]):
    shared.append(item)
    return len(shared)


def clean(box):
    """Gets a list, a dict and a set, so that nothing is known about `box`."""
    twin = box.copy()
    box.clear()
    return len(twin), len(box), not box


def main():
    print([describe(x) for x in ([], [0], {}, {"a": 0}, set(), "", "0", 0, 0.0, None, (), deque())])
    empty = []
    print(empty or "fallback", [1] and 2, 0 or None, "" or "x", not empty, empty == [], [1, [2]] == [1, [2]])
    items = [3, 1, 2]
    alias = items
    items += [10]
    items.insert(0, 7)
    items.extend(x * 2 for x in (4, 5))
    items.remove(1)
    print(alias)
    print(items.pop(), items.pop(0), items.index(2), items[-1], items[1:], items[::2], items[5:], 10 in items)
    items.sort()
    print(items, sorted(["b", "A", "c"], key=str.lower), sorted(items, reverse=True), list(reversed(items)))
    items[0], items[-1] = items[-1], items[0]
    items[1:3] = [0]
    del items[0]
    for index in range(len(items)):
        print(items[index - 1])
    first, *middle, last = range(5)
    (a, b), c = (1, 2), 3
    a, b = b, a
    print(first, middle, last, a, b, c, [0] * 3, [1] + [2], (1, 2) + (3,))
    print([(i, x) for i, x in enumerate("ab", start=1)], list(zip([1, 2, 3], "xy")), list(range(5, 0, -2)))
    print([x * y for x in range(3) if x for y in (1, 10) if x + y != 3], {x % 2 for x in range(4)} == {0, 1})
    print(any(x > 2 for x in items), all([]), min([], default=-1), max("ab", "c", key=len), next((x for x in items if x > 99), None))
    print([y for x in (1, 2, 3) if (y := x * x) > 1], [f() for f in [lambda: n for n in range(2)]])

    print(POSITIONS["up"], POSITIONS.get("left"), POSITIONS.get("left", 0), "up" in POSITIONS, "constructor" in POSITIONS)
    for name, degrees in POSITIONS.items():
        print(name, degrees)
    slots = {}
    slots[2] = "blue"
    slots[1] = "pink"
    slots.setdefault(1, "no")
    slots.update({0: "red"})
    print(slots)
    print(list(slots), [key + 1 for key in slots], slots.pop(2), slots.pop(9, "gone"), len(slots), {**POSITIONS, "up": 1})
    seen = {(0, 1): "a"}
    seen[(0, 1)] += "b"
    print(seen[0, 1], (0, 1) in seen, len({(1, 2), (1, 2)}), {v: k for k, v in POSITIONS.items()}, dict(a=1), dict([(1, 2)]))
    print(sorted({1, 2, 3} - {2}), sorted({1} | {5}), sorted({1, 2} & {2}), {1} <= {1, 2}, max(POSITIONS, key=POSITIONS.get))
    groups = defaultdict(list)
    for word in ("ab", "ac", "b"):
        groups[word[0]].append(word)
    votes = Counter("abca")
    votes["z"] += 1
    print(dict(groups), votes.most_common(1)[0][0], votes["q"], len(votes))
    window = deque(maxlen=2)
    for reading in (1, 2, 3):
        window.append(reading)
    window.appendleft(0)
    print(list(window), window.popleft(), sum(window), len(window) == window.maxlen)
    nested = {"a": [1]}
    twin = copy.deepcopy(nested)
    twin["a"].append(2)
    print(nested, twin, add_to(1), add_to(2), add_to(3, []), clean([1]), clean({"a": 1}), clean({1, 2}))
    print([list(pair) for pair in itertools.combinations([1, 2, 3], 2)], list(itertools.chain([1], [2])))
    for read in (lambda: items[9], lambda: POSITIONS["left"], lambda: slots[7], lambda: [].pop()):
        try:
            read()
        except LookupError as error:
            print(type(error).__name__)
