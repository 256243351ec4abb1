"""The command line: it reads arguments, calls a task and prints what display/ makes of the result."""

import atexit
import io
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

import click

from tollens.base.version import VERSION
from tollens.cli.failure import report_failure

# Each command is `command` in the module of its name, which is imported only when it is asked for.
# It returns its exit code, or None for 0.
COMMANDS: dict[str, list[str]] = {
    "Ask about a model": ["solve", "prove", "equiv", "simplify", "verify", "count"],
    "Understand a model, and set puzzles": ["explain", "forced", "hint", "generate"],
    "Work with CNF files and other solvers": ["compile", "sat", "check", "decode", "cube"],
    "Learn how solvers work": ["table", "trace", "compare"],
    "Write models": ["repl", "fmt", "lsp", "completion"],
}
# What may be taken for a command, and what to run instead.
GUESSES = {"optimize": "solve", "minimize": "solve", "maximize": "solve", "sample": "solve --random"}


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for names in COMMANDS.values() for name in names]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _load(cmd_name) if cmd_name in self.list_commands(ctx) else None

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in self.list_commands(ctx) or args[0].startswith("-") or ctx.resilient_parsing:
            return super().resolve_command(ctx, args)
        from difflib import get_close_matches

        close = [f"solve {args[0]}"] if os.path.isfile(args[0]) else []
        known = [*self.list_commands(ctx), *GUESSES]
        close += [GUESSES.get(word, word) for word in get_close_matches(args[0].lower(), known, n=1)]
        hint = f"; did you mean 'tollens {close[0]}'?" if close else ""
        raise click.UsageError(f"no command '{args[0]}'{hint}", ctx)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.list_commands(ctx)), default=0)
        for purpose, names in COMMANDS.items():
            if names:
                with formatter.section(purpose):
                    formatter.write_dl(
                        [(name.ljust(width), _load(name).get_short_help_str(99)) for name in names]
                    )


def _load(name: str) -> click.Command:
    command: click.Command = import_module(f"tollens.cli.commands.{name}").command
    return command


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(VERSION, message="tollens %(version)s")
def tollens() -> None:
    """Solve, prove and count with a readable modelling language and a fast SAT engine.

    \b
    Example:
      tollens prove -e '(a and (a -> b)) -> b'
    """


def run(arguments: Sequence[str]) -> int:
    """Run one command line and give its exit code. Whatever goes wrong is reported, never raised."""
    try:
        try:
            with tollens.make_context("tollens", list(arguments)) as context:
                code = tollens.invoke(context)
        except click.exceptions.Exit as early:
            code = early.exit_code
        sys.stdout.flush()
    except (Exception, KeyboardInterrupt) as error:
        return report_failure(error, arguments)
    return int(code or 0)


def main() -> NoReturn:
    if instruction := os.environ.get("_TOLLENS_COMPLETE"):
        import_module("tollens.cli.commands.completion").answer(instruction)
    sys.set_int_max_str_digits(0)  # the language has its own limit on the width of integers
    # So that `timeout` and `kill` end a run as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    sys.stdout = sys.stdout or io.TextIOWrapper(io.BytesIO())
    sys.stderr = sys.stderr or io.TextIOWrapper(io.BytesIO())
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    code: int | None = None
    atexit.register(lambda: code is None or _leave(code))  # before any other, so that it runs last
    code = run(sys.argv[1:])
    for number in signal.SIGINT, signal.SIGTERM:  # the answer is out, and there is nothing left to tidy
        signal.signal(number, signal.SIG_DFL)
    sys.exit(code)


def _leave(code: int) -> NoReturn:
    """End the process without freeing each module and object first."""
    for stream in sys.stdout, sys.stderr:
        with suppress(OSError):  # already reported
            stream.flush()
    os._exit(code)
