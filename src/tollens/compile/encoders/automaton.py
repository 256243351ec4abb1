"""A regular expression as Glushkov's automaton, unrolled over a line of values.

Each state is one value of the pattern, so the automaton is no larger than the pattern with its repeats
written out. It need not be deterministic: a gate says whether a state can be reached, whichever others can.
"""

from collections.abc import Callable, Iterable, Sequence, Set
from typing import NamedTuple

from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.syntax.regular import Either, OneOf, Pattern, Repeat, Series

START = 0


class Letter(NamedTuple):
    """Something that a value may be: the literal that says so, and the words that then match it."""

    literal: int
    words: Set[str]


class _Piece(NamedTuple):
    """The states at which a part of the pattern may begin and end, and whether it may be empty."""

    first: tuple[int, ...] = ()
    last: tuple[int, ...] = ()
    may_be_empty: bool = True


_NOTHING = _Piece(may_be_empty=False)


class Automaton:
    """For lines of one length. `afford` is told the gates that it has grown to need, and may refuse them."""

    def __init__(self, pattern: Pattern, length: int, afford: Callable[[int], None]) -> None:
        self._length, self._afford = length, afford
        self._tests = [OneOf(())]  # what each state asks of the value that leads to it
        self._follow: list[set[int]] = [set()]
        self.size = 0  # states and arcs
        self.words = list(dict.fromkeys(_words_in(pattern)))
        self._accepting = set(self._then(_Piece((), (START,), False), self._piece(pattern)).last)

    def _grow(self, more: int) -> None:
        self.size += more
        self._afford(self.size * max(self._length, 1))

    def _piece(self, pattern: Pattern) -> _Piece:
        self._grow(1)
        if _shortest(pattern) > self._length:
            return _NOTHING
        match pattern:
            case OneOf():
                self._tests.append(pattern)
                self._follow.append(set())
                return _Piece((len(self._tests) - 1,), (len(self._tests) - 1,), False)
            case Series():
                whole = _Piece()
                for part in pattern.parts:
                    whole = self._then(whole, self._piece(part))
                return whole
            case Either():
                pieces = [self._piece(option) for option in pattern.options]
                return _Piece(
                    tuple([state for piece in pieces for state in piece.first]),
                    tuple([state for piece in pieces for state in piece.last]),
                    any(piece.may_be_empty for piece in pieces),
                )
            case Repeat():
                return self._repeat(*pattern)

    def _repeat(self, body: Pattern, least: int, most: int | None) -> _Piece:
        """The copies are joined from the back, each optional one holding the rest: `(a (a a?)?)?`."""
        shortest = _shortest(body)
        least = least if shortest else 0
        if most is not None and most >= max(1, self._length // max(shortest, 1)):
            most = None  # there is no room for more in any case
        rest = _Piece()
        for number in reversed(range(max(least, 1) if most is None else most)):
            copy = self._piece(body)._replace(may_be_empty=False)
            if most is None and number + 1 >= least:
                self._join(copy.last, copy.first)
            rest = self._then(copy, rest)._replace(may_be_empty=number >= least)
        return rest

    def _then(self, a: _Piece, b: _Piece) -> _Piece:
        self._join(a.last, b.first)
        first, last = a.first + b.first * a.may_be_empty, b.last + a.last * b.may_be_empty
        return _Piece(first, last, a.may_be_empty and b.may_be_empty)

    def _join(self, ends: Sequence[int], beginnings: Sequence[int]) -> None:
        self._grow(len(ends) * len(beginnings))
        for state in ends:
            self._follow[state].update(beginnings)

    def accepts(self, circuit: Circuit, line: Sequence[Sequence[Letter]]) -> int:
        """Exactly one letter of each value holds. Unit propagation rules out all that no match has."""
        layers = [{START: TRUE}]
        for letters in line:
            sources: dict[int, list[int]] = {}
            for state, reached in layers[-1].items():
                for successor in self._follow[state]:
                    sources.setdefault(successor, []).append(reached)
            layer = {
                state: circuit.both(circuit.any_of(ways), self._passes(circuit, state, letters))
                for state, ways in sources.items()
            }
            layers.append({state: circuit.pin(gate) for state, gate in layer.items() if gate != FALSE})
        ending = {state: reached for state, reached in layers[-1].items() if state in self._accepting}
        accepted = circuit.any_of(ending.values())

        def clauses(holds: bool) -> list[int]:
            """The gates propagate forwards only. Each letter also needs a state that leads on to the end."""
            if not holds:
                return [-accepted, 0]
            result, live = [accepted, 0], ending
            for letters, before in zip(line[::-1], layers[-2::-1], strict=True):
                for letter in letters:
                    result += -letter.literal, *[live[s] for s in live if self._takes(s, letter)], 0
                onward = {s: circuit.any_of([live[t] for t in self._follow[s] if t in live]) for s in before}
                live = {s: circuit.pin(circuit.both(before[s], onward[s])) for s in before}
            return result

        return accepted if abs(accepted) == TRUE else circuit.clausal(clauses)

    def _takes(self, state: int, letter: Letter) -> bool:
        test = self._tests[state]
        return letter.words.isdisjoint(test.words) == test.negated

    def _passes(self, circuit: Circuit, state: int, letters: Sequence[Letter]) -> int:
        taken = [letter.literal for letter in letters if self._takes(state, letter)]
        return TRUE if len(taken) == len(letters) else circuit.any_of(taken)


def _shortest(pattern: Pattern) -> int:
    match pattern:
        case OneOf():
            return 1
        case Series():
            return sum(map(_shortest, pattern.parts))
        case Either():
            return min(map(_shortest, pattern.options))
        case Repeat():
            return pattern.least * _shortest(pattern.body)


def _words_in(pattern: Pattern) -> Iterable[str]:
    match pattern:
        case OneOf():
            return pattern.words
        case Series(parts=parts) | Either(options=parts):
            return [word for part in parts for word in _words_in(part)]
        case Repeat():
            return _words_in(pattern.body)
