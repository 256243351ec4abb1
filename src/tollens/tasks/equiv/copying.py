"""From a model's gates, of every kind, to the plain "and" and "xor" gates that sweeping works on."""

from collections.abc import Sequence
from functools import reduce

from tollens.base.deep import recursive
from tollens.circuit.gates import TRUE, Circuit, Kind


class Copy:
    """`images` has the target's literal for each input of the source."""

    def __init__(self, source: Circuit, target: Circuit, images: dict[int, int]) -> None:
        self.source = source
        self.target = target
        self.images = {TRUE: TRUE, **images}

    @recursive
    def of(self, literal: int) -> int:
        images = self.images
        stack: list[tuple[int, Sequence[int] | None]] = [(abs(literal), None)]
        while stack:
            node, parts = stack.pop()
            if parts is not None:
                copies = [part and (images[part] if part > 0 else -images[-part]) for part in parts]
                images[node] = self._gate(self.source.kind(node), copies)
            elif node not in images:
                parts = self._parts(node)
                stack.append((node, parts))
                stack += [(abs(part), None) for part in reversed(parts) if part and abs(part) not in images]
        return images[literal] if literal > 0 else -images[-literal]

    def _parts(self, node: int) -> Sequence[int]:
        kind = self.source.kind(node)
        if kind == Kind.LATER:
            return [self.source.resolve(node)]
        return self.source.operands_of(node) if kind in (Kind.AND, Kind.XOR) else self.source.definition(node)

    def _gate(self, kind: Kind, parts: list[int]) -> int:
        if kind == Kind.XOR:
            return reduce(self.target.xor, parts)
        if kind in (Kind.AND, Kind.LATER):
            return self.target.all_of(parts)
        clauses, start = [], 0
        while start < len(parts):
            end = parts.index(0, start)
            clauses.append(self.target.any_of(parts[start:end]))
            start = end + 1
        return self.target.all_of(clauses)
