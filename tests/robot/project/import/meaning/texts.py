import json


def show(value):
    print(f"{value} {value!r}")


def main():
    cm, count, name = 12.0, 7, "Grüße"
    print(f"{cm} {count} {cm / 8} {count / 7} {name!r} {count=} {None} {True} {[cm, 1.5]} {(count, cm)} {(1,)}")
    print(f"{cm:.1f}|{cm:8.2f}|{cm:<8.2f}|{-cm:08.2f}|{cm:+.0f}|{2.5:.0f}|{0.125:.2f}|{0.456:.1%}|{cm:g}|{cm:6}|")
    print(f"{count:03d}|{count:>4}|{count:*^5}|{255:x}|{255:#X}|{5:08b}|{1234567:,}|{1234.5:,.2f}|{name:>7}|{name:.2}|")
    print(f"{1e-7} {1e16} {123456789.0:.3g} {0.00001234:.2e} {1500.0:.2} {cm:{count}.{2}f} {{x}} `$ ${{y}} \\ \"q\"")
    print("%d of %s at %.2f%% %5s|%-4d|%03d" % (3.9, "all", 0.125, "a", 1, 7), "%s" % name, "%r" % "x")
    print("{} {:>3} {side}".format(1, 2, side="left"), "{1}{0}".format("a", "b"), format(3.14159, ".2f"))
    print("one " "two", 'it\'s', r"a\b", """x""" + "y" * 3, "\t|\x41\u00e4", repr("it's"), str(1.0), str([]))
    line = "  left, right ,, up "
    print(line.strip().split(","), line.split(), line.split(",", 1), line.rsplit(",", 1), "a=b=c".partition("="))
    print(name.upper(), name.lower(), "ab cd".title(), "ab".capitalize(), "7".zfill(3), "a".center(4, "."), "a".ljust(3) + "|")
    print(name[0], name[-1], name[1:3], name[:-1], name[::-1], len(name), "ü" in name, name.find("z"), name.count("e"))
    print("-".join(str(n) for n in range(3)), "a.b.c".replace(".", "$&", 1), name.startswith(("x", "G")), "12".isdigit())
    print("xxaxx".strip("x"), "a\nb\n".splitlines(), "m01_go".removeprefix("m01_"), ord("A"), chr(66), hex(255))
    for value in (None, True, "t", 3, [1, "a", None], {"k": [True]}, {1: 2}):
        show(value)
    print(json.dumps({"a": [1, None], "b": "c"}), json.loads('{"x": [1, 2]}')["x"][-1])
