"""`tollens completion`, and the answers that its script asks for."""

from collections.abc import Sequence
from typing import NoReturn

import click
from click.shell_completion import CompletionItem, get_completion_class, shell_complete

from tollens.base.limits import Limits
from tollens.cli import Commands, tollens

VARIABLE = "_TOLLENS_COMPLETE"
PATHS = ("FILE", "OUT", "DIR", "CNF")


@click.command("completion")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
def command(shell: str) -> None:
    """Print the script that makes Tab complete commands, options and files.

    \b
    Example:
      tollens completion bash > ~/.local/share/bash-completion/completions/tollens
    """
    script = get_completion_class(shell)
    assert script is not None
    print(script(tollens, {}, "tollens", VARIABLE).source())


def answer(instruction: str) -> NoReturn:
    raise SystemExit(shell_complete(_Completing(), {}, "tollens", VARIABLE, instruction))


class _Completing(Commands):
    """The commands take paths as plain strings, to word their errors themselves. A shell must know more."""

    def __init__(self) -> None:
        super().__init__(params=tollens.params, context_settings=tollens.context_settings)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        found = super().get_command(ctx, cmd_name)
        for parameter in found.params if found else ():
            is_path = isinstance(parameter, click.Argument) or (parameter.metavar or "").endswith(PATHS)
            if parameter.name == "limits":
                parameter.type = _Setting(Limits._fields)
            elif is_path and parameter.type is click.STRING:
                parameter.type = click.Path()
        return found


class _Setting(click.types.StringParamType):
    def __init__(self, names: Sequence[str]) -> None:
        self.names = names

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[CompletionItem]:
        return [CompletionItem(f"{name}=") for name in self.names if name.startswith(incomplete)]
