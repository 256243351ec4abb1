"""Traces as value change dumps (IEEE 1364), for waveform viewers and simulators. A step takes 1 ns."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from tollens.formats.traces.signals import Signal, unused_name


class Scope(NamedTuple):
    signals: Sequence[Signal]
    states: int
    loop: int | None = None
    actions: Sequence[str | None] | None = None  # that lead on from the states

    def all_signals(self) -> list[Signal]:
        """With one that names the actions, and one that is true in the states of the loop."""
        signals, times = list(self.signals), range(self.states)
        if self.actions:
            names = [name or "" for name in [*self.actions, None][: self.states]]
            signals.append(Signal(unused_name("action", signals), names))
        if self.loop is not None:
            signals.append(Signal(unused_name("in_loop", signals), [time >= self.loop for time in times]))
        return signals


def as_vcd(scopes: Mapping[str, Scope]) -> str:
    """A clock rises as each state but the first begins, and falls half a step later."""
    has_clock = any(signal.is_clock for scope in scopes.values() for signal in scope.signals)
    step, unit = (10, "100 ps") if has_clock else (1, "1 ns")
    lines = ["$version Tollens $end", f"$timescale {unit} $end"]
    states = max((scope.states for scope in scopes.values()), default=0)
    changes: dict[int, list[str]] = {time * step: [] for time in range(states + 1)}
    count = 0
    for title, scope in scopes.items():
        lines.append(f"$scope module {_word(title)} $end")
        signals = scope.all_signals()
        for label, signal in zip(_labels(signals), signals, strict=True):
            code, count = _code(count), count + 1
            kind, texts = _bits(signal) if signal.places else _spelt(signal.values, signal.width)
            lines.append(f"$var {kind} {code} {label} $end")
            for time, text in _ticks(len(texts), step) if signal.is_clock else _changes(texts, step):
                changes.setdefault(time, []).append(text + code)
        lines.append("$upscope $end")
    lines.append("$enddefinitions $end")
    for time, changed in sorted(changes.items()):
        lines += [f"#{time}", *changed]
    return "\n".join(lines) + "\n"


def _changes(texts: Sequence[str], step: int) -> Iterator[tuple[int, str]]:
    return ((at * step, text) for at, text in enumerate(texts) if not at or text != texts[at - 1])


def _ticks(states: int, step: int) -> Iterator[tuple[int, str]]:
    yield 0, "0"
    for time in range(step, states * step, step):
        yield from [(time, "1"), (time + step // 2, "0")]


def _labels(signals: Sequence[Signal]) -> Iterator[str]:
    """All different. A name that needs no change keeps its spelling."""
    taken = {signal.name for signal in signals}
    for name, _, _, places, _ in signals:
        # With no range after it, a viewer would take an index in brackets for a bit of a vector.
        label = _word(name if places else name.replace("[", "(").replace("]", ")"))
        while label != name and label in taken:
            label += "_"
        taken.add(label)
        yield f"{label} [{places[-1]}:{places[0]}]" if places else label


def _bits(word: Signal) -> tuple[str, list[str]]:
    """As `_spelt`, with an x for each bit that the circuit lacks."""
    low, known = word.places[0], set(word.places)
    places = range(word.places[-1], low - 1, -1)
    digits = ("".join("01"[v >> at - low & 1] if at in known else "x" for at in places) for v in word.values)
    return f"wire {word.width}", [f"b{text} " for text in digits]


def _spelt(values: Sequence[Any], width: int) -> tuple[str, list[str]]:
    """A signal's type and size, and the text of each value."""
    known = [value for value in values if value is not None]
    if any(isinstance(value, str) for value in known):
        return "string 1", [f"s{'undefined' if value is None else _escaped(str(value))} " for value in values]
    if all(isinstance(value, bool) for value in known):
        return "wire 1", ["x" if value is None else "01"[value] for value in values]
    kind, width = ("wire", width) if width else ("integer", max(32, *(v.bit_length() + 1 for v in known)))
    return f"{kind} {width}", ["bx " if value is None else f"b{value % 2**width:b} " for value in values]


def _escaped(symbol: str) -> str:
    """One word, different for each symbol, with the escapes of C that viewers read."""
    if symbol in ("", "undefined"):
        return f'"{symbol}"'
    return "".join(
        c
        if c.isprintable() and c not in ' $\\"'
        else "".join(f"\\x{byte:02x}" for byte in c.encode(errors="surrogatepass"))
        for c in symbol
    )


def _word(text: str) -> str:
    """Blanks end a word, and a `$` starts a command."""
    return "".join(c if c.isprintable() and c not in " $\\" else "_" for c in text) or "_"


def _code(number: int) -> str:
    """A short name in the characters from % to ~."""
    rest, digit = divmod(number, 90)
    return (_code(rest - 1) if rest else "") + chr(ord("%") + digit)
