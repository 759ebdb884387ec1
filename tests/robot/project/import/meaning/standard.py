import asyncio
import csv
import functools
import itertools
import json
import math
import os
import re
import statistics
import sys
import time
from datetime import datetime
from pathlib import Path

HERE = Path(__file__).resolve().parent
NAME = re.compile(r"(?P<side>[a-z-]+)_(\d+)$", re.I)


def logged(method):
    @functools.wraps(method)
    def wrapper(self, *args, **kwargs):
        print("calling", method.__name__, self.total)
        return method(self, *args, **kwargs)

    return wrapper


def twice(times):
    def decorate(method):
        async def wrapper(*args):
            return [await method(*args) for _ in range(times)]

        return wrapper

    return decorate


class Tally:
    def __init__(self):
        self.total = 0

    @logged
    def add_up(self, amount, extra=0):
        self.total += amount + extra
        return self.total

    @twice(2)
    async def grow(self, amount):
        return self.add_up(amount, extra=1)


async def readings():
    for value in range(3):
        await asyncio.sleep(0.01)
        yield value, value * 2


def files(folder: Path):
    folder.mkdir(parents=True, exist_ok=True)
    table = folder / "runs.csv"
    with open(table, "w", newline="", encoding="utf-8") as f:
        writer = csv.writer(f)
        writer.writerow(["a,b", 'say "hi"', None, 1.5, True])
        named = csv.DictWriter(f, fieldnames=["x", "y"])
        named.writeheader()
        named.writerows([{"x": 1}, {"y": 2}])
    with table.open("a") as f:
        print("end", 3, file=f)
    with open(table) as f:
        print([line.strip() for line in f], f.closed)
    stored = os.path.join(folder, "state.json")
    with open(stored, "w") as f:
        json.dump({"b": [1, None], "a": "\u00e4"}, f, indent=2, sort_keys=True)
    print(repr(Path(stored).read_text()))
    with open(stored) as f:
        print(json.load(f)["b"])
    os.replace(stored, folder / "kept.json")
    print(sorted(os.listdir(folder)), os.path.exists(stored), table.is_file())
    print([each.name for each in folder.glob("*.c?v")], asyncio.iscoroutinefunction(main), asyncio.iscoroutinefunction(paths))
    for path in folder.iterdir():
        path.unlink()
    try:
        table.read_text()
    except FileNotFoundError as error:
        print(error)
    try:
        (folder / "none" / "x").write_text("x")
    except OSError as error:
        print(type(error).__name__)


def paths():
    path = Path("logs//a", "./b.tar.gz")
    print(path, path.name, path.stem, path.suffix, path.parents[1], path.with_suffix(".x"), f"{path.parent}")
    print(HERE.is_dir(), (HERE / "standard.py").exists(), path == Path("logs/a/b.tar.gz"), "/a" / Path("b"))
    print(os.path.dirname("/a"), os.path.basename("a/b.c"), os.path.splitext("a.d/.b"), os.path.join("a", "/b", "c"))


def patterns():
    found = NAME.match("Front-Left_12\n")
    if found:
        print(found.group("side"), int(found[2]) + 1, found.span(2), found.groupdict())
    print(re.search(r"\bx", "\u00e4x") is None, re.findall(r"[\w.]+", "gr\u00fcn 1.5"), re.findall(r"a{,2}b|{", "aab{"))
    print(re.sub(r"(\d)-(?P<n>\d)", r"\g<n>:\1", "1-2 3-4", count=1), re.split(r"\s*([,;])", "a ,b;c"))
    print(re.sub(r"\d+", lambda m: str(int(m.group()) * 2), "4 and 21"), bool(re.fullmatch("a|ab", "ab")))
    print(re.escape("a.b c"), re.findall(r"^\w", "a\nb", re.M), re.findall(r"[^\W\d]+", "ab1c"))


def pause(log):
    time.sleep(0.02)
    log.append("paused")
    return len(log)


def pause_twice(log):
    return pause(log) + pause(log)


async def main():
    files(Path("made") / "deep")
    paths()
    patterns()
    stamp = datetime(2026, 7, 4, 9, 5, 3)
    print(stamp, stamp.isoformat(), f"{stamp:%y%m%d_%H%M%S}", stamp.strftime("%a %b 100%%"))
    print((stamp - datetime(2026, 7, 4)).total_seconds(), len(time.strftime("%F")), datetime.now() > datetime(2020, 1, 1))
    print(list(itertools.islice(itertools.count(), 1, 8, 3)), list(itertools.accumulate([1, 2, 3])))
    print([f"{key}{len(list(group))}" for key, group in itertools.groupby("aabccc")], list(itertools.repeat(1, 2)))
    print(statistics.mode(["b", "a", "a", "b"]), math.isqrt(17), math.factorial(5))
    print(await Tally().grow(3))
    async for index, double in readings():
        print(index, double)
    loop = asyncio.get_running_loop()
    answer = loop.create_future()
    loop.call_later(0.02, lambda value: answer.set_result(value), "later")
    print(await asyncio.wait_for(answer, 1))
    os.environ["SAMPLE_SIDE"] = "left"
    print(os.getenv("SAMPLE_SIDE"))
    try:
        sys.exit(3)
    except SystemExit as error:
        print("exit", error)
    print(pause_twice([]))
