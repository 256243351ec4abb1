"""Tuples, sets, objects, characters, ordered symbols, and lists whose length a variable decides."""

from random_models.expressions import ORDERS, SYMBOLS, Known, Row, plain_row
from random_models.forms import Forms

WORDS = '["", "a", "ab", "ba7", "7", "-12"]'


class Containers(Forms):
    def boolean(self, depth):
        if not self.chance(25):
            return super().boolean(depth)
        item = self.scalar_type()
        member, order = self.pick(["in", "not in"]), self.pick(ORDERS)
        among = self.pick(ORDERS[:2]) if item == "symbol" else order

        def row():
            return self.uneven(item, depth)

        def fixed():
            return self.of(plain_row(item, self.random.randint(0, 2)), depth)

        return self.one_of(
            lambda: f"{self.of(item, depth)} {member} {row()}",
            lambda: f"{row()} {among} {self.one_of(row, fixed)}",
            lambda: f"{row()} {member} [{fixed()}, {row()}]",
            lambda: f"distinct({row()})",
            lambda: f"increasing({self.uneven('int', depth)})",
            lambda: f"{self.pick(['all', 'any'])}({self.uneven('bool', depth)})",
            lambda: self.over(item, depth, self.pick(["forall", "exists"]) + " {head}: {body}", "bool"),
            lambda: f"{self.colour(depth)} {order} {self.of('symbol', depth)}",
            lambda: f"({self.colour(depth)}, {self.of('int', 0)}) {order} (green, {self.of('int', 0)})",
            lambda: (
                f"{self.colour(depth)} {member} {self.pick(['red..green', 'green..blue', 'blue..green'])}"
            ),
            lambda: f"{self.of('int', depth)} {member} {{k * k % 5 for k in 0..{self.pick('134')}}}",
            lambda: f"{self.spelling()}[{self.index(('1', '2'), depth)}] = {self.spelling()}[1]",
            lambda: f'"{self.pick("a7")}" {member} {self.spelling()}',
            lambda: f"[c for c in {self.spelling()}] = reversed({self.spelling()})",
        )

    def integer(self, depth):
        if not self.chance(25):
            return super().integer(depth)
        item = self.scalar_type()
        return self.one_of(
            lambda: f"len({self.uneven(item, depth)})",
            lambda: f"{self.pick(['sum', 'min', 'max'])}({self.uneven('int', depth)})",
            lambda: f"product({self.uneven('int', 0)})",
            lambda: f"product({self.terms(['int', 'bool'], 0)})",
            lambda: f"count({self.uneven('bool', depth)})",
            lambda: f"position({self.of(item, depth)}, {self.uneven(item, depth)})",
            lambda: f"position({self.small_integer()}, {self.of(plain_row('int', 3), depth)})",
            lambda: self.over(item, depth, "sum({body} for {head})", "int"),
            lambda: f"{self.pick(['len', 'int'])}({self.spelling()})",
            lambda: f"sum(k for k in indices({self.one_of(self.spelling, lambda: self.uneven(item, 0))}))",
            lambda: f"sorted({{7, {self.constant()}, -1, 7}})[{self.small_integer()}]",
        )

    def word(self, width, depth):
        if self.chance(10):
            return f"{self.pick(['sum', 'product', 'min', 'max'])}({self.uneven(width, min(depth, 1))})"
        return super().word(width, depth)

    def selection(self, kind, depth):
        if not self.chance(30):
            return super().selection(kind, depth)

        def of():
            return self.of(kind, depth)

        def number():
            return self.index(("1",), depth)

        forms = [
            lambda: f"{self.uneven(kind, depth)}[{number()}]",
            lambda: f"{{1: {of()}, -1: {of()}, 2: {of()}}}[{number()}]",
            lambda: f'{{"red": {of()}, "blue": {of()}}}[{self.index(SYMBOLS[:1], depth)}]',
            lambda: (
                f"{{(1, 1): {of()}, (0, 2): {of()}, (2, 1): {of()}}}"
                + self.pick(["[{}, {}]", "[({}, {})]", "[{}][{}]"]).format(number(), number())
            ),
            lambda: f"({of()}, {of()})[{number()}]",
        ]
        if kind == "symbol":
            forms.append(
                lambda: f"{self.pick(['min', 'max'])}([{self.colour(depth)}] + {self.uneven(kind, 0)})"
            )
        if isinstance(kind, Row):
            cut = self.random.randint(0, len(kind.keys))
            halves = [plain_row(kind.item, length) for length in (cut, len(kind.keys) - cut)]
            forms += [
                lambda: f"({' + '.join(self.of(half, depth) for half in halves)})",
                lambda: f"reversed({of()})",
            ]
        return self.one_of(*forms)

    def colour(self, depth):
        """A symbol that may be green, so that only the enum can order it."""
        return f"(if {self.varying('bool')} then {self.of('symbol', depth)} else Colour[2])"

    def spelling(self):
        return f"{WORDS}[{self.small_integer()}]"

    def uneven(self, item, depth):
        """A list whose length is sure to depend on a variable, and that may hold an item."""

        def fixed(length):
            return self.of(plain_row(item, length), max(depth - 1, 0))

        def inner():
            return self.uneven(item, depth - 1)

        def sifted():
            source, name = fixed(self.random.randint(1, 3)), self.fresh("i")
            with self.nested():
                self.scope += [Known(name, item)] * 3
                return (
                    f"[{name} for {name} in {source} where {self.varying('bool')} xor {self.of('bool', 0)}]"
                )

        forms = [
            sifted,
            lambda: f"[{fixed(1)}, {fixed(self.pick([0, 2, 3]))}][{self.small_integer()}]",
            lambda: f"(if {self.varying('bool')} then {fixed(2)} else {fixed(self.pick([0, 1]))})",
        ]
        if depth > 0:
            forms += [
                lambda: (
                    f"(if {self.varying('bool')} then {inner()} else {self.one_of(inner, lambda: fixed(1))})"
                ),
                lambda: f"({' + '.join(self.random.sample([inner(), fixed(1)], 2))})",
                lambda: f"reversed({inner()})",
                lambda: self.over(self.scalar_type(), depth - 1, "[{body} for {head}]", item),
            ]
        return self.one_of(*forms)

    def over(self, item, depth, form, result):
        """A loop over such a list."""
        name, other, source = self.fresh("i"), self.fresh("j"), self.uneven(item, depth)
        head, names = self.one_of(
            lambda: (f"{name} in {source}", []),
            lambda: (f"({other}, {name}) in enumerate({source})", [other]),
            lambda: (f"({name}, {other}) in zip({source}, {self.of(plain_row('int', 2), 0)})", [other]),
        )
        with self.nested():
            self.scope += [Known(name, item), *[Known(each, "int") for each in names]] * 3
            return form.format(head=head, body=self.of(result, depth))
