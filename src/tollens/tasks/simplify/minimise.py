"""A smallest cover of a function by primes, without listing all its points or all its primes.

The covering table starts with a row for each term of a first draft. A smaller cover of the table either
covers the function, or misses points, which become rows. Once the table has none, the function has none.
"""

from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.base.limits import Limits
from tollens.tasks.simplify.covering import size_of, smaller_covers
from tollens.tasks.simplify.implicants import Function, Term

# Of the two forms, one is given up if it has this many times the literals of the other.
LONGEST_DRAFT = 5
LONGEST_PRUNED = 2


class Minimiser:
    """`best` is None until the first draft is complete, and a cover of the function from then on."""

    def __init__(self, function: Function) -> None:
        self._function = function
        self._draft: list[Term] = []
        self._missing = function.missing_from(())
        self._table: list[list[Term]] = []
        self.best: list[Term] | None = None
        self.literals = 0  # of the best or, before that, of the draft
        self.smallest = False

    def extend_draft(self) -> None:
        if (term := next(self._missing, None)) is not None:
            self._draft.append(term)
            self.literals += len(term)
            self._function.search.report(note=f"a first draft has {len(self._draft):,} terms so far")
        else:
            self._keep(self._draft)
            self._keep(self._function.needed(self._draft))

    def minimise(self) -> None:
        assert self.best is not None
        self._add_rows(self.best, self.best)
        while not all(map(self._try, smaller_covers(self._function.search, self._table, self.best))):
            pass
        self.smallest = True

    def _try(self, cover: list[Term]) -> bool:
        """Whether a cover of the table covers the function. If not, the table grows."""
        function = self._function
        added = function.needed(list(function.missing_from(cover)), beside=cover)
        self._keep(function.needed(cover + added))
        self._add_rows(added, cover + added)
        return not added

    def _add_rows(self, terms: Sequence[Term], cover: Sequence[Term]) -> None:
        for term in terms:
            self._table.append(self._function.primes_around(self._function.lonely_point(term, cover)))

    def _keep(self, cover: list[Term]) -> None:
        if self.best is None or size_of(cover) < size_of(self.best):
            self.best, self.literals = cover, size_of(cover)[1]
            self._function.search.report(note=f"{len(cover):,} terms, {self.literals:,} literals")


def minimise_shortest(forms: Sequence[Minimiser], limits: Limits) -> None:
    """The drafts grow in step, since one form may be exponentially longer than the other."""
    while drafts := [form for form in forms if form.best is None and _within(LONGEST_DRAFT, form, forms)]:
        form = min(drafts, key=lambda form: form.literals)
        if form.literals <= limits.distribution:
            form.extend_draft()
        elif any(form.best is not None for form in forms):
            break
        else:
            message = f"this formula takes more than {limits.distribution:,} literals to write out"
            raise TollensError(message, hint=Limits.hint("distribution"))
    for form in sorted(forms, key=lambda form: form.literals):
        if form.best is not None and _within(LONGEST_PRUNED, form, forms):
            form.minimise()


def _within(factor: int, form: Minimiser, forms: Sequence[Minimiser]) -> bool:
    return all(form.literals <= factor * other.literals for other in forms if other.best is not None)
