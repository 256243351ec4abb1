"""Random well-typed expressions, as text.

A type is "bool", "int", "symbol", a bit-vector's width, or a `Row`. What is undefined for certain is an
error, so a divisor, an index or a shift amount is either a safe constant or sure to depend on a variable.
"""

from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

SYMBOLS = ('"red"', '"green"', '"blue"')
ORDERS = ["=", "!=", "<", "<=", ">", ">="]
WIDTHS = [1, 2, 3, 3, 4, 5, 9]


class Row(NamedTuple):
    item: object
    keys: tuple[str, ...]


class Known(NamedTuple):
    text: str
    type: object
    varies: bool = False  # for sure


def plain_row(item, length):
    return Row(item, tuple(str(key) for key in range(1, length + 1)))


def consecutive(keys):
    return keys[0] not in SYMBOLS and list(map(int, keys)) == list(range(int(keys[0]), int(keys[-1]) + 1))


class Expressions:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice
        self.scope = []
        self.functions = []  # each has a name, the types of its parameters, and the type of its result
        self.numbers = count(1)

    def chance(self, percent):
        return self.random.randint(0, 99) >= 100 - percent

    def fresh(self, prefix):
        return f"{prefix}{next(self.numbers)}"

    def some(self, make, least=1, most=3):
        return [make() for _ in range(self.random.randint(least, most))]

    def one_of(self, *forms):
        return self.pick(forms)()

    @contextmanager
    def nested(self):
        outer = list(self.scope)
        yield
        self.scope = outer

    def scalar_type(self):
        widths = [each.type for each in self.places() if isinstance(each.type, int)]
        return self.pick(["bool", "int", "int", "symbol", self.pick(widths or WIDTHS)])

    def width(self):
        return self.pick([each.type for each in self.places() if isinstance(each.type, int)] * 3 + WIDTHS)

    def places(self):
        """The names in scope, and all that constant indices reach in them."""
        found = list(self.scope)
        for text, kind, varies in found:
            if isinstance(kind, Row):
                found += [Known(f"{text}[{key}]", kind.item, varies) for key in kind.keys]
        return found

    def of(self, kind, depth):
        """Any expression of a type. It needs no brackets around it."""
        if depth <= 0 or self.chance(12):
            return self.leaf(kind)
        depth -= 1
        if self.chance(25):
            return self.selection(kind, depth)
        if isinstance(kind, Row):
            return self.row(kind, depth)
        if kind == "symbol":
            return self.leaf(kind)
        text = (
            self.word(kind, depth)
            if isinstance(kind, int)
            else self.boolean(depth)
            if kind == "bool"
            else self.integer(depth)
        )
        return f"({text})"

    def leaf(self, kind):
        names = [each.text for each in self.places() if each.type == kind]
        if names and not self.chance(20):
            return self.pick(names)
        if isinstance(kind, Row):
            return f"[{', '.join(self.leaf(kind.item) for _ in kind.keys)}]"
        if kind == "symbol":
            return self.pick(SYMBOLS)
        if kind == "int":
            return self.small_integer() if self.chance(40) else self.constant()
        if kind == "bool":
            return self.varying("bool") if self.chance(70) else self.pick(["true", "false"])
        return f"bits({self.small_integer() if self.chance(60) else self.constant()}, {kind})"

    def constant(self):
        if self.chance(4):
            return self.pick(["2**31", "(-2**63)", "10**19", "40000", "(2**64 - 1)"])
        return self.pick(["0", "1", "2", "3", "(-1)", "(-2)", "4", "5", "7", "(-6)", "12", "100"])

    def varying(self, kind):
        """A Boolean or a small integer that is sure to depend on a variable."""
        text, found, _ = self.pick(
            [each for each in self.places() if each.varies and not isinstance(each.type, Row)]
        )
        if found == "symbol":
            text, found = f"({text} = {self.pick(SYMBOLS)})", "bool"
        if kind == "int":
            return text if found == "int" else f"int({text})"
        return text if found == "bool" else f"({text} {self.pick(ORDERS)} {self.pick('01')})"

    def small_integer(self):
        return self.pick(["{}", "{}", "({} + 1)", "({} - 1)", "(2 - {})"]).format(self.varying("int"))

    def open_integer(self, depth):
        """Any integer that is sure to depend on a variable."""
        if depth > 0 and self.chance(40):
            return f"({self.varying('int')} {self.pick('+-*')} {self.of('int', depth)})"
        return self.small_integer()

    def index(self, keys, depth):
        if keys and self.chance(30):
            return self.pick(keys)
        if keys and keys[0] in SYMBOLS:
            return (
                f"(if {self.varying('bool')} then {self.of('symbol', depth)} else {self.of('symbol', depth)})"
            )
        direct = [
            each.text
            for each in self.places()
            if each.varies and (each.type == "bool" or isinstance(each.type, int))
        ]
        return self.pick(direct) if direct and self.chance(20) else self.open_integer(depth)

    def amount(self):
        words = [each.text for each in self.places() if each.varies and isinstance(each.type, int)]
        return self.pick([self.pick("01235"), self.small_integer(), *words[:1]])

    def selection(self, kind, depth):
        """The forms that give any type: `if`, indexing and calls."""
        rows = [each for each in self.places() if isinstance(each.type, Row) and each.type.keys]
        grids = [each for each in rows if isinstance(each.type.item, Row) and each.type.item.keys]
        forms = [
            lambda: f"(if {self.of('bool', depth)} then {self.of(kind, depth)} else {self.of(kind, depth)})",
            lambda: self.indexed(
                Known(self.of(row := plain_row(kind, self.random.randint(1, 3)), depth), row), depth
            ),
        ]
        forms += [lambda row=row: self.indexed(row, depth) for row in rows if row.type.item == kind][:3]
        forms += [lambda grid=grid: self.cell(grid, depth) for grid in grids if grid.type.item.item == kind][
            :2
        ]
        forms += [
            lambda name=name, kinds=kinds: f"{name}({', '.join(self.of(each, depth) for each in kinds)})"
            for name, kinds, result in self.functions
            if result == kind
        ] * 2
        if not isinstance(kind, Row):
            forms.append(lambda: self.ragged(kind, depth))
        return self.one_of(*forms)

    def indexed(self, row, depth):
        return f"{row.text}[{self.index(row.type.keys, depth)}]"

    def cell(self, grid, depth):
        i, j = self.index(grid.type.keys, depth), self.index(grid.type.item.keys, depth)
        return self.pick(["{0}[{1}, {2}]", "{0}[{1}][{2}]", "{0}[*, {2}][{1}]"]).format(grid.text, i, j)

    def ragged(self, kind, depth):
        rows = ", ".join(
            self.of(plain_row(kind, length), 0) for length in self.pick([(1, 2), (3, 1, 2), (2, 0)])
        )
        return self.pick(["[{}][{}, {}]", "[{}][{}][{}]"]).format(
            rows, self.small_integer(), self.index(("1", "2"), depth)
        )

    def row(self, kind, depth):
        length = len(kind.keys)
        forms = [lambda: f"[{', '.join(self.of(kind.item, depth) for _ in kind.keys)}]"]
        if length:
            forms.append(lambda: self.comprehension(kind, depth))
        for text, found, _ in self.places():
            if isinstance(found, Row) and found.keys and length:
                keys = f"[{', '.join(self.pick(found.keys) for _ in kind.keys)}]"
                if length <= len(found.keys) and consecutive(found.keys) and self.chance(60):
                    keys = f"{found.keys[-length]}..{found.keys[-1]}"
                if found.item == kind.item:
                    forms.append(lambda text=text, keys=keys: f"{text}[{keys}]")
                elif isinstance(found.item, Row) and found.item.item == kind.item and found.item.keys:
                    inner = found.item.keys
                    forms.append(
                        lambda text=text, keys=keys, inner=inner: f"{text}[{keys}, {self.index(inner, 0)}]"
                    )
        return self.one_of(*forms[:4])

    def comprehension(self, kind, depth):
        name, length = self.fresh("i"), len(kind.keys)
        item = self.scalar_type()
        source, item = self.one_of(
            lambda: (f"0..{length - 1}", "int"),
            lambda: (f"1..{length + 1} where {name} != 2", "int"),
            lambda: (self.of(plain_row(item, length), depth), item),
        )
        with self.nested():
            self.scope += [Known(name, item)] * 3
            return f"[{self.of(kind.item, depth)} for {name} in {source}]"

    def loop(self, depth):
        """The head of a loop. It leaves its names in scope."""
        binders = self.some(lambda: self.binder(depth), most=2)
        return ", ".join(binders) + (f" where {self.of('bool', depth)}" if self.chance(40) else "")

    def binder(self, depth):
        name, item = self.fresh("i"), self.scalar_type()
        rows = [each for each in self.places() if isinstance(each.type, Row)]
        form = self.pick(["range", "list", "pairs", *["items", "indices"] * bool(rows)])
        if form == "range":
            source, item = self.pick(["1..2", "0..2", "-1..1", "1..0"]), "int"
        elif form == "list":
            source = self.of(plain_row(item, self.random.randint(1, 2)), depth)
        elif form == "pairs":
            source, other = self.of(plain_row(plain_row(item, 2), 2), min(depth, 1)), self.fresh("j")
            self.scope += [Known(name, item), Known(other, item)] * 2
            return f"({name}, {other}) in {source}"
        elif form == "items":
            row = self.pick(rows)
            source, item = row.text, row.type.item
            if row.text == "table":  # a JSON object gives its keys
                source, item = row.text, "symbol"
        else:
            row = self.pick(rows)
            source, item = f"indices({row.text})", "symbol" if set(row.type.keys) & set(SYMBOLS) else "int"
            self.scope += [Known(f"{row.text}[{name}]", row.type.item)] * 3
        self.scope += [Known(name, item)] * 3
        return f"{name} in {source}"

    def terms(self, kinds, depth, loops=True):
        """The arguments of an aggregate. Without loops there is at least one term."""
        if loops and self.chance(45):
            with self.nested():
                head = self.loop(depth)
                return f"{self.of(kinds[0], depth)} for {head}"

        def term():
            kind = self.pick(kinds)
            rows = [
                each.text for each in self.places() if isinstance(each.type, Row) and each.type.item == kind
            ]
            if rows and self.chance(30):
                return self.pick(rows)
            return self.of(plain_row(kind, 2) if self.chance(25) else kind, depth)

        return ", ".join([self.of(kinds[0], depth), *self.some(term, 0, 4 if depth == 0 else 2)])
