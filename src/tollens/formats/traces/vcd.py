"""Traces as value change dumps (IEEE 1364), for waveform viewers. One unit of time is one step."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tollens.formats.traces.signals import Shape, Signal, Trace, signals


def as_vcd(traces: Mapping[str, Trace], shapes: Mapping[str, Shape], loops: Mapping[str, int] = {}) -> str:
    """A scope for each trace. One that never ends gains a signal that is true in the states of its loop."""
    lines = ["$version Tollens $end", "$timescale 1 ns $end"]
    changes: list[list[str]] = [[] for _ in range(max(map(len, traces.values()), default=0) + 1)]
    count = 0
    for scope, trace in traces.items():
        lines.append(f"$scope module {_word(scope)} $end")
        found = list(signals(trace, shapes))
        if scope in loops:
            name = "in_loop"
            while any(signal.name == name for signal in found):
                name += "_"
            found.append(Signal(name, [time >= loops[scope] for time in range(len(trace))], 0))
        labels = _labels([signal.name for signal in found])
        for label, (_, values, width) in zip(labels, found, strict=True):
            code, count = _code(count), count + 1
            kind, texts = _spelt(values, width)
            lines.append(f"$var {kind} {code} {label} $end")
            for time, text in enumerate(texts):
                if not time or text != texts[time - 1]:
                    changes[time].append(text + code)
        lines.append("$upscope $end")
    lines.append("$enddefinitions $end")
    for time, changed in enumerate(changes):
        lines += [f"#{time}", *changed]
    return "\n".join(lines) + "\n"


def _labels(names: list[str]) -> Iterator[str]:
    """All different. A name that needs no change keeps its spelling."""
    taken = set(names)
    for name in names:
        # A viewer would take an index in brackets for a bit of a vector.
        label = _word(name.replace("[", "(").replace("]", ")"))
        while label != name and label in taken:
            label += "_"
        taken.add(label)
        yield label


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
