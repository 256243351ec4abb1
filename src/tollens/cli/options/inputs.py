"""The arguments that name a model and its data, and those that steer a search."""

import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import reduce, wraps
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from tollens.base.errors import TollensError
from tollens.base.limits import Limits
from tollens.cli.options import common
from tollens.cli.options.algorithm import NAMES, RULES, take_method
from tollens.cli.progress import live_progress
from tollens.solving.search import Settings
from tollens.tasks.loading import FORMATS, Request
from tollens.tasks.settings import prepared

if TYPE_CHECKING:
    from tollens.textbook.algorithms import Method

Decorator = Callable[[Callable[..., int]], Callable[..., int]]


def refuse_formula(path: str) -> None:
    if re.search(r"[&|<>=!;∧∨¬→↔]|(^|[ (])(and|or|not|xor|implies|iff) ", path) and not os.path.lexists(path):
        raise TollensError(f"there is no file '{path}'", hint="if that is the model itself, put -e before it")


def _all_of(*decorators: Decorator) -> Decorator:
    return lambda function: reduce(lambda inner, decorator: decorator(inner), reversed(decorators), function)


data_options = _all_of(
    click.option(
        "--from", "format", type=click.Choice(list(FORMATS)), help="The format, if not by extension."
    ),
    common.data_option,
    common.definition_option,
    click.option("--encode", "choices", multiple=True, metavar="KIND=METHOD", help="Override an encoding."),
    common.limit_option,
    common.json_option,
)
model_options = _all_of(
    click.argument("file", required=False),
    click.option("-e", "texts", multiple=True, metavar="TEXT", help="The model itself, instead of FILE."),
    data_options,
)
search_options = _all_of(common.timeout_option, common.seed_option, common.stats_option, common.engine_option)
proof_options = _all_of(
    common.certify_option,
    click.option("--proof", metavar="DIR", help="Certify, and keep each CNF and its proof in this folder."),
)
svg_option = click.option("--svg", metavar="OUT", help="Write the pictures of the model's 'draw' as SVG.")
cluster_options = _all_of(common.cluster_option, common.journal_option)


def algorithm_options(
    description: str = f"Use a textbook algorithm, not the engine: {NAMES}.", default: str | None = None
) -> Decorator:
    return _all_of(
        click.option("--algorithm", metavar="NAME", default=default, help=description),
        click.option("--branch", metavar="RULE", help=f"How dpll splits: {RULES}."),
        click.option("--level", type=click.IntRange(0), metavar="K", help="Have ak apply r_K (default 1)."),
        click.option("--learn", metavar="CUT", help="What textbook-cdcl learns: first-uip or decisions."),
    )


def command(
    name: str, kind: type[click.Command] = click.Command
) -> Callable[[Callable[..., int]], click.Command]:
    """As `click.command`, but the shared options reach the function as one `Given`, before its own."""

    def decorate(function: Callable[..., int]) -> click.Command:
        @wraps(function)
        def run(**options: Any) -> int:
            method = take_method(options)
            shared = {field: options.pop(field) for field in Given._fields if field in options}
            return function(Given(algorithm=method, **shared), **options)

        return click.command(name, kind)(run)

    return decorate


class Given(NamedTuple):
    """The options that were given, of those that commands share."""

    file: str | None = None
    texts: tuple[str, ...] = ()
    data: tuple[str, ...] = ()
    definitions: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    limits: Limits = Limits()
    relaxed: bool = False
    as_json: bool = False
    timeout: float | None = None
    seed: int = 0
    stats: bool = False
    options: dict[str, int] | None = None
    certify: bool = False
    proof: str | None = None
    format: str | None = None
    algorithm: "Method | None" = None
    threads: int | None = None
    cluster: str | None = None
    journal: str | None = None
    svg: str | None = None

    def request(self) -> Request:
        if (self.file is None) == (not self.texts):
            raise click.UsageError("give a FILE or -e TEXT" + ", but not both" * bool(self.texts))
        refuse_formula(self.file or "")
        text = "\n".join(self.texts) if self.texts else None
        return Request(
            self.file, text, self.data, self.definitions, self.choices, self.limits, self.relaxed, self.format
        )

    def settings(self) -> Settings:
        return Settings(self.timeout, self.seed, self.options, self.certify, self.proof)._replace(
            algorithm=self.algorithm, threads=self.threads or 1, cluster=self.cluster, journal=self.journal
        )

    @contextmanager
    def searching(self) -> Iterator[Settings]:
        """The settings of a search, with a line of progress for as long as it runs."""
        with live_progress() as progress:
            yield prepared(self.settings())._replace(progress=progress, absorb_interrupt=True)
