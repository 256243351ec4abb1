"""Names: what each one stands for where it is used."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from tollens.base.errors import TollensError
from tollens.compile.operations.functions import OTHER_SPELLINGS
from tollens.compile.plan.expressions import Function
from tollens.compile.values import Value
from tollens.syntax.builtins import BUILTINS
from tollens.syntax.parser import library_with
from tollens.syntax.tree import Name


class Slot(NamedTuple):
    """A local name's place in the frame."""

    number: int
    of_loop: bool


class Scope:
    def __init__(self) -> None:
        self.globals: dict[str, Value] = {}
        self.functions: dict[str, Function] = {}
        self.library: dict[str, Function] = {}  # what `use` has brought in; `functions` may hide it
        self.variables: set[str] = set()  # the globals that were declared with at least one cell
        self.locals: dict[str, Slot] = {}
        self.slots = 0  # the size of the frame in hand
        self.upcoming: set[str] = set()  # the names that are declared further down
        self._declared: dict[tuple[bool, str], Name] = {}
        self._shadowed: list[dict[str, Slot | None]] = []

    def declare(self, name: Name, value: Value) -> None:
        self._claim(name, is_function=False)
        self.globals[name.name] = value

    def declare_function(self, name: Name, function: Function) -> None:
        self._claim(name, is_function=True)
        self.functions[name.name] = function

    def _claim(self, name: Name, is_function: bool) -> None:
        if first := self._declared.get((is_function, name.name)):
            place = f"line {first.span.line}" + f" of {first.span.source.name}" * (
                first.span.source is not name.span.source
            )
            raise TollensError(f"'{name.name}' is declared twice", name.span, f"the first time on {place}")
        self._declared[is_function, name.name] = name

    @contextmanager
    def nested(self) -> Iterator[None]:
        """Within it, `bind` makes local names, which may hide those outside."""
        self._shadowed.append({})
        try:
            yield
        finally:
            for name, slot in self._shadowed.pop().items():
                del self.locals[name]
                if slot is not None:
                    self.locals[name] = slot

    def bind(self, name: Name, of_loop: bool) -> int:
        if name.name in self._shadowed[-1] and name.name != "_":
            raise TollensError(f"'{name.name}' is bound twice", name.span, "give one of them another name")
        self._shadowed[-1].setdefault(name.name, self.locals.get(name.name))
        self.locals[name.name] = Slot(self.slots, of_loop)
        self.slots += 1
        return self.slots - 1

    def unknown_name(self, name: Name) -> TollensError:
        if name.name in self.upcoming:
            return TollensError(
                f"'{name.name}' is used before it is declared", name.span, "move its declaration up"
            )
        hint = _suggestion(name.name, [*self.locals, *self.globals])
        if name.name in self.functions | self.library or (name.name in BUILTINS and not hint):
            hint = f"it is a function: write {name.name}(…)"
        before = name.span.source.line(name.span.line)[: name.span.column - 1]
        if not hint and before.rstrip().endswith(("//", "%", "--")):
            hint = "if this is a comment, start it with '#'; otherwise declare the name first"
        after = name.span.source.text[name.span.end : name.span.end + 200].partition("\n")[0]
        if re.search(rf"\|\s*{re.escape(name.name)} in ", after) and re.search(r"[\[{]", before):
            hint = f"a loop in a list is written [e for {name.name} in S]"
        elif not hint and not before.strip() and re.match(r"\s*=[^=]", after) and self.locals:
            hint = f"to name a value, write 'let {name.name} = …'"
        elif not hint and before.rstrip().endswith(("{", ",")) and after.lstrip().startswith(":"):
            hint = f'a key that is text needs its quotes: "{name.name}"'
        elif name.name == "f" and after.startswith('"'):
            hint = "a label fills in its braces by itself: leave the 'f' out"
        elif name.name == "None":
            hint = "there is no such value: use 0 or a symbol of your own"
        elif not hint and name.name.lower() in ("inf", "infinity"):
            hint = "numbers are finite: write a large one, such as 10**9"
        hint = hint or f"declare it first, as in 'var {name.name}: bool' or 'param {name.name}'"
        return TollensError(f"unknown name '{name.name}'", name.span, hint)

    def unknown_function(self, name: Name) -> TollensError:
        hint = _suggestion(name.name, [*self.functions, *self.library, *BUILTINS])
        if library := library_with(name.name):
            hint = f"it is in a library: write 'use {library}' first"
        elif name.name.lower() in OTHER_SPELLINGS:
            hint = f"write {OTHER_SPELLINGS[name.name.lower()]}"
        elif name.name == "constraint":
            hint = "a constraint stands on its own: leave the word out"
        elif name.name in self.locals or name.name in self.globals:
            hint = f"an index goes in square brackets, as in {name.name}[…]; or an operator is missing"
        return TollensError(
            f"unknown function '{name.name}'", name.span, hint or "define it first, with 'def'"
        )


def _suggestion(name: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    folded = {other.casefold(): other for other in known}
    close = get_close_matches(name.casefold(), folded, n=1)
    return f"did you mean '{folded[close[0]]}'?" if close else None
