"""The operators and functions that give a Boolean, an integer or a bit-vector."""

from random_models.expressions import ORDERS, Expressions, plain_row

PATTERNS = ["1* 0*", ".* 1 .?", "[^1]+ | 1{2,3}", "(0 | 1 2?){1,2} .", "(true false?)*", "[0 2 -1]{,2} 1+"]


class Forms(Expressions):
    def chain(self, operators, operand, most=2):
        return operand() + "".join(self.some(lambda: f" {self.pick(operators)} {operand()}", 1, most))

    def boolean(self, depth):
        def of(kind):
            return self.of(kind, depth)

        def operand():
            return self.pick("01") if self.chance(5) else of("bool")

        def number():
            return of("bool" if self.chance(10) else "int")

        width, item = self.width(), self.scalar_type()
        row = plain_row(plain_row(item, 2) if self.chance(15) else item, self.random.randint(1, 3))
        orders = ORDERS[:2] if item == "symbol" else ORDERS
        member = self.pick(["in", "not in"])
        return self.one_of(
            lambda: self.chain(ORDERS, number, most=1),
            lambda: f"{of('int')} {self.pick(ORDERS)} {self.constant()}",
            lambda: self.chain(ORDERS, number),
            lambda: self.chain([self.pick(["and", "or", "xor", "->", "<->"])], operand),
            lambda: self.chain(["&", "|", "^", "=>"], operand, most=3),
            lambda: self.pick(["not ", "!"]) + operand(),
            lambda: f"not if {of('bool')} then {operand()} else {self.pick('01')}",
            lambda: f"{of(item)} {self.pick(orders)} {of(item)}",
            lambda: f"{of(width)} {self.pick(ORDERS)} {self.word_or_constant(width, depth)}",
            lambda: f"{of(row)} {self.pick(orders)} {of(row)}",
            lambda: f"{of(item)} {member} {of(plain_row(item, self.random.randint(0, 3)))}",
            lambda: f"{of(row)} {member} {of(plain_row(row, self.random.randint(1, 3)))}",
            lambda: f"{of(self.pick(['int', width]))} {member} {of('int')}..{of('int')}",
            lambda: f"{self.word_or_constant(width, depth)} {member} [{self.fitting(width)}, {of(width)}]",
            lambda: f"distinct({self.fitting(width)}, {of(width)}, {self.word_or_constant(width, depth)})",
            self.everyday,
            lambda: f"{of(width)}[{self.index(tuple(map(str, range(width))), depth)}]",
            lambda: f"{self.pick(['any', 'all'])}({self.terms(['bool', 'bool', width], depth)})",
            lambda: f"distinct({self.terms([item], depth, loops=False)})",
            lambda: f"distinct({of(plain_row('int', 3))})",
            lambda: self.quantifier(depth),
            lambda: self.guarded(depth),
            lambda: self.global_constraint(depth),
        )

    def everyday(self):
        """The shapes that real models are full of, and that a compiler therefore treats apart."""

        def number():
            return self.varying("int")

        def near():
            return str(self.random.randint(-2, 5))

        def literals():
            return self.some(lambda: self.pick(["", "", "!"]) + self.varying("bool"), 2, 14)

        def table():
            return ", ".join(self.some(lambda: f"[{near()}, {near()}]", 1, 8))

        def weighted():
            return " + ".join(f"{self.random.randint(-9, 30)} * {each}" for each in literals())

        order = self.pick(ORDERS)
        return self.one_of(
            lambda: f"{number()} {order} {near()}",
            lambda: f"{number()} + {near()} {order} {number()}",
            lambda: f"{number()} + {near()} <= {number()} or {number()} + {near()} <= {number()}",
            lambda: f"{number()} {self.pick(['+', '-', '*', '//', '%'])} {number()} {order} {number()}",
            lambda: f"abs({number()} - {number()}) {order} {near()}",
            lambda: f"{near()} * {number()} + {near()} * {number()} + {number()} {order} {near()}",
            lambda: f"count({', '.join(literals())}) {order} {self.pick(['1', '1', near(), number()])}",
            lambda: f"{weighted()} {order} {self.random.randint(0, 60)}",
            lambda: f"distinct({', '.join(self.some(self.small_integer, 2, 4))})",
            lambda: f"{self.pick(['min', 'max'])}({number()}, {number()}, {near()}) {order} {number()}",
            lambda: f"[{', '.join(self.some(near, 2, 6))}][{number()}] {order} {number()}",
            lambda: f"[{number()}, {number()}] {self.pick(['in', 'not in'])} [{table()}]",
            lambda: f"{number()} {self.pick(['in', 'not in'])} {near()}..{near()}",
            lambda: " or ".join(literals()[:4]),
            lambda: f"{self.varying('bool')} {self.pick(['->', '<->', 'and'])} ({self.everyday()})",
        )

    def quantifier(self, depth):
        with self.nested():
            return f"{self.pick(['forall', 'exists'])} {self.loop(depth)}: {self.of('bool', depth)}"

    def guarded(self, depth):
        """A constant keeps an index in range."""
        i, row = self.fresh("i"), self.of(plain_row("bool", 2), depth)
        forms = [
            "{i} < 3 -> {row}[{i}]",
            "{i} > 2 or {row}[{i}]",
            "{i} < 3 and {row}[{i}]",
            "3 > {i} > {row}[{i}]",
        ]
        return f"{self.pick(['forall', 'exists'])} {i} in 1..3: {self.pick(forms).format(i=i, row=row)}"

    def global_constraint(self, depth):
        size = self.random.randint(1, 4)
        depth = min(depth, 1)

        def flags(length):
            return self.of(plain_row("bool", length), depth)

        def edge():
            ends = [str(self.random.randint(1, size)) for _ in range(2)]
            return f"[{', '.join(ends + self.some(lambda: self.of('bool', 0), 0, 1))}]"

        def successor():
            return self.small_integer() if self.chance(60) else str(self.random.randint(1, size))

        def successors():
            return f"[{', '.join(successor() for _ in range(size))}]"

        def numbers():
            return self.of(plain_row("int", size), depth) if self.chance(30) else successors()

        def grid(kind):
            return f"[{', '.join(self.some(lambda: self.of(plain_row(kind, 2), depth), 1, 2))}]"

        item = self.pick(["int", "bool", self.width()])
        return self.one_of(
            lambda: f"subcircuit({numbers()})",
            lambda: f"inverse({numbers()}, {numbers()})",
            lambda: f"increasing({self.of(plain_row(item, size), depth)})",
            lambda: f"increasing({grid(item)})",
            lambda: f"no_overlap({numbers()}, {numbers()})",
            lambda: f"cumulative({numbers()}, {numbers()}, {numbers()}, {successor()})",
            lambda: f'matches({self.pick([numbers(), flags(size)])}, "{self.pick(PATTERNS)}")',
            lambda: f"region_size({grid(self.scalar_type())})[1, {self.pick('12')}] >= {successor()}",
            lambda: f"connected([{', '.join(self.some(lambda: flags(self.random.randint(1, 3))))}])",
            lambda: f"connected({flags(size)}, [{', '.join(self.some(edge, 0, 5))}])",
            lambda: f"circuit([{', '.join(successor() for _ in range(size))}])",
            lambda: f"circuit({self.of(plain_row('int', size), depth)})",
            lambda: f"runs({flags(size + 1)}, [{', '.join(self.some(lambda: self.pick('1120'), 0, 2))}])",
        )

    def integer(self, depth):
        def of(kind):
            return self.of(kind, depth)

        def number():
            return of("bool" if self.chance(15) else "int")

        def divisor():
            return (
                self.pick(["1", "2", "3", "4", "(-1)", "(-3)"])
                if self.chance(50)
                else self.open_integer(depth)
            )

        width = self.width()
        return self.one_of(
            lambda: self.chain(["+", "-"], number, most=3),
            lambda: " + ".join(
                self.some(lambda: f"{self.constant()} * {self.leaf(self.pick(['bool', 'int']))}", 2, 5)
            ),
            lambda: f"{number()} * {number()}",
            lambda: f"{number()} {self.pick(['//', '%'])} {divisor()}",
            lambda: f"{of('int')} {self.pick(['<<', '>>'])} {self.amount()}",
            lambda: f"({self.leaf('int')}) ** {self.pick('0123')}",
            lambda: self.pick(["-{}", "abs({})", "int({})"]).format(number()),
            lambda: f"{self.pick(['int', 'signed'])}({of(width)})",
            lambda: f"sum({self.terms(['int', 'int', 'bool'], depth)})",
            lambda: f"count({self.terms(['bool', 'bool', width], depth)})",
            lambda: f"{self.pick(['min', 'max'])}({self.terms(['int', 'int', 'bool'], depth, loops=False)})",
            lambda: f"len({of(self.pick([width, plain_row('int', 2)]))})",
            lambda: f"0 + [{of('bool')}, {of('int')}][{self.open_integer(depth)}]",
        )

    def fitting(self, width):
        return f"({self.random.randint(-(2 ** (width - 1)), 2**width - 1)})"

    def word_or_constant(self, width, depth):
        return self.fitting(width) if self.chance(35) else self.of(width, depth)

    def word(self, width, depth):
        def of(kind):
            return self.of(kind, depth)

        def pair(separator):
            both = [of(width), self.word_or_constant(width, depth)]
            return separator.join(both[::-1] if self.chance(40) else both)

        def divisor():
            return "1" if self.chance(15) else f"(bits({self.varying('int')}, {width}) + {of(width)})"

        low = self.random.randint(0, 2)
        return self.one_of(
            lambda: pair(f" {self.pick(['+', '-', '*'])} "),
            lambda: pair(f" {self.pick(['&', '|', '^', 'and', 'or', 'xor'])} "),
            lambda: f"{of(width)} {self.pick(['//', '%'])} {divisor()}",
            lambda: self.pick(["~{}", "not {}", "-{}", "{} ** 2", "{} ** 0"]).format(of(width)),
            lambda: f"{of(width)} {self.pick(['<<', '>>'])} {self.amount()}",
            lambda: f"{self.pick(['rotl', 'rotr', 'ashr'])}({of(width)}, {self.amount()})",
            lambda: f"bits({of(self.pick(['int', 'bool', self.width()]))}, {width})",
            lambda: f"{of(width + low)}[{low}..{low + width - 1}]",
            lambda: f"concat({of(width - 1)}, {of(1)})" if width > 1 else of(width),
            lambda: f"{self.pick(['sum', 'min', 'max'])}({pair(', ')}, {of(width)})",
            lambda: f"sum({of(width)} for {self.fresh('i')} in 1..2 where {self.varying('bool')})",
            lambda: f"if {self.varying('bool')} then {pair(' else ')}",
            lambda: f"[{pair(', ')}][{self.open_integer(depth)}]",
        )
