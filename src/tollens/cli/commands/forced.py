"""`tollens forced`."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import click

from tollens.base.errors import printable
from tollens.cli.options import inputs
from tollens.cli.report import exit_code, finish, plural, verdict
from tollens.display.marks import with_gaps
from tollens.display.reasons import own_fields
from tollens.display.values import inline, show_solution
from tollens.tasks.explain.questions import forced
from tollens.tasks.explain.results import Forced
from tollens.tasks.loading import load_model


@click.command("forced")
@inputs.model_options
@inputs.search_options
def command(**shared: Any) -> int:
    """List the values that all solutions share, and what the rest may be.

    With an objective, this goes over the best solutions.

    \b
    Example:
      tollens forced examples/queens.tol -D n=6
    """
    given = inputs.Given(**shared)
    problem = load_model(given.request()).problem
    with given.searching() as settings:
        result = forced(problem, settings)
    if not given.as_json:
        for name, layout in result._layout.items():
            _show_name(name, layout, result)
        print(verdict(_summary(result), exit_code(result)))
    finish(result, given, own_fields(result) if result.status != "unsat" else {})
    return exit_code(result)


def _show_name(name: str, layout: Any, result: Forced) -> None:
    if isinstance(layout, str) and layout in result.possible:
        print(printable(f"{name} {_range_of(result.possible[layout])}"))
        return
    show_solution({name: with_gaps(layout, result.forced)})
    cells = [cell for cell in _cells(layout) if cell not in result.forced]
    ranges = {cell: _range_of(result.possible[cell]) for cell in cells if cell in result.possible}
    if len(ranges) == len(cells) > 1 and len(set(ranges.values())) == 1:
        ranges = {"each ?": ranges[cells[0]]}
    for cell, text in ranges.items():
        if text != _range_of([False, True]):
            print(printable(f"  {cell} {text}"))


def _cells(layout: Any) -> Iterator[str]:
    if isinstance(layout, str):
        yield layout
    else:
        for part in layout.values() if isinstance(layout, dict) else layout:
            yield from _cells(part)


def _range_of(values: list[Any] | dict[str, int]) -> str:
    if isinstance(values, dict):
        undefined = ", or is undefined" if "undefined" in values else ""
        return f"has many values, from {values['low']} to {values['high']}{undefined}"
    parts = []
    for _, pairs in groupby(enumerate(values), lambda p: p[1] - p[0] if type(p[1]) is int else str(p)):
        run = [inline(value) for _, value in pairs]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) > 2 else run
    return f"in {parts[0]}" if len(parts) == 1 else f"in [{', '.join(parts)}]"


def _summary(result: Forced) -> str:
    if result.status == "unsat":
        return "no solution"
    settled = len(result.forced)
    if result.status == "unknown":
        return f"{plural(settled, 'value')} forced so far; unknown: the search was stopped"
    among = "" if result.objective is None else f" at the optimum, {result.objective}"
    return f"{settled} of {plural(settled + len(result.possible), 'value')} forced{among}"
