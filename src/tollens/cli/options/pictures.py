"""The files that pictures go to: `--svg`, and `--html` of `hint`."""

from typing import TYPE_CHECKING

import click

from tollens.base.errors import Notice, TollensError
from tollens.base.files import protect_inputs, replacing

if TYPE_CHECKING:
    from tollens.cli.options.inputs import Given
    from tollens.solving.problem import Problem
    from tollens.solving.results import Result


def check_outputs(given: "Given", problem: "Problem | None", svg: str | None, *others: str | None) -> None:
    """Before the search, which may be long."""
    outputs = [path for path in (svg, *others) if path is not None]
    if len(set(outputs)) < len(outputs) or (given.as_json and "-" in outputs):
        raise click.UsageError("each output needs a place of its own")
    if svg is not None and not (problem and problem.easel):
        raise TollensError(
            "there is no 'draw', so --svg has no picture to write", hint="such as 'draw text(x)'"
        )
    if outputs and problem:
        protect_inputs([*given.request().files, *problem.program.files], *outputs)


def write_svg(result: "Result", path: str | None, unsolved: bool = False) -> None:
    if path is None:
        return
    from tollens.display.pictures.export import as_svg

    if (svg := as_svg(result, unsolved)) is None:
        result.warnings.append(
            Notice(f"there is nothing to draw, so {path} was not written", severity="note")
        )
    else:
        write(svg + "\n", path)


def write(text: str, path: str) -> None:
    with replacing(path) as file:
        file.write(text.encode())
