"""A run on a cluster: which cubes are open, what the finished ones add up to, and the check of it all."""

from array import array
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import chain
from typing import TYPE_CHECKING

from tollens.base.errors import InternalError
from tollens.cnf.formula import Cnf, extended
from tollens.solving.certify import check_refutation
from tollens.solving.cubes.address import local_workers
from tollens.solving.cubes.journal import Journal, fingerprint
from tollens.solving.cubes.local_workers import LocalWorkers
from tollens.solving.cubes.solver import Pace, Question
from tollens.solving.cubes.tree import Cube, Finished, remainder
from tollens.solving.search import Search

if TYPE_CHECKING:
    from tollens.solving.cubes.cluster import Cluster, Jobs

# How long a worker keeps a cube, in seconds. It is the most that its death can cost, and is short while
# others may run out of work.
LONGEST_TURN = 2.0
SHORTEST_TURN = 0.02
TURN_A_CUBE = 0.1  # for each open cube that there is to a thread
PLENTY = 50  # open cubes to a thread
JOBS_A_THREAD = 2  # one to work on and one to go on with
POLL_SECONDS = 0.2


@contextmanager
def on_cluster(search: Search) -> Iterator[None]:
    """Within the block, the search has its `conquest`."""
    settings = search.settings
    assert settings.cluster is not None
    with ExitStack() as stack:
        workers = local_workers(settings.cluster)
        local = LocalWorkers(workers, stack) if workers else None
        from tollens.solving.cubes.cluster import Cluster  # slow to import: the workers start meanwhile

        cluster = Cluster(settings.cluster, local, stack)
        journal = (
            None if settings.journal is None else stack.enter_context(closing(Journal(settings.journal)))
        )
        search.conquest = Conquest(search, cluster, journal)
        try:
            yield
        finally:
            search.conquest = None


class Conquest:
    def __init__(self, search: Search, cluster: "Cluster", journal: Journal | None) -> None:
        self._search = search
        self._cluster = cluster
        self._journal = journal
        self._proofs: dict[str, str] = {}  # by fingerprint: what has been checked, in words
        self._tally = Counter(cubes=0, resumed=0)

    def solve(self, cnf: Cnf) -> Sequence[int] | None:
        """The true variables of a solution, or None if there is none."""
        with closing(self._cubes(_bare(cnf))) as finished:
            return next((done.solutions[0] for done in finished if done.found), None)

    def proof_of(self, cnf: Cnf, shown: Sequence[int] | None = None) -> str:
        """What was checked to refute a CNF, which is done now if need be; or to count it, which has been."""
        key = fingerprint(_bare(cnf, shown))
        if key not in self._proofs and self.solve(cnf) is not None:
            raise InternalError("a second search found a solution where the first found none")
        return self._proofs[key]

    def count(self, cnf: Cnf, shown: Sequence[int]) -> "closing[Generator[Finished, None, None]]":
        """Each cube with its count. Every shown variable must be in a clause."""
        return closing(self._cubes(_bare(cnf, shown)))

    def _cubes(self, cnf: Cnf) -> Generator[Finished, None, None]:
        """Finished cubes, until they cover every assignment."""
        if self._journal:
            self._journal.claim(cnf)
        key, certify = fingerprint(cnf), self._search.settings.certify
        known, left = self._recall(key, cnf)
        # A certified run takes no word of a file: it has the recorded cubes done again.
        again = [done.cube for done in known] if certify else []
        cubes: list[Cube] = []
        steps, share = 0, 0.0
        with closing(self._work(cnf, key, left, again)) as fresh:
            for done in chain([] if certify else self._resumed(known), fresh):
                self._tally["cubes"] += 1
                self._search.result.stats.update(self._tally)
                steps, share = steps + done.steps, share + 0.5 ** len(done.cube)
                self._search.report(cubes=self._tally["cubes"], covered=f"{share:.1%}")
                if certify:
                    cubes.append(done.cube)
                yield done
        if certify:
            steps += self._check_cover(cnf, cubes)
            self._proofs[key] = (
                f"LRAT proofs of {len(cubes):,} cube{'s' * (len(cubes) != 1)} and that none is missing: "
                f"{steps:,} steps, from {cnf.clauses:,} clauses"
            )

    def _resumed(self, known: list[Finished]) -> Iterator[Finished]:
        for done in known:
            self._tally["resumed"] += 1
            yield done

    def _recall(self, key: str, cnf: Cnf) -> tuple[list[Finished], list[Cube]]:
        """The cubes that the journal has as finished, and the rest of the space."""
        if not self._journal or not (known := self._journal.finished(key)):
            return [], [()]
        variables = set(map(abs, set(cnf.literals)) if cnf.projection is None else cnf.projection)
        if not all(variables.issuperset(map(abs, done.cube)) for done in known):
            raise self._journal.damaged("a cube has a variable that is never split on")
        try:
            return known, remainder(done.cube for done in known)
        except ValueError as error:
            raise self._journal.damaged(str(error)) from None

    def _work(
        self, cnf: Cnf, key: str, left: list[Cube], again: list[Cube]
    ) -> Generator[Finished, None, None]:
        search, settings = self._search, self._search.settings
        waiting, recorded, pace = left + again, set(again), Pace()
        if not waiting:
            return
        question = Question(cnf, settings.seed, settings.options, settings.certify)
        with self._cluster.posting(question, search.time_left()) as jobs:
            while waiting or jobs.running:
                search.time_left()
                threads = self._cluster.threads()
                search.report(workers=threads, conflicts=search.effort["conflicts"])
                _hand_out(waiting, jobs, max(1, threads), pace)
                if not (ended := jobs.next_report(POLL_SECONDS)):
                    continue
                cube, report = ended
                if cube in recorded:
                    recorded.update(report.left)
                elif self._journal:
                    self._journal.record(key, report.finished)
                waiting += report.left
                pace = report.pace
                search.effort.update(report.effort)
                yield from report.finished

    def _check_cover(self, cnf: Cnf, cubes: list[Cube]) -> int:
        """The cubes leave nothing out if their negations contradict each other."""
        negations = extended(Cnf(array("i"), cnf.variables, 0), ([-lit for lit in cube] for cube in cubes))
        return check_refutation(self._search, negations)[0]


def _hand_out(waiting: list[Cube], jobs: "Jobs", threads: int, pace: Pace) -> None:
    """Large cubes go first, so that small ones fill the gaps at the end. That stops once there are plenty."""
    backlog = (len(waiting) + len(jobs.running)) / threads
    if backlog < PLENTY:
        waiting.sort(key=len, reverse=True)
    seconds = min(LONGEST_TURN, max(SHORTEST_TURN, TURN_A_CUBE * backlog))
    while waiting and len(jobs.running) < JOBS_A_THREAD * threads:
        jobs.submit(waiting.pop(), pace, seconds)


def _bare(cnf: Cnf, shown: Sequence[int] | None = None) -> Cnf:
    """Without names, which workers have no use for."""
    return Cnf(cnf.literals, cnf.variables, cnf.clauses, None if shown is None else list(shown))
