"""Random well-formed models over the whole language, small enough to try every assignment."""

import re
from math import prod
from typing import NamedTuple

from hypothesis import strategies as st
from random_models.containers import Containers
from random_models.expressions import SYMBOLS, Known, Row, plain_row

MOST_ASSIGNMENTS = 200

# The text, the type and the number of values.
DOMAINS = [
    ("bool", "bool", 2), ("0..2", "int", 3), ("bits(2)", 2, 4), ("bool", "bool", 2), ("1..3", "int", 3),
    ("-2..2", "int", 5), ("0..1", "int", 2), ("-3..-1", "int", 3), ("2..2", "int", 1), ("-4..9", "int", 14),
    ("[5, -1, 2]", "int", 3), ("[0, 4]", "int", 2), ("bits(1)", 1, 2), ("bits(3)", 3, 8), ("bits(4)", 4, 16),
    ("[-300, 1, 7, 1000]", "int", 4), ("60..62", "int", 3), ("-9..20", "int", 30),
    ("Colour", "symbol", 3), ('["blue", "red"]', "symbol", 2), ("1..4", "int", 4), ("0..40", "int", 41),
]  # fmt: skip
AXES = {
    "1..2": ("1", "2"), "1..3": ("1", "2", "3"), "0..1": ("0", "1"), "-1..1": ("-1", "0", "1"),
    "[3, 1]": ("3", "1"), "Colour": SYMBOLS, "1..1": ("1",), "1..5": ("1", "2", "3", "4", "5"),
}  # fmt: skip
# Arrays of other shapes: the declaration, some cells, their type and the number of assignments.
SHAPED = [
    ("[[(1, 2), (2, 1), (1, 1)]]: bool", ["[1, 2]", "[(2, 1)]", "[1][1]"], "bool", 8),
    ('[{("a", 0), ("b c", 1)}, 0..0]: 1..3', ['["a", 0, 0]', '[("b c", 1)][0]'], "int", 9),
    ("[[((1, 1), (1, 2)), ((1, 1), (2, 1))]]: 0..1", ["[(1, 1), (1, 2)]", "[((1, 1), (2, 1))]"], "int", 4),
    ("[r in 0..2, 1..r]: bool", ["[1, 1]", "[2, 1]", "[2][2]"], "bool", 8),
    ("[k in 1..3]: [0] + (2..k)", ["[1]", "[2]", "[3]"], "int", 6),
    ("[(a, b) in [(1, 2), (0, 2)]]: a..b", ["[1, 2]", "[0, 2]"], "int", 6),
    ("[c in Colour]: c..blue", ["[red]", "[green]", "[blue]"], "symbol", 6),
    ("[k in [2], j in [k, 7]]: bits(k)", ["[2, 2]", "[2, 7]"], 2, 16),
]
PARAMETERS = {
    "k": (2, "int"),
    "flag": (True, "bool"),
    "costs": ([[3, 0], [-1, 2]], plain_row(plain_row("int", 2), 2)),
    "table": ({"red": 2, "blue": -1}, Row("int", ('"red"', '"blue"'))),
}


class Case(NamedTuple):
    text: str
    parameters: dict

    def __repr__(self):
        return f"\n{self.text}\nwith {self.parameters}"


class Models(Containers):
    def model(self, objective=False, claims=False, show=False):
        depth = self.pick([1, 2, 2, 3])
        lines = self.variables()
        shown = [each.text.partition("[")[0] for each in self.scope]
        parameters = {}
        for name in self.some(lambda: self.pick(list(PARAMETERS)), 0, 1):
            parameters[name], kind = PARAMETERS[name]
            self.scope.append(Known(name, kind))
            lines.append(f"param {name}" + self.pick(["", " = 0"]))
        for make in self.some(
            lambda: self.pick([self.let, self.let_pair, self.function, self.recursion]), 0, 2
        ):
            lines.append(make(depth - 1))
        if self.chance(35):
            lines += self.some(lambda: f"({self.everyday()})", 1, 3)
        for _ in range(self.pick([1, 1, 1, 2]) if self.chance(75) else 0):
            lines += self.rule(depth)
        if objective:
            kind = self.pick(["int", "int", "int", "bool", self.width()])
            lines.append(f"{self.pick(['minimize', 'maximize'])} {self.of(kind, depth)}")
        if claims:
            lines += self.some(lambda: self.pick(["prove ", 'prove "claim": ']) + self.of("bool", depth))
        if show and self.chance(70):
            lines.append(self.let_uneven(depth) if self.chance(25) else self.let(depth))
            names = self.some(lambda: self.pick([self.scope[-1].text, self.pick(shown)]), 1, 2)
            lines.append(f"show {', '.join(dict.fromkeys(names))}")
        if any(re.search(r'Colour|(?<!")\b(red|green|blue)\b', line) for line in lines):
            lines.insert(0, "enum Colour = red, green, blue")
        return Case("\n".join(lines), parameters)

    def probe(self):
        """A model that only names a number, `result`, for a test to put a bound on."""
        lines = ["enum Colour = red, green, blue", *self.variables()]
        kind = self.pick(["int", "int", self.width()])
        depth = self.pick([0, 1, 1, 2])
        value = self.integer(depth) if kind == "int" else self.word(kind, depth)
        return Case("\n".join([*lines, f"let result = {value}"]), {})

    def variables(self):
        lines, assignments = [], 1
        if self.chance(20):
            rest, cells, kind, assignments = self.pick(SHAPED)
            lines.append(f"var {(name := self.fresh('v'))}{rest}")
            self.scope += [Known(name + cell, kind, varies=True) for cell in cells]
        domains = self.pick([DOMAINS, DOMAINS, DOMAINS, DOMAINS[:1], [self.pick(DOMAINS)]])
        for _ in range(self.random.randint(1, 6)):
            domain, kind, size = self.pick(domains)
            axes = [self.pick(list(AXES)) for _ in range(self.pick([0, 0, 0, 1, 1, 2]))]
            while axes and assignments * size ** prod(len(AXES[axis]) for axis in axes) > MOST_ASSIGNMENTS:
                axes.pop()
            ways = size ** prod(len(AXES[axis]) for axis in axes)
            if assignments * ways <= MOST_ASSIGNMENTS:
                assignments *= ways
                for axis in reversed(axes):
                    kind = Row(kind, AXES[axis])
                self.scope.append(Known(name := self.fresh("v"), kind, varies=True))
                lines.append(f"var {name}{'[' + ', '.join(axes) + ']' if axes else ''}: {domain}")
        return lines

    def let(self, depth):
        kind = self.scalar_type()
        kind = plain_row(kind, 2) if self.chance(30) else kind
        value = self.of(kind, depth)
        self.scope.append(Known(name := self.fresh("t"), kind))
        return f"let {name} = {value}"

    def let_pair(self, depth):
        kind, names = self.scalar_type(), [self.fresh("t"), self.fresh("t")]
        value = self.of(plain_row(kind, 2), depth)
        self.scope += [Known(name, kind) for name in names]
        return f"let ({', '.join(names)}) = {value}"

    def let_uneven(self, depth):
        value = self.uneven(self.scalar_type(), depth - 1)
        self.scope.append(Known(name := self.fresh("t"), None))
        return f"let {name} = {value}"

    def function(self, depth):
        name, result = self.fresh("f"), self.pick(["bool", "int", self.scalar_type()])
        kinds = self.some(lambda: self.pick([self.scalar_type(), plain_row("int", 2)]), 0, 2)
        parameters = [Known(self.fresh("a"), kind) for kind in kinds]
        with self.nested():
            self.scope += parameters * 3
            lets = self.some(lambda: self.pick([self.let, self.let_pair])(0), 0, 1)
            body = self.of(result, max(depth, 1))
        self.functions.append((name, kinds, result))
        return f"def {name}({', '.join(each.text for each in parameters)})" + (
            f":\n    {lets[0]}\n    ({body})" if lets else f" = {body}"
        )

    def recursion(self, depth):
        inner, outer, kind = self.fresh("r"), self.fresh("f"), self.pick(["bool", "int", self.width()])
        with self.nested():
            self.scope += [Known("a", kind), Known("n", "int")] * 3
            step = self.of(kind, 1)
        self.functions.append((outer, [kind], kind))
        return (
            f"def {inner}(n, a) = if n = 0 then a else {inner}(n - 1, {step})\ndef {outer}(a) = {inner}(2, a)"
        )

    def rule(self, depth):
        if depth == 1 or not self.chance(30):
            return [f"({self.boolean(depth - 1)})"]
        if self.chance(30):
            heads = [f"if {self.of('bool', 1)}", f"else if {self.of('bool', 1)}", "else"][
                : self.pick([1, 2, 3])
            ]
            return [
                line for head in heads for line in (f"{head}:", *["    " + x for x in self.rule(depth - 1)])
            ]
        with self.nested():
            head = f"forall {self.loop(depth - 2)}" if self.chance(75) else '"rule"'
            body = self.some(lambda: self.pick([self.let, self.let_pair])(depth - 1), 0, 1) + self.rule(
                depth - 1
            )
        return [f"{head}:", *["    " + line for line in body]]


def models(make=Models.model, **features):
    return st.randoms(use_true_random=False).map(lambda random: make(Models(random), **features))
