"""The options of the commands that give traces, or read a circuit's names from Yosys."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import click

from tollens.base.errors import Notice
from tollens.base.files import replacing_packed
from tollens.solving.results import Result

if TYPE_CHECKING:
    from tollens.formats.traces.vcd import Scope

depth_option = click.option(
    "--depth", type=click.IntRange(0), metavar="K", help="Look for traces of at most K steps."
)
show_option = click.option(
    "--show", "columns", multiple=True, metavar="NAMES", help="The columns of a trace, as in din,mem,u.*"
)
vcd_option = click.option("--vcd", metavar="OUT", help="Write the traces for a waveform viewer.")
clock_option = click.option(
    "--clock", "clocks", multiple=True, metavar="NAME", help="The input of a circuit that ticks in the VCD."
)


def write_vcd(path: str, scopes: "Mapping[str, Scope]", result: Result) -> None:
    from tollens.formats.traces.vcd import as_vcd

    if not scopes:
        result.warnings.append(Notice(f"there is no trace, so {path} was not written", severity="note"))
        return
    with replacing_packed(path) as file:
        file.write(as_vcd(scopes).encode(errors="backslashreplace"))
