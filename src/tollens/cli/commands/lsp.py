"""`tollens lsp`."""

import os
import sys
from importlib.util import find_spec

import click

from tollens.base.errors import TollensError


@click.command("lsp")
@click.option(
    "--timeout",
    type=click.FloatRange(0.01, 3600),
    default=3.0,
    metavar="SECONDS",
    help="For each check (default 3).",
)
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # some editors always pass it
def command(timeout: float) -> None:
    """Serve an editor, by the Language Server Protocol.

    The editor starts this itself, and talks to it on standard input and output.

    \b
    Example:
      tollens lsp --timeout 10
    """
    if find_spec("pygls") is None:
        raise TollensError(
            "the language server needs the package pygls",
            hint="install Tollens with its extra, as tollens[lsp]",
        )
    from tollens.cli.editor.features import new_server

    server = new_server(timeout)
    try:
        server.start_io(stdout=os.fdopen(os.dup(sys.stdout.fileno()), "wb"))  # pygls closes it
    finally:
        server.pool.close()
