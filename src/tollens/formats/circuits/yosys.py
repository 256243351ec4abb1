"""The names that Yosys's `write_aiger` gives: in the file with `-symbols`, or beside it with `-map`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tollens.base.errors import Source, Span, TollensError, printable
from tollens.formats.circuits.netlist import Bit, Latch, Netlist, Pin
from tollens.formats.circuits.words import bit_named, name_of

LINE = re.compile(r"\s*([a-z]+) +([0-9]{1,18}) +(-?[0-9]{1,9}) +(\S.*?)\s*")
TABLES = {"input": "i", "init": "i", "latch": "l", "invlatch": "l", "output": "o", "wire": "w"}
NOUNS = {"i": "input", "l": "latch", "o": "output", "w": "literal"}
SAME_RUN = "the map must come from the same 'write_aiger' as the circuit"


class _Entry(NamedTuple):
    kind: str
    number: int  # of the pin or, for a wire, its literal
    place: int
    name: str
    span: Span


def bits_of_symbols(netlist: Netlist, symbols: Iterable[tuple[tuple[str, int], str]]) -> list[Bit]:
    """A symbol lists the wires of its pin, with a `!` before each that is the latch's negation."""
    pins = _pins(netlist)
    in_order = sorted(
        (("ilo".find(key), number), key, text) for (key, number), text in symbols if key in pins
    )
    return [
        bit_named(name.removeprefix("!"), pins[key][number].literal ^ name.startswith("!"))
        for (_, number), key, text in in_order
        for name in text.split()
    ]


def with_map(netlist: Netlist, source: Source) -> Netlist:
    """The circuit with the names of a `-map` or a `-vmap`. Its pins are named as `-symbols` would."""
    entries = sorted(_entries(source), key=lambda entry: ("ilow".index(TABLES[entry.kind]), entry.number))
    vectors = {entry.name for entry in entries if entry.place}
    pins, bits = _pins(netlist), []
    literals = {key: [pin.literal for pin in some] for key, some in pins.items()}
    signals = len(netlist.inputs) + len(netlist.latches) + len(netlist.gates)
    names: dict[tuple[str, int], list[str]] = defaultdict(list)
    for kind, number, place, name, span in entries:
        table = literals.get(key := TABLES[kind], range(2 * signals + 2))
        if number >= len(table):
            raise TollensError(f"{netlist.name} has no {NOUNS[key]} {number}", span, SAME_RUN)
        if not name.startswith("$"):  # those are Yosys's own wires
            inverted = kind == "invlatch"
            bits.append(
                Bit(name, place if name in vectors else None, table[number] ^ inverted, kind == "init")
            )
            names[key, number].append("!" * inverted + name_of(bits[-1]))

    def name_for(key: str, number: int) -> str:
        return " ".join(sorted(names[key, number])) or pins[key][number].name

    return netlist._replace(
        inputs=[pin._replace(name=name_for("i", at)) for at, pin in enumerate(netlist.inputs)],
        latches=[pin._replace(name=name_for("l", at)) for at, pin in enumerate(netlist.latches)],
        outputs=[pin._replace(name=name_for("o", at)) for at, pin in enumerate(netlist.outputs)],
        bits=bits,
    )


def _pins(netlist: Netlist) -> dict[str, Sequence[Pin | Latch]]:
    return {"i": netlist.inputs, "l": netlist.latches, "o": netlist.outputs}


def _entries(source: Source) -> Iterator[_Entry]:
    for line in re.finditer(r".*\S.*", source.text):
        span = Span(source, *line.span())
        if (entry := LINE.fullmatch(line[0])) and entry[1] in TABLES:
            yield _Entry(entry[1], int(entry[2]), int(entry[3]), printable(entry[4]), span)
        elif not line[0].startswith("ninitff "):  # the latch that marks the first state
            hint = "Yosys writes such a file with 'write_aiger -map FILE'"
            raise TollensError("expected a line such as 'input 3 0 din'", span, hint)
