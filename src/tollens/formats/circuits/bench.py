"""ISCAS `.bench` circuits. A `DFF` is a latch that starts at 0, and a `LUT` is ABC's truth table."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from tollens.base.errors import Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.formats.circuits.netlist import Gate, Latch, Netlist, Pin, operands_first


class _Kind(NamedTuple):
    operator: Literal["and", "xor"]
    negates_operands: bool = False
    negates_result: bool = False
    arity: int | None = None  # None for one or more


KINDS = {
    "AND": _Kind("and"),
    "NAND": _Kind("and", negates_result=True),
    "OR": _Kind("and", negates_operands=True, negates_result=True),
    "NOR": _Kind("and", negates_operands=True),
    "XOR": _Kind("xor"),
    "XNOR": _Kind("xor", negates_result=True),
    "NOT": _Kind("and", negates_result=True, arity=1),
    "BUF": _Kind("and", arity=1),
    "BUFF": _Kind("and", arity=1),
    "DFF": _Kind("and", arity=1),
    "DFFRSE": _Kind("and", arity=5),
    "LUT": _Kind("xor"),
    "VDD": _Kind("and", arity=0),
    "GND": _Kind("and", negates_result=True, arity=0),
}
WIDEST_TABLE = 16
NAME = re.compile(r"[^\s=(),#]+")
LINE = re.compile(r"^[^\S\n]*([^#\n]*[^#\s])", re.MULTILINE)
PORT = re.compile(rf"(INPUT|OUTPUT)\s*\(\s*({NAME.pattern})\s*\)", re.IGNORECASE)
GATE = re.compile(
    rf"({NAME.pattern})\s*=\s*(\w+)(?:\s+0[xX]([0-9a-fA-F]+))?\s*"
    rf"(?:\(\s*({NAME.pattern}(?:\s*,\s*{NAME.pattern})*)?\s*\))?"
)
UNKNOWN_KIND = re.compile(rf"{NAME.pattern}\s*=\s*(\w+)")


class _Signal(NamedTuple):
    kind: str
    operands: list[str]
    span: Span
    table: int | None = None  # of a LUT: bit k is its value when the operands, first one lowest, spell k


def parse_bench(source: Source, limits: Limits = Limits()) -> Netlist:
    signals, outputs = _read_lines(source)
    inputs = [name for name, signal in signals.items() if signal.kind == "INPUT"]
    latches = [name for name, signal in signals.items() if signal.kind in ("DFF", "DFFRSE")]
    if len(inputs) > limits.variables:
        message = f"{source.name} has more than {limits.variables:,} inputs"
        raise TollensError(message, hint=Limits.hint("variables"))
    literals = {name: 2 * number for number, name in enumerate(inputs + latches, 1)}

    def literal_of(name: str, line: Span) -> int:
        if name not in literals:
            words = NAME.finditer(source.text, source.text.index("(", line.start), line.end)
            span = next(Span(source, *word.span()) for word in words if word[0] == name)
            raise TollensError(f"the signal '{name}' is never defined", span)
        return literals[name]

    reads = {name: signal.operands for name, signal in signals.items() if name not in literals}
    gates: list[Gate] = []
    wires = []

    def add(gate: Gate) -> int:
        gates.append(gate)
        return 2 * (len(inputs) + len(latches) + len(gates))

    for name in operands_first(reads, lambda name: signals[name].span):
        kind, operands, span, table = signals[name]
        operator, negates_operands, negates_result, _ = KINDS[kind]
        given = [literal_of(operand, span) ^ negates_operands for operand in operands]
        if table is not None:
            given = [_looked_up(table, given, add, span)]
        literals[name] = add(Gate(operator, tuple(given), span)) + negates_result
        wires.append(Pin(name, literals[name], span))
    return Netlist(
        source.name,
        [Pin(name, literals[name], signals[name].span) for name in inputs],
        [
            Latch(name, literals[name], span, literal_of(operands[0], span), False)
            for name in latches
            for _, operands, span, _ in [signals[name]]
        ],
        gates,
        [Pin(name, literal_of(name, span), span) for name, span in outputs],
        wires=wires,
    )


def _read_lines(source: Source) -> tuple[dict[str, _Signal], list[tuple[str, Span]]]:
    signals: dict[str, _Signal] = {}
    outputs = []
    for line in LINE.finditer(source.text):
        span = Span(source, *line.span(1))
        if (gate := GATE.fullmatch(line[1])) and gate[2].upper() in KINDS:
            table = int(gate[3], 16) if gate[3] else None
            name, signal = gate[1], _Signal(gate[2].upper(), NAME.findall(gate[4] or ""), span, table)
            _check_operands(signal)
        elif not (port := PORT.fullmatch(line[1])):
            raise _malformed(span)
        elif port[1].upper() == "OUTPUT":
            outputs.append((port[2], span))
            continue
        else:
            name, signal = port[2], _Signal("INPUT", [], span)
        if name in signals:
            hint = f"the first time is on line {signals[name].span.line}"
            raise TollensError(f"the signal '{name}' is defined twice", span, hint)
        signals[name] = signal
    if not signals and not outputs:
        raise TollensError("the file holds no circuit", Span(source, 0, 0))
    _add_rails(signals)
    return signals, outputs


def _add_rails(signals: dict[str, _Signal]) -> None:
    """ABC uses `gnd` and `vdd` without defining them, and ties the four controls of a DFFRSE to `gnd`."""
    for kind, operands, span, _ in list(signals.values()):
        for name in operands:
            if name not in signals and name in ("gnd", "vdd"):
                signals[name] = _Signal(name.upper(), [], span)
        if kind == "DFFRSE" and any(
            name not in signals or signals[name].kind != "GND" for name in operands[1:]
        ):
            hint = "build reset, set and enable from gates, in front of a DFF"
            raise TollensError("a DFFRSE is read only with gnd for its last four operands", span, hint)


def _check_operands(signal: _Signal) -> None:
    arity, given = KINDS[signal.kind].arity, len(signal.operands)
    if given != (max(given, 1) if arity is None else arity):
        wanted = {None: "at least one operand", 0: "no operand", 1: "one operand", 5: "five operands"}[arity]
        raise TollensError(f"{signal.kind} takes {wanted}, not {given}", signal.span)
    if (signal.kind == "LUT") != (signal.table is not None):
        raise TollensError("a LUT, and no other gate, has a table", signal.span, "as in LUT 0x8 (a, b)")
    if signal.table is not None and given > WIDEST_TABLE:
        raise TollensError(f"a LUT takes at most {WIDEST_TABLE} operands, not {given}", signal.span)
    if signal.table is not None and signal.table >> 2**given:
        raise TollensError(f"this table has more than {2**given} bits", signal.span)


def _looked_up(table: int, operands: list[int], add: Callable[[Gate], int], span: Span) -> int:
    """A literal for a truth table, by cases on its last operand."""
    if table in (0, 2**2 ** len(operands) - 1):
        return table & 1
    *rest, last = operands
    high, low = divmod(table, 2**2 ** len(rest))
    if high == low:
        return _looked_up(low, rest, add, span)
    cases = [(last, _looked_up(high, rest, add, span)), (last ^ 1, _looked_up(low, rest, add, span))]
    neither = tuple([add(Gate("and", case, span)) ^ 1 for case in cases if case[1]])
    return add(Gate("and", neither, span)) ^ 1


def _malformed(line: Span) -> TollensError:
    if (gate := UNKNOWN_KIND.match(line.text)) and gate[1].upper() not in KINDS:
        span = Span(line.source, line.start + gate.start(1), line.start + gate.end(1))
        return TollensError(f"unknown gate '{gate[1]}'", span, f"there are {', '.join(KINDS)}")
    return TollensError("expected INPUT(name), OUTPUT(name) or name = GATE(name, …)", line)
