"""The arguments that name a model and its data, and those that steer a search."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import click

from tollens.base.limits import Limits
from tollens.cli.options import common
from tollens.cli.progress import live_progress
from tollens.solving.search import Settings
from tollens.tasks.loading import FORMATS, Request
from tollens.tasks.settings import prepared

if TYPE_CHECKING:
    from tollens.textbook.algorithms import Method

F = TypeVar("F", bound=Callable[..., Any])


def _all_of(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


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
cluster_options = _all_of(common.cluster_option, common.journal_option)


class Given(NamedTuple):
    """The options that were given, of those that commands share. A command gets them as keywords."""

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

    def request(self) -> Request:
        if (self.file is None) == (not self.texts):
            raise click.UsageError("give a FILE or -e TEXT" + ", but not both" * bool(self.texts))
        text = "\n".join(self.texts) if self.texts else None
        return Request(
            self.file, text, self.data, self.definitions, self.choices, self.limits, self.relaxed, self.format
        )

    @contextmanager
    def searching(self) -> Iterator[Settings]:
        """The settings of a search, with a line of progress for as long as it runs."""
        settings = Settings(self.timeout, self.seed, self.options, self.certify, self.proof)._replace(
            algorithm=self.algorithm, threads=self.threads or 1, cluster=self.cluster, journal=self.journal
        )
        with live_progress() as progress:
            yield prepared(settings)._replace(progress=progress, absorb_interrupt=True)
