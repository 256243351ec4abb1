"""The options that several commands share."""

import math
from functools import partial

import click

from tollens.base.limits import Limits


def split(line: str) -> list[str]:
    """Options that were typed where there is no shell, as a shell would split them."""
    import shlex

    try:
        return shlex.split(line)
    except ValueError as error:
        raise click.UsageError(f"cannot read the options: {str(error).lower()}") from None


def _seconds(context: click.Context, parameter: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise click.BadParameter("expected a number of seconds, 0 or more")
    return None if value == math.inf else value


def _settings(context: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> dict[str, int]:
    settings = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        try:
            settings[name.replace("-", "_")] = int({"true": "1", "false": "0"}.get(value.lower(), value))
        except ValueError:
            raise click.BadParameter(f"expected NAME=INTEGER, found '{text}'") from None
    return settings


def _limits(context: click.Context, parameter: click.Parameter, texts: tuple[str, ...]) -> Limits:
    settings = _settings(context, parameter, texts)
    for name, value in settings.items():
        if name not in Limits._fields:
            raise click.BadParameter(f"no limit '{name}'; there are {', '.join(Limits._fields)}")
        if value < 1:
            raise click.BadParameter(f"{name} must be at least 1")
    return Limits(**settings)


data_option = click.option("--data", multiple=True, metavar="[NAME=]FILE", help="Set parameters from a file.")
definition_option = click.option(
    "-D", "definitions", multiple=True, metavar="NAME=VALUE", help="Set one parameter."
)
certify_option = click.option("--certify", is_flag=True, help='Check every "no" with the proof checker.')
output_option = click.option(
    "-o", "output", default="-", metavar="OUT", help="Write to this file; .gz, .bz2 and .xz are packed."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
timeout_option = click.option(
    "--timeout", type=float, metavar="SECONDS", callback=_seconds, help="Give up after this long."
)
seed_option = click.option(
    "--seed", type=click.IntRange(0, 2**63 - 1), default=0, metavar="N", help="Vary the search, repeatably."
)
stats_option = click.option("--stats", is_flag=True, help="Report the work that was done.")
_settings_option = partial(click.option, multiple=True, metavar="NAME=VALUE", callback=_settings)
engine_option = _settings_option("--option", "options", help="Set an engine option.")
limit_option = _settings_option(
    "--limit", "limits", metavar="NAME=N", callback=_limits, help="Change a limit on input size."
)
relaxed_option = click.option(
    "--relaxed", is_flag=True, help="Accept a CNF with fewer clauses than its header declares."
)
threads_option = click.option(
    "--threads", type=click.IntRange(1), metavar="N", help="Race N engines that share what they learn."
)
cluster_option = click.option(
    "--cluster", metavar="WHERE", help="Split into cubes for Dask workers: local, local:N or an address."
)
journal_option = click.option(
    "--journal", metavar="FILE", help="Record the cluster's finished cubes, and resume from them."
)

claim_option = click.option(
    "--claim",
    "claims",
    metavar="WORDS",
    multiple=True,
    help="Only the claims with this label, or on this line.",
)
