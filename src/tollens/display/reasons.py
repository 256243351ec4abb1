"""Instances of constraints, each with its place in the source."""

import os
from collections.abc import Sequence

from tollens.base.errors import printable
from tollens.display.blocks import Block, Table
from tollens.display.values import inline
from tollens.display.wording import shortened
from tollens.solving.results import ASSUMED, BrokenWish, Reason

LONGEST_TEXT = 90


def reason_table(
    reasons: Sequence[Reason], file: str | None, domains: Sequence[Reason] | None = None
) -> Table:
    """Places are relative to `file`, the model that was asked about."""
    rows = [
        (place(reason.file, reason.line, file), reason.label or "", _statement(reason)) for reason in reasons
    ]
    rows += [
        (place(domain.file, domain.line, file), "", f"the domain of {domain.instance}")
        for domain in domains or ()
    ]
    columns = [list(map(printable, column)) for column in zip(*rows, strict=True) if any(column)]
    return Table(list(zip(*columns, strict=True)))


def broken_blocks(wishes: Sequence[BrokenWish], file: str | None) -> list[Block]:
    if not wishes:
        return ["every wish is granted"]
    rows = reason_table([Reason(*wish[:-1]) for wish in wishes], file).rows
    weighed = [(*row, f"costs {wish.weight}") for row, wish in zip(rows, wishes, strict=True)]
    return [f"{len(wishes)} broken wish{'es' * (len(wishes) > 1)}:", Table(weighed)]


def briefly(reason: Reason) -> str:
    return printable(reason.label or shortened(reason.instance, LONGEST_TEXT))


def place(source: str, line: int, file: str | None) -> str:
    if source == ASSUMED:
        return "assumed"
    if source == file or source.startswith("<"):
        return f"line {line}"
    return f"{os.path.relpath(source, os.path.dirname(file or '') or '.')}:{line}"


def _statement(reason: Reason) -> str:
    """The text with its loop variables written in. If it has no label, they are also listed after it."""
    bindings = ", ".join([f"{name} = {inline(value)}" for name, value in reason.bindings.items()])
    listed = f"  ({shortened(bindings, LONGEST_TEXT)})" if bindings and not reason.label else ""
    return shortened(reason.instance, LONGEST_TEXT) + listed
