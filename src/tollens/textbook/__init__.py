"""The theory of SAT in plain Python, written to be read. None of it is on the fast path.

The names below are the public interface; docs/textbook.md is the guide.
"""

from tollens.textbook.algebra import Clause, ClauseSet, PartialAssignment
from tollens.textbook.algorithms import solve
from tollens.textbook.autarkies import find_autarky, is_autarky, pure_literals, remove_autarkies
from tollens.textbook.easy_classes import is_2cnf, is_horn, solve_2cnf, solve_horn
from tollens.textbook.reductions import (
    forced_assignment,
    generalised_unit_propagation,
    hardness,
    unit_propagation,
)

__all__ = [
    "Clause",
    "ClauseSet",
    "PartialAssignment",
    "find_autarky",
    "forced_assignment",
    "generalised_unit_propagation",
    "hardness",
    "is_2cnf",
    "is_autarky",
    "is_horn",
    "pure_literals",
    "remove_autarkies",
    "solve",
    "solve_2cnf",
    "solve_horn",
    "unit_propagation",
]
