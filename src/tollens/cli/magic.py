"""The `%%tollens` cell magic of IPython and Jupyter."""

from typing import Any

import click

from tollens.api import Model
from tollens.base.errors import Source, TollensError
from tollens.base.limits import Limits
from tollens.base.text import source_of
from tollens.cli.options import common
from tollens.cli.output import print_notices
from tollens.formats.data.parameters import as_data, parse_definition
from tollens.syntax.parser import parse
from tollens.tasks.loading import Request, problem_of

# Each question, and the options that only it takes.
QUESTIONS = {
    "solve": ("unique", "certify"),
    "prove": ("certify",),
    "count": ("certify",),
    "explain": ("why", "fix"),
    "simplify": ("form", "given", "certify"),
    "forced": (),
    "hint": ("steps",),
    "verify": ("depth", "certify"),
}


def register(shell: Any) -> None:
    def tollens(line: str, cell: str) -> object:
        try:
            with _cell.make_context("%%tollens", common.split(line), obj=(cell, shell.user_ns)) as context:
                return _cell.invoke(context)
        except click.exceptions.Exit:
            return None
        except click.ClickException as error:
            raise CellError(f"error: {error.format_message()}") from None
        except (TollensError, TimeoutError) as error:
            raise CellError(str(error)) from None

    tollens.__doc__ = _cell.get_help(click.Context(_cell, info_name="%%tollens"))
    tollens._ipython_magic_no_var_expand = True  # type: ignore[attr-defined]  # braces are JSON here
    shell.register_magic_function(tollens, "cell")


class CellError(Exception):
    """It stops the notebook, as an error should, but shows only its message."""

    def _render_traceback_(self) -> list[str]:
        return str(self).split("\n")


@click.command()
@click.argument("question", type=click.Choice(list(QUESTIONS)), required=False)
@click.option("--with", "variables", multiple=True, metavar="NAME", help="Set a parameter from the notebook.")
@common.data_option
@common.definition_option
@click.option("--into", metavar="NAME", help="Keep the Model in this variable.")
@click.option("--unique", is_flag=True, help="solve: tell whether there is exactly one solution.")
@click.option("--why", metavar="EXPR", help="explain: show what forces this.")
@click.option("--fix", is_flag=True, help="explain: show the fewest constraints to drop.")
@click.option("--dnf", "form", flag_value="dnf", help="simplify: give a DNF.")
@click.option("--cnf", "form", flag_value="cnf", help="simplify: give a CNF.")
@click.option("--given", metavar="EXPR", help="simplify: assume this.")
@click.option("--steps", is_flag=True, help="hint: solve the whole puzzle step by step.")
@click.option("--depth", type=click.IntRange(0), metavar="K", help="verify: look at most K steps ahead.")
@common.certify_option
@common.timeout_option
@common.seed_option
@common.limit_option
@click.pass_obj
def _cell(
    notebook: tuple[str, dict[str, Any]],
    /,
    question: str | None,
    variables: tuple[str, ...],
    data: tuple[str, ...],
    definitions: tuple[str, ...],
    into: str | None,
    timeout: float | None,
    seed: int,
    limits: Limits,
    **particular: Any,
) -> object:
    """Ask a question about the model in this cell. With none: verify or prove its claims, or else solve it.

    \b
    Example:
      %%tollens count -D n=6
    """
    text, namespace = notebook
    values = dict(parse_definition(definition, limits) for definition in definitions)
    for name in variables:
        if name not in namespace:
            raise TollensError(f"the notebook has no variable '{name}'")
        values[name] = as_data(name, namespace[name], limits)
    program = parse(Source("<cell>", source_of("", text).text, first_line=2), limits)
    problem = problem_of(program, Request(None, data=data, limits=limits), values)
    question = question or ("verify" if problem.is_machine else "prove" if problem.has_claims else "solve")
    given = {name: value for name, value in particular.items() if value is not None and value is not False}
    if unfit := given.keys() - QUESTIONS[question]:
        raise TollensError(f"--{min(unfit)} does not go with {question}")
    model = Model(problem)
    if into is not None:
        if not into.isidentifier():
            raise TollensError(f"--into takes the name of a Python variable, not '{into}'")
        namespace[into] = model
    if question == "count":  # a plain number cannot show them
        print_notices(model.warnings)
    return getattr(model, question)(timeout=timeout, seed=seed, **given)
