"""Small random machines, each written twice: in the language, and in Python for an explicit-state search."""

from itertools import product
from typing import NamedTuple

DOMAINS = {"0..3": range(4), "-1..1": range(-1, 2), "[0, 2, 5]": [0, 2, 5], "3..7": range(3, 8)}
PRELUDE = "let total = n + a\ndef grows(x) = x' > x\ndef twice(x) = 2 * x\n"


class Both(NamedTuple):
    source: str
    python: str  # over the states `now` and `later`


def joined(source, python, *parts):
    return Both(source.format(*(p.source for p in parts)), python.format(*(p.python for p in parts)))


class Writer:
    def __init__(self, random, third):
        self.random, self.third = random, third

    def name(self, name, at):
        return Both(name, f"{at}[{name!r}]")

    def number(self, depth, at, primes):
        choice = self.random.randrange(9 if depth else 3)
        if primes and self.random.random() < 0.3:
            return joined("({})'", "{}", self.number(depth, "later", False))
        if choice < 3:
            constant = str(self.random.randrange(6))
            total = joined("total", "({} + {})", self.name("n", at), self.name("a", at))
            return self.random.choice([self.name("n", at)] * 3 + [total, *[Both(constant, constant)] * 2])
        x, y = (self.number(depth - 1, at, primes) for _ in "xy")
        if choice == 3:
            condition = self.truth(depth - 1, at, primes)
            return joined("(if {2} then {0} else {1})", "({0} if {2} else {1})", x, y, condition)
        if choice == 4:
            return joined("twice({})", "(2 * {})", x)
        form = self.random.choice(["({} + {})", "({} - {})", "({} * {})", "(({} + {}) % 3)", "max({}, {})"])
        return joined(form, form, x, y)

    def truth(self, depth, at="now", primes=False):
        choice = self.random.randrange(8 if depth else 3)
        if primes and self.random.random() < 0.2:
            return joined("({})'", "{}", self.truth(depth, "later", False))
        if choice < 2:
            return self.name(self.random.choice("aik"), at)
        if choice == 2:
            value = self.random.choice(self.third[1])
            return joined(
                "(t = " + repr(value).replace("'", '"') + ")", f"({{}} == {value!r})", self.name("t", at)
            )
        if choice < 5:
            form = "({} " + self.random.choice(["==", "!=", "<", "<="]) + " {})"
            return joined(form, form, *(self.number(depth - 1, at, primes) for _ in "xy"))
        form = self.random.choice(["({} and {})", "({} or {})", "({} != {})", "(not {} or {})"])
        return joined(form, form, *(self.truth(depth - 1, at, primes) for _ in "xy"))

    def steps(self, low, high):
        pick = self.random.choice
        n, next_n, guard = self.name("n", "now"), self.name("n", "later"), self.truth(1)
        counting = joined("(if {1} then {0} + 1 else {0})", "({0} + 1 if {1} else {0})", n, guard)
        wrapping = joined(
            f"(if n = {high} then {low} else n + 1)", f"({{0}} + 1 if {{0}} < {high} else {low})", n
        )
        yield pick([
            joined("n' = {1}", "{0} == {1}", next_n, pick([counting, self.number(2, "now", False)])),
            joined("n' = {1}", "{0} == {1}", next_n, pick([counting, wrapping])),
            joined("grows(n) or n' = n", "{} >= {}", next_n, n),
            joined("forall x in [n]: x' - x in 0..1", "0 <= {} - {} <= 1", next_n, n),
        ])  # fmt: skip
        yield joined("a' = {1}", "{0} == {1}", self.name("a", "later"), self.truth(1))
        if self.third[0] == "bits(2)":
            yield joined("t' = t + 1", "{} == ({} + 1) % 4", self.name("t", "later"), self.name("t", "now"))
        else:
            yield joined(
                "t' = t or {2}", "{0} == {1} or {2}", *(self.name("t", at) for at in ("now", "later")), guard
            )
        if self.random.random() < 0.4:
            yield self.truth(2, primes=True)


class RandomMachine:
    def __init__(self, random):
        domain = random.choice(list(DOMAINS))
        third = random.choice([("bits(2)", range(4)), ('["x", "y", "z"]', "xyz"), ('["x", "y"]', "xy")])
        writer, values = Writer(random, third), DOMAINS[domain]
        init = [Both(f"n = {values[0]}", f"now['n'] == {values[0]}")] * (random.random() < 0.85)
        init += [writer.truth(1) for _ in range(random.randrange(3))]
        always = [writer.truth(2)] * (random.random() < 0.25)
        steps = list(writer.steps(values[0], values[-1]))
        far = random.choice(values[1:])
        goal = joined(f"n = {far} and {{}}", f"now['n'] == {far} and {{}}", writer.truth(1))
        claim = writer.truth(2)
        self.text = (
            f"state n: {domain}\nstate a: bool\nstate t: {third[0]}\ninput i: bool\nvar k: bool\n{PRELUDE}"
            + "".join(
                f"{word}{part.source}\n" for word, parts in [("init ", init), ("", always)] for part in parts
            )
            + "".join(f"step:\n    {part.source}\n" for part in steps)
            + f"reach {goal.source}\ninvariant {claim.source}\n"
        )
        self.targets = [function([goal]), function([joined("", "not {}", claim)])]
        self.starts, self.steps = function(init), function([*steps, Both("", "now['k'] == later['k']")])
        cells = product(values, (False, True), third[1], (False, True), (False, True))
        self.states = list(
            filter(function(always), (dict(zip("natik", cell, strict=True)) for cell in cells))
        )

    def layers(self):
        """The states by their distance from the start."""
        layer, rest = list(filter(self.starts, self.states)), self.states
        while layer:
            yield layer
            rest = [state for state in rest if state not in layer]
            layer = [later for later in rest if any(self.steps(now, later) for now in layer)]


def function(parts):
    return eval("lambda now, later=None: " + " and ".join(["True", *(f"({part.python})" for part in parts)]))
