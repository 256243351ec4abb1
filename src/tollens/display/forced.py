"""What `forced` found: the values that all solutions share, and the range of the others."""

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Any

from tollens.base.errors import printable
from tollens.display.blocks import Block, ByMedium, Headline, Values
from tollens.display.marks import Mark, with_gaps
from tollens.display.values import cells_of, inline
from tollens.display.wording import STOPPED, digits, plural
from tollens.solving.results import answer_of
from tollens.tasks.explain.results import Forced

if TYPE_CHECKING:
    from fractions import Fraction


def forced_blocks(result: Forced) -> Iterator[Block]:
    for name, layout in result._layout.items():
        yield from (_name_blocks if result.shares is None else _share_blocks)(name, layout, result)
    yield Headline(_headline(result), answer_of(result))


def _name_blocks(name: str, layout: Any, result: Forced) -> Iterator[Block]:
    if isinstance(layout, str) and layout in result.possible:
        text = _range_of(result.possible[layout])
        yield ByMedium(printable(f"{name} {text}"), [Values({name: f"? {text}"})])
        return
    yield Values({name: with_gaps(layout, result.forced)})
    cells = [cell for cell in cells_of(layout) if cell not in result.forced]
    ranges = {cell: _range_of(result.possible[cell]) for cell in cells if cell in result.possible}
    if len(ranges) == len(cells) > 1 and len(set(ranges.values())) == 1:
        ranges = {"each ?": ranges[cells[0]]}
    for cell, text in ranges.items():
        if text != _range_of([False, True]):
            yield printable(f"  {cell} {text}")


def _share_blocks(name: str, layout: Any, result: Forced) -> Iterator[Block]:
    """A Boolean is shown as the share in which it is true, and any other open cell on a line of its own."""
    shares = result.shares or {}
    flags = {
        cell: Mark(_percent(by_value[True]))
        for cell, by_value in shares.items()
        if [type(value) for value in by_value] == [bool, bool]
    }
    cells = list(cells_of(layout))
    if any(cell in flags for cell in cells):
        flags |= {c: Mark(_percent(v)) for c in cells if isinstance(v := result.forced.get(c), bool)}
    lines = {
        cell: ", ".join(f"{inline(value)} in {_percent(share)}" for value, share in shares[cell].items())
        for cell in cells
        if cell in shares and cell not in flags
    }
    lines = {
        cell: f"is {lines[cell]}" if cell in lines else _range_of(result.possible[cell])
        for cell in cells
        if cell in result.possible and cell not in flags
    }
    if isinstance(layout, str) and lines:
        yield ByMedium(printable(f"{name} {lines[layout]}"), [Values({name: f"? {lines[layout]}"})])
        return
    yield Values({name: with_gaps(layout, result.forced | flags)})
    if len(lines) > 1 and len(set(lines.values())) == 1:
        lines = {"each ?": next(iter(lines.values()))}
    yield from [printable(f"  {cell} {text}") for cell, text in lines.items()]


def _percent(share: "Fraction | bool") -> str:
    """Only what is certain is 0% or 100%."""
    tenths = round(share * 1000)
    if share in (0, 1):
        return f"{tenths // 10}%"
    return "<0.1%" if tenths == 0 else ">99.9%" if tenths == 1000 else f"{tenths / 10}%"


def _range_of(values: list[Any] | dict[str, int]) -> str:
    if isinstance(values, dict):
        undefined = ", or is undefined" if "undefined" in values else ""
        return f"has many values, from {inline(values['low'])} to {inline(values['high'])}{undefined}"
    parts = []
    for _, pairs in groupby(enumerate(values), lambda p: p[1] - p[0] if type(p[1]) is int else str(p)):
        run = [inline(value) for _, value in pairs]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) > 2 else run
    return f"in {parts[0]}" if len(parts) == 1 else f"in [{', '.join(parts)}]"


def _headline(result: Forced) -> str:
    if result.status == "unsat":
        return "no solution"
    settled = len(result.forced)
    if result.status == "unknown":
        return f"{plural(settled, 'value')} forced so far; {STOPPED}"
    among = "" if result.objective is None else f" at the optimum, {inline(result.objective)}"
    if result.count is not None:
        among += f"; shares of {digits(result.count)} solution{'s' * (result.count != 1)}"
    return f"{settled} of {plural(settled + len(result.possible), 'value')} forced{among}"
