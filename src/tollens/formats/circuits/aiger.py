"""AIGER 1.9 circuits, ASCII and binary. Memory is spent on what the file holds, not on what it promises."""

import os
import re
from collections.abc import Iterator

from tollens.base.errors import Source, Span, TollensError, printable
from tollens.base.files import Input
from tollens.base.limits import Limits
from tollens.base.text import decode_text
from tollens.formats.circuits.netlist import Gate, Justice, Latch, Netlist, Pin, operands_first
from tollens.formats.circuits.yosys import bits_of_symbols

NOUNS = {
    "i": "input",
    "l": "latch",
    "o": "output",
    "b": "bad state",
    "c": "constraint",
    "j": "justice property",
    "f": "fairness constraint",
}
HEADER_HINT = "it is 'aag M I L O A' or 'aig M I L O A', and may go on with B C J F"
NUMBERS = re.compile(rb"[ \t]*\d{1,18}(?:[ \t]+\d{1,18})*\s*")
SYMBOL = re.compile(rb"([ilobcjf])(\d{1,18}) (.*\S)\s*")

Row = tuple[list[int], Span]


def read_aiger(path: str | os.PathLike[str] | Input, limits: Limits = Limits()) -> Netlist:
    with Input.of(path, limits) as file:
        if file.peek(3) == b"aig":
            return _Reader(file.name, file.read(), limits).netlist()
        if b"aag" not in file.peek(64).replace(b"\0", b""):
            start = file.peek(64).partition(b"\n")[0].decode(errors="replace")
            span = Span(Source(file.name, start), 0, len(start))
            raise TollensError("expected an AIGER header", span, HEADER_HINT)
        return parse_aiger(decode_text(file.name, file.read()), limits)


def parse_aiger(source: Source, limits: Limits = Limits()) -> Netlist:
    return _Reader(source.name, source.text.encode(errors="replace"), limits).netlist()


class _Reader:
    def __init__(self, name: str, data: bytes, limits: Limits) -> None:
        self.name = name
        self.data = data
        self.limits = limits
        self.binary = data.startswith(b"aig")
        self.at = 0
        self.line_number = 0
        line, self.header = self._line()
        if line[:4] not in (b"aag ", b"aig ") or not NUMBERS.fullmatch(line, 4):
            raise TollensError("expected an AIGER header", self.header, HEADER_HINT)
        numbers = [int(word) for word in line.split()[1:]]
        if not 5 <= len(numbers) <= 9:
            raise TollensError(f"the header has {len(numbers)} numbers", self.header, HEADER_HINT)
        self.counts = dict(zip("miloabcjf", numbers + [0] * 4, strict=False))
        self._check_header()

    def _check_header(self) -> None:
        counts = self.counts
        signals = counts["i"] + counts["l"] + counts["a"]
        if signals > counts["m"] or (self.binary and signals != counts["m"]):
            message = f"the header gives M = {counts['m']}, but I + L + A = {signals}"
            raise TollensError(message, self.header)
        if counts["i"] > self.limits.variables:  # in a binary file they take no bytes
            message = f"the circuit has more than {self.limits.variables:,} inputs"
            raise TollensError(message, self.header, Limits.hint("variables"))

    def netlist(self) -> Netlist:
        inputs = [] if self.binary else self._rows(self.counts["i"], "input")
        given = 0 if self.binary else 1  # whether a latch's line starts with its own literal
        latches = self._rows(self.counts["l"], "latch", given + 1, given + 2)
        ends = {key: self._rows(self.counts[key], NOUNS[key]) for key in "obc"}
        sizes = [self._size(place) for place in range(self.counts["j"])]
        justice = [(self._rows(size, "justice literal"), span) for size, span in sizes]
        fairness = self._rows(self.counts["f"], NOUNS["f"])
        ands = list(self._packed_gates()) if self.binary else self._rows(self.counts["a"], "and-gate", 3, 3)
        symbols = list(self._symbols())
        names = dict(reversed(symbols))  # of several for one pin, the first
        if self.binary:
            inputs = [([2 * place + 2], self.header) for place in range(self.counts["i"])]
            for place, (numbers, _) in enumerate(latches, len(inputs)):
                numbers.insert(0, 2 * place + 2)
        else:
            ands = _sorted_gates(inputs + latches, ands)
        signal_of = {row[0] >> 1: signal for signal, (row, _) in enumerate(inputs + latches + ands, 1)}
        signal_of[0] = 0

        def renumbered(literal: int, span: Span) -> int:
            if literal >> 1 not in signal_of:
                raise TollensError(f"literal {literal} is no input, latch or and-gate", span)
            return 2 * signal_of[literal >> 1] + (literal & 1)

        def pins(key: str, rows: list[Row]) -> list[Pin]:
            return [
                Pin(names.get((key, place), f"{key}{place}"), renumbered(numbers[0], span), span)
                for place, (numbers, span) in enumerate(rows)
            ]

        netlist = Netlist(
            self.name,
            pins("i", inputs),
            [
                Latch(*pin, renumbered(numbers[1], span), _reset(numbers, span))
                for pin, (numbers, span) in zip(pins("l", latches), latches, strict=True)
            ],
            [Gate("and", (renumbered(a, span), renumbered(b, span)), span) for (_, a, b), span in ands],
            pins("o", ends["o"]),
            pins("b", ends["b"]),
            pins("c", ends["c"]),
            justice=[
                Justice(names.get(("j", place), f"j{place}"), [pin.literal for pin in pins("j", rows)], span)
                for place, (rows, span) in enumerate(justice)
            ],
            fairness=pins("f", fairness),
        )
        if self.data.startswith(b"Generated by Yosys", self.at):
            return netlist._replace(bits=bits_of_symbols(netlist, symbols))
        return netlist

    def _line(self) -> tuple[bytes, Span]:
        end = self.data.find(b"\n", self.at)
        end = len(self.data) if end < 0 else end
        line, self.at = self.data[self.at : end], end + 1
        self.line_number += 1
        text = line.decode(errors="replace")
        return line, Span(Source(self.name, text, self.line_number), 0, len(text))

    def _size(self, place: int) -> tuple[int, Span]:
        line, span = self._line()
        if not NUMBERS.fullmatch(line) or len(line.split()) > 1:
            which = f"justice property {place + 1} of {self.counts['j']}"
            raise TollensError(f"expected the number of literals in {which}", span)
        return int(line), span

    def _rows(self, count: int, noun: str, fewest: int = 1, most: int = 1) -> list[Row]:
        rows = []
        for place in range(count):
            ended = self.at >= len(self.data)
            line, span = self._line()
            numbers = [int(word) for word in line.split()] if NUMBERS.fullmatch(line) else []
            if not fewest <= len(numbers) <= most:
                which = f"{noun} {place + 1} of {count}"
                wanted = (
                    f"{fewest} or {most} literals" if fewest < most else f"{most} literal" + "s" * (most > 1)
                )
                message = f"the file ends before {which}" if ended else f"expected {wanted} for {which}"
                raise TollensError(message, span)
            if max(numbers) >> 1 > self.counts["m"]:
                message = f"literal {max(numbers)} is too large for the header's M = {self.counts['m']}"
                raise TollensError(message, span)
            rows.append((numbers, span))
        return rows

    def _packed_gates(self) -> Iterator[Row]:
        start = self.at
        for place in range(self.counts["a"]):
            gate = 2 * (self.counts["i"] + self.counts["l"] + place + 1)
            at = self.at
            first = gate - self._packed_number(place)
            second = first - self._packed_number(place)
            if first == gate or second < 0:
                message = f"at byte {at}: and-gate {place + 1} has an operand that is not an earlier literal"
                raise TollensError(message, self.header, "the file may have been copied as text")
            yield [gate, first, second], self.header
        self.line_number += self.data.count(b"\n", start, self.at)

    def _packed_number(self, place: int) -> int:
        """Seven bits a byte, the lowest first. One that goes on too long comes out too large."""
        number = 0
        for shift in range(0, 70, 7):
            if self.at >= len(self.data):
                message = (
                    f"at byte {len(self.data)}: the file ends in and-gate {place + 1} of {self.counts['a']}"
                )
                raise TollensError(message, self.header)
            byte = self.data[self.at]
            self.at += 1
            number |= (byte & 0x7F) << shift
            if byte < 0x80:
                return number
        return 1 << 70

    def _symbols(self) -> Iterator[tuple[tuple[str, int], str]]:
        # ABC puts binary extensions straight after the "c" that opens the comments.
        while self.at < len(self.data):
            line, span = self._line()
            if line[:1] == b"c" and not line[1:2].isdigit():
                break
            if not line.strip():
                continue
            if not (symbol := SYMBOL.fullmatch(line)):
                hint = "the header may count too few lines" if NUMBERS.fullmatch(line) else None
                raise TollensError("expected a symbol such as 'i0 name', or 'c' for comments", span, hint)
            key, place = symbol[1].decode(), int(symbol[2])
            if place >= self.counts[key]:
                raise TollensError(f"there is no {NOUNS[key]} {place}", span, "they are counted from 0")
            yield (key, place), printable(symbol[3].decode(errors="backslashreplace"))


def _sorted_gates(leaves: list[Row], ands: list[Row]) -> list[Row]:
    defined: dict[int, Row] = {}
    for numbers, span in leaves + ands:
        literal = numbers[0]
        if literal < 2 or literal & 1:
            raise TollensError(f"literal {literal} cannot be defined", span, "it must be even, and 2 or more")
        if literal in defined:
            hint = f"the first time is on line {defined[literal][1].line}"
            raise TollensError(f"literal {literal} is defined twice", span, hint)
        defined[literal] = numbers, span
    reads = {gate: (a & ~1, b & ~1) for (gate, a, b), _ in ands}
    return [defined[gate] for gate in operands_first(reads, lambda gate: defined[gate][1])]


def _reset(numbers: list[int], span: Span) -> bool | None:
    reset = numbers[2] if len(numbers) > 2 else 0
    if reset not in (0, 1, numbers[0]):
        raise TollensError(f"a latch resets to 0, 1 or its own literal {numbers[0]}, not to {reset}", span)
    return None if reset > 1 else bool(reset)
