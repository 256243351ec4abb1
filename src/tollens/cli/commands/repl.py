"""`tollens repl`."""

import signal
import sys

import click

from tollens.base.limits import Limits
from tollens.cli.options import common
from tollens.cli.output import BAD_INPUT, YES


@click.command("repl")
@click.argument("file", required=False)
@common.data_option
@common.definition_option
@common.limit_option
def command(file: str | None, data: tuple[str, ...], definitions: tuple[str, ...], limits: Limits) -> int:
    """Build a model a line at a time, and ask about it on the way.

    Type statements to add them, and :help for the commands.

    \b
    Example:
      tollens repl examples/queens.tol -D n=6
    """
    from tollens.cli.prompt.dialogue import Dialogue
    from tollens.cli.prompt.draft import Draft
    from tollens.cli.prompt.entries import piped_entries

    dialogue = Dialogue(Draft(file, data, definitions, limits))
    if not (sys.stdin and sys.stdin.isatty()):
        return YES if dialogue.follow(piped_entries(limits), stop_at_error=True) else BAD_INPUT
    from tollens.cli.prompt.terminal import typed_entries

    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))  # Ctrl-C only ends one entry
    dialogue.follow(typed_entries(dialogue.draft), stop_at_error=False)
    return YES
