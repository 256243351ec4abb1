"""What `equiv` and `simplify` found."""

from collections.abc import Iterator, Sequence

from tollens.base.errors import printable
from tollens.display.blocks import Block, ByMedium, Headline, Values
from tollens.display.values import word_text
from tollens.display.wording import STOPPED, plural, shortened
from tollens.formats.circuits.words import Word, words_among
from tollens.solving.results import Solution, answer_of
from tollens.tasks.equiv.result import Comparison
from tollens.tasks.simplify.result import Simplified

LONGEST_START = 300


def comparison_blocks(result: Comparison, titles: Sequence[str]) -> Iterator[Block]:
    if result.counterexample is None:
        bound = "" if result.depth is None else f": they agree for {plural(result.depth, 'step')}"
        yield Headline("equivalent" if result else "unknown" if bound else STOPPED, answer_of(result), bound)
        return
    titles = list(map(printable, titles))
    if result.trace:
        yield from _trace_blocks(result, titles)
        return
    if side := result.solution_of:
        ours, theirs = titles if side == "first" else titles[::-1]
        yield ByMedium(
            Headline("different", False, f": a solution of {ours}, but not of {theirs}"),
            [Headline("different", False), f"this satisfies only the {side}"],
        )
    else:
        yield Headline("different", False, " on this input")
    yield Values(_gathered(result.counterexample), indent="  ")
    yield from _differences(result, titles)


def _gathered(values: Solution) -> Solution:
    """With bits such as `din[0]` gathered into words."""
    bits = {name: value for name, value in values.items() if isinstance(value, bool)}
    words = {word.name: _text(word, list(bits.values())) for word in words_among(bits)}
    return values if words.keys() == bits.keys() else words | {x: values[x] for x in values if x not in bits}


def _text(word: Word, values: Sequence[bool]) -> str:
    return word_text(word.value(values.__getitem__), len(word.places))


def _differing_words(result: Comparison) -> list[Word]:
    """An output whose name is taken stays out of the words."""
    compared = result._compared
    words = words_among(output.name for output in compared)
    gathered = {at for word in words for at in word.literals.values()}
    words += [Word(each.name, {0: at}, {}, False) for at, each in enumerate(compared) if at not in gathered]
    return [w for w in words if any(compared[at].first != compared[at].second for at in w.literals.values())]


def _differences(result: Comparison, titles: Sequence[str]) -> Iterator[str]:
    sides = [output.first for output in result._compared], [output.second for output in result._compared]
    for word in _differing_words(result):
        first, second = (_text(word, side) for side in sides)
        yield f"{printable(word.name)} is {first} in {titles[0]}, but {second} in {titles[1]}"


def _trace_blocks(result: Comparison, titles: Sequence[str]) -> Iterator[Block]:
    """The inputs and the outputs that end up different, unless other columns were picked."""
    from tollens.display.traces import trace_table
    from tollens.formats.traces.signals import Signal

    runs, states = result._runs, len(result._runs[0].states)
    yield Headline("different", False, f" after {plural(states - 1, 'step')}")
    inputs = runs[0].layout.input_columns(runs[0].states)
    if runs[0].layout.picked is None:
        shared, words = inputs, _differing_words(result)
        own = [
            [Signal(w.name, [w.value(row.__getitem__) for row in run.outputs], len(w.places)) for w in words]
            for run in runs
        ]
    else:
        own = [run.layout.columns(run.states) for run in runs]
        shared = [signal for signal in own[0] if signal in inputs]
    columns = list(shared)
    for name in dict.fromkeys(signal.name for signals in own for signal in signals if signal not in shared):
        for signals, side in zip(own, ("first", "second"), strict=True):
            columns += [each._replace(name=f"{name} ({side})") for each in signals if each.name == name]
    yield trace_table(columns, states)
    for run, title in zip(runs, titles, strict=True):
        if free := run.layout.free_columns(run.states[:1]) if run.layout.picked is None else []:
            values = [f"{printable(each.name)} = {word_text(each.values[0], each.width)}" for each in free]
            yield f"  {title} starts with {shortened(', '.join(values), LONGEST_START)}"
    yield from _differences(result, titles)


def simplified_blocks(result: Simplified) -> Iterator[Block]:
    """What a terminal shows is a model again, so the mark of a stopped search is a comment."""
    if result.formula is None or result.terms is None:
        yield Headline(STOPPED, None)
        return
    formula, doubt = printable(result.formula), "perhaps not smallest: the search was stopped"
    terms = plural(len(result.terms), "term" if result.form == "dnf" else "clause")
    size = f": {terms}, {plural(sum(map(len, result.terms)), 'literal')}"
    if result.smallest:
        yield ByMedium(formula, [Headline(f"smallest {str(result.form).upper()}", True, size), formula])
    else:
        yield formula
        yield ByMedium(Headline(f"# {doubt}", None), [Headline(doubt, None)])
