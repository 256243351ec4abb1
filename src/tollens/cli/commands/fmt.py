"""`tollens fmt`."""

import os
import sys
from collections.abc import Iterator, Sequence

import click

from tollens.base.errors import TollensError, printable
from tollens.base.files import Input, replacing, replacing_packed
from tollens.base.foreign import naming_foreign
from tollens.base.limits import Limits
from tollens.base.text import decode_text, encode_like, read_bytes
from tollens.cli.options import common
from tollens.cli.output import BAD_INPUT, NO, YES
from tollens.syntax.formatter import formatted


@click.command("fmt")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...")
@click.option("--check", is_flag=True, help="Change nothing; exit with 1 if a file would change.")
@common.limit_option
def command(paths: tuple[str, ...], check: bool, limits: Limits) -> int:
    """Tidy the spaces and indentation of models, in place.

    A folder stands for the .tol files under it, and - goes from standard input to standard output.

    \b
    Example:
      tollens fmt --check examples
    """
    code = YES
    for path in _files(paths):
        try:
            changed = _format(path, check, limits)
        except TollensError as error:
            print(error, file=sys.stderr)
            code = BAD_INPUT
            continue
        if changed and check:
            print(f"would format {printable(path)}")
            code = max(code, NO)
        elif changed and path != "-":
            print(f"formatted {printable(path)}")
    return code


def _files(paths: Sequence[str]) -> Iterator[str]:
    for path in paths:
        if not os.path.isdir(path):
            yield path
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if not name.startswith("."))
            yield from (os.path.join(folder, name) for name in sorted(names) if name.lower().endswith(".tol"))


def _format(path: str, check: bool, limits: Limits) -> bool:
    with Input(path, limits) as file, naming_foreign(file):
        original = read_bytes(file)
        source = decode_text(file.name, original)
        text = formatted(source, limits)
    if not check and (text != source.text or path == "-"):
        with (replacing_packed if file.packed else replacing)(path) as output:
            output.write(encode_like(text, original))
    return text != source.text
