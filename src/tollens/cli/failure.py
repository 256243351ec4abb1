"""The one place where whatever went wrong becomes a message and an exit code."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress

import click

from tollens.base.errors import TollensError
from tollens.base.files import cause
from tollens.cli.output import BAD_INPUT, CLOSED_PIPE, FAULT, UNKNOWN, describe, print_json

COMPETITION_ERROR = 1
COMPETITION_UNKNOWN = 0


def report_failure(error: BaseException, arguments: Sequence[str]) -> int:
    if isinstance(error, BrokenPipeError):
        return CLOSED_PIPE
    # The arguments are searched, not parsed, since parsing them may be what failed.
    competition = list(arguments[:1]) == ["sat"]
    as_json = "--json" in arguments and not competition
    if isinstance(error, KeyboardInterrupt | click.Abort):
        _say("interrupted", {"status": "unknown"} if as_json else None, "s UNKNOWN" if competition else None)
        return COMPETITION_UNKNOWN if competition else UNKNOWN
    if isinstance(error, click.exceptions.NoArgsIsHelpError):
        _say(error.format_message())
        return COMPETITION_ERROR if competition else BAD_INPUT
    known = _as_input_error(error)
    shown = known or _as_fault(error)
    fields = {"status": "error", **describe(shown), "warnings": [*map(describe, shown.warnings)] or None}
    _say("\n".join(map(str, [*shown.warnings, shown])), fields if as_json else None)
    return FAULT if known is None else COMPETITION_ERROR if competition else BAD_INPUT


def _as_input_error(error: BaseException) -> TollensError | None:
    if isinstance(error, TollensError):
        return error
    if isinstance(error, click.ClickException):
        message = " ".join(error.format_message().split()).removesuffix(".")
        context = getattr(error, "ctx", None)
        hint = f"see '{context.command_path} --help'" if context else None
        if isinstance(error, click.NoSuchOption) and (owners := _commands_with(error.option_name, context)):
            message, hint = f"no such option '{error.option_name}'", f"it is an option of {', '.join(owners)}"
        return TollensError(message[:1].lower() + message[1:], hint=hint)
    if isinstance(error, MemoryError):
        error.__traceback__ = None  # lets go of what filled the memory
        return TollensError("out of memory")
    if isinstance(error, OSError) and error.errno:
        subject = f"cannot use {error.filename}" if error.filename else "cannot write the output"
        return TollensError(f"{subject}: {cause(error)}")
    return None


def _commands_with(option: str, context: click.Context | None) -> list[str]:
    if context is None or not isinstance(group := context.find_root().command, click.Group):
        return []
    commands = {name: group.get_command(context, name) for name in group.list_commands(context)}
    return [name for name, each in commands.items() if each and any(option in p.opts for p in each.params)]


def _as_fault(error: BaseException) -> TollensError:
    if os.environ.get("TOLLENS_TRACEBACK"):
        sys.excepthook(type(error), error, error.__traceback__)
    hint = "this is no fault of your input; please report it, with the output under TOLLENS_TRACEBACK=1"
    return TollensError(f"internal fault: {type(error).__name__}: {error}", hint=hint)


def _say(message: str, json: dict[str, object] | None = None, line: str | None = None) -> None:
    # Either stream may be what broke, and a second Ctrl-C may come.
    with suppress(OSError, KeyboardInterrupt):
        if json:
            print_json(json)
        if line:
            print(line)
        sys.stdout.flush()
    with suppress(OSError, KeyboardInterrupt):
        print(message, file=sys.stderr)
