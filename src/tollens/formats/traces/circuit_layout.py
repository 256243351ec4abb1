"""A circuit's trace as an engineer reads it: in words, with the outputs, and with a clock that ticks."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from operator import itemgetter

from tollens.base.errors import TollensError
from tollens.formats.circuits.netlist import Bit, Netlist
from tollens.formats.circuits.words import INDEXED, Word, bit_named, gather
from tollens.formats.traces.signals import Layout, Signal, Trace

CLOCK = re.compile(r"(?i)cl(oc)?k|^ck$")


class CircuitLayout(Layout):
    """A state gives the values of the inputs and then the latches. All else is worked out from those."""

    def __init__(self, netlist: Netlist) -> None:
        super().__init__({})
        self._netlist = netlist
        self.leaf_names = _distinct([pin.name for pin in netlist.inputs] + [x.name for x in netlist.latches])
        self._named_clocks: list[str] = []

    @cached_property
    def words(self) -> dict[str, Word]:
        netlist, bits = self._netlist, list(self._netlist.bits)
        named = {bit.literal >> 1 for bit in bits}
        leaves = enumerate(self.leaf_names, 1)
        bits += [bit_named(name, 2 * signal) for signal, name in leaves if signal not in named]
        if not netlist.bits:
            bits += self._output_bits()
        memories: dict[str, list[tuple[int, Word]]] = {}
        for word in gather(bits):  # synthesis leaves the words of a memory in any order
            name, address, _, _ = bit_named(word.name, 0)
            memories.setdefault(name, []).append((address or 0, word))
        return {
            word.name: word for words in memories.values() for _, word in sorted(words, key=itemgetter(0))
        }

    def _output_bits(self) -> Iterator[Bit]:
        literal_of = {name: 2 * signal for signal, name in enumerate(self.leaf_names, 1)}
        for name, literal, _ in self._netlist.outputs:
            while literal_of.setdefault(name, literal) != literal:
                name += "_"
            yield bit_named(name, literal)

    @cached_property
    def _idle_inputs(self) -> list[str]:
        """AIGER's latches need no clock, so the design's is left as an input that nothing reads."""
        netlist = self._netlist
        read = [operand for gate in netlist.gates for operand in gate.operands]
        read += [latch.next for latch in netlist.latches]
        read += [pin.literal for pin in (*netlist.properties, *netlist.constraints, *netlist.fairness)]
        read += [literal for justice in netlist.justice for literal in justice.literals]
        idle = {pin.literal for pin in netlist.inputs} - {literal & ~1 for literal in read}
        return [
            name for name, word in self.words.items() if not word.is_indexed and word.literals.get(0) in idle
        ]

    @cached_property
    def clocks(self) -> set[str]:
        """With their other names."""
        names = self._named_clocks or [name for name in self._idle_inputs if CLOCK.search(name)]
        literals = {self.words[name].literals[0] for name in names}
        return {name for name in self._idle_inputs if self.words[name].literals[0] in literals}

    def set_clocks(self, names: Sequence[str]) -> None:
        for name in names:
            if name not in self._idle_inputs:
                hint = "a clock is an input of one bit that no gate reads"
                hint += f": {', '.join(self._idle_inputs[:8])}" if self._idle_inputs else ", and it has none"
                raise TollensError(f"'{name}' is no clock of {self._netlist.name}", hint=hint)
        self._named_clocks = list(names)

    def names(self) -> list[str]:
        return list(self.words)

    def has(self, name: str) -> bool:
        return self._word(name) is not None

    def signals(self, trace: Trace) -> list[Signal]:
        return self._signals_of(list(self.words.values()), trace)

    def columns(self, trace: Trace) -> list[Signal]:
        words = self._usual() if self.picked is None else filter(None, map(self._word, self.picked))
        return self._unbroken(words, trace)

    def input_columns(self, trace: Trace) -> list[Signal]:
        inputs = range(1, len(self._netlist.inputs) + 1)
        words = [word for word in self._usual() if all(x >> 1 in inputs for x in word.literals.values())]
        return self._unbroken(words, trace)

    def free_columns(self, trace: Trace) -> list[Signal]:
        """The registers that have no reset."""
        free = {latch.literal for latch in self._netlist.latches if latch.reset is None}
        words = [w for w in self._usual() if w.starts or any(x & ~1 in free for x in w.literals.values())]
        return self._unbroken(words, trace)

    def _unbroken(self, words: Iterable[Word], trace: Trace) -> list[Signal]:
        return self._signals_of([part for word in words for part in word.unbroken()], trace)

    def _signals_of(self, words: Sequence[Word], trace: Trace) -> list[Signal]:
        states = [self._netlist.evaluate(state.values()) for state in trace]
        return [
            Signal(
                word.name,
                [word.value(value_of, not time) for time, value_of in enumerate(states)],
                len(word.places),
                list(word.literals) if word.is_indexed or "[" in word.name else (),
                word.name in self.clocks,
            )
            for word in words
        ]

    def _word(self, name: str) -> Word | None:
        """A word, or one bit of it."""
        if name in self.words or not (indexed := INDEXED.fullmatch(name)):
            return self.words.get(name)
        word, place = self.words.get(indexed[1]), int(indexed[2])
        return word.part([place]) if word and word.is_indexed and place in word.literals else None

    def _usual(self) -> list[Word]:
        """Inputs, latches and outputs, each under one name. What Yosys left nameless is of its own making."""
        netlist = self._netlist
        named = {bit.name for bit in netlist.bits}
        ports = {bit_named(pin.name, 0).name for pin in netlist.inputs}
        outputs = [] if netlist.properties is netlist.outputs and not named else netlist.outputs
        ports |= {bit_named(name, 0).name for pin in outputs for name in (pin.name, *pin.name.split())}
        unseen, usual = set(range(1, len(self.leaf_names) + 1)), []
        for word in self.words.values():
            signals = {literal >> 1 for literal in word.literals.values()}
            if max(signals) > len(self.leaf_names):
                signals = self._latches_behind(signals, unseen)
            wanted = word.name in ports or signals & unseen
            if wanted and word.name not in self.clocks and (word.name in named or not named):
                usual.append(word)
            unseen -= signals | {literal >> 1 for literal in word.starts.values()}
        return usual

    def _latches_behind(self, signals: set[int], unseen: set[int]) -> set[int]:
        """A register with an asynchronous reset is a nameless latch, whose name is on the next gate."""
        gates, first_gate = self._netlist.gates, len(self.leaf_names) + 1
        read = [gates[signal - first_gate].operands for signal in signals if signal >= first_gate]
        latches = [
            {x >> 1 for x in operands if x >> 1 > len(self._netlist.inputs)} & unseen for operands in read
        ]
        return set().union(*latches) if self._netlist.bits and all(latches) else set()


def _distinct(names: Iterable[str]) -> list[str]:
    """A file may give two signals one name."""
    taken: dict[str, None] = {}
    for place, name in enumerate(names):
        while name in taken:
            name = f"{name}_{place}"
        taken[name] = None
    return list(taken)
