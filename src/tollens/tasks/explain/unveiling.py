"""Which values of a picture each step of `hint` fills in, and which it rests on.

A layer may be any expression. So its cells get literals, and unit propagation tells what the facts say of
them. No rule takes part: a cell is known once the values that go into it are.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from tollens.base.drawing import BEHIND, DEDUCED, Pencil, Picture, Place, Unveiling, leaves
from tollens.compile.traversal import whole
from tollens.syntax import tree
from tollens.tasks.cell import Cell
from tollens.tasks.explain.cells import Equalities
from tollens.tasks.explain.rules import Rulebook

MOST_CHOICES = 64  # of a cell with more, only the true value is watched


class Told(NamedTuple):
    """A step, in CNF literals."""

    facts: Sequence[int]
    basis: Sequence[int] = ()


def unveiled(
    book: Rulebook, arguments: Sequence[tree.Expression], pictures: list[Picture], steps: Sequence[Told]
) -> Unveiling:
    """The first step holds the givens. This adds clauses, so it comes after all the steps are found."""
    drawn = leaves([layer.arguments for picture in pictures for layer in picture])
    values = {pencil.place: pencil.value for pencil in drawn if isinstance(pencil, Pencil)}
    cells: dict[Place, Cell] = book.session.compiling(
        lambda: {
            (number, *part.path): Cell("", "", part)
            for number, argument in enumerate(arguments)
            for part in whole(book.expansion.value_with(argument, {})).walk()
            if (number, *part.path) in values
        }
    )
    claims = [
        (place, value)
        for place, cell in cells.items()
        for value in dict.fromkeys([values[place], *cell.choices(MOST_CHOICES)])
    ]
    settles: dict[int, list[Place]] = defaultdict(list)  # by a literal
    concerns: dict[int, list[Place]] = defaultdict(list)  # by a variable
    literals = Equalities(book.session)([(cells[place], value) for place, value in claims])
    for (place, value), literal in zip(claims, literals, strict=True):
        concerns[abs(literal)].append(place)
        settles[literal] += [place] * (value == values[place])

    prober = book.search.plain_engine()
    prober.add_clauses(book.lowering.literals)
    always = set(prober.propagate([]) or ())

    def inked(places: list[Place]) -> list[Place]:
        return [place for place in places if values[place]]

    def touched(fact: int) -> list[Place]:
        """Where it puts something; failing that, whatever it bears on. A queen bears on her whole row."""
        follows = set(prober.propagate([fact]) or ()) - always
        filled = inked([place for literal in follows for place in settles[literal]])
        return filled or [place for literal in follows for place in concerns[abs(literal)]]

    result = Unveiling(pictures, {}, [])
    known: list[int] = []
    for number, step in enumerate(steps):
        book.search.time_left()
        known += step.facts
        settled = [place for each in [*always, *(prober.propagate(known) or ())] for place in settles[each]]
        new = [place for place in settled if place not in result.known_from]
        result.known_from.update(dict.fromkeys(new, number))
        behind, deduced = (
            [place for fact in facts for place in touched(fact)] for facts in (step.basis, step.facts)
        )
        marks = dict.fromkeys(behind, BEHIND) | dict.fromkeys(deduced + inked(new) or new, DEDUCED)
        result.marks.append(marks if number else {})
    return result
