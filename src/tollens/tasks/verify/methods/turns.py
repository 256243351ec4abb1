"""Who runs a method's next turn: the caller, or one of several threads.

The solvers let go of the interpreter while they search, so threads do work side by side.
"""

from collections.abc import Mapping
from typing import TypeAlias

from tollens.tasks.verify.methods.findings import Findings, Method

Turn: TypeAlias = tuple[str, int | None]  # whose it was, and its ticks; None if the method has ended

TICKS_IN_A_THREAD = 3_000_000  # for one turn there, which is long so that few are lost to waiting


class Turns:
    def take(self, running: Mapping[str, Method], used: Mapping[str, float]) -> Turn:
        """The one that has used the least goes next."""
        name = min(running, key=used.__getitem__)
        return name, next(running[name], None)

    def end(self) -> None:
        pass


class SideBySide(Turns):
    """The turns of others go on while the caller deals with the one that has ended."""

    def __init__(self, threads: int, findings: Findings) -> None:
        from concurrent.futures import Future, ThreadPoolExecutor

        self._threads, self._findings, self._pool = threads, findings, ThreadPoolExecutor(threads)
        self._busy: dict[Future[int | None], tuple[str, Method]] = {}
        self._ended = False

    def take(self, running: Mapping[str, Method], used: Mapping[str, float]) -> Turn:
        from concurrent.futures import FIRST_COMPLETED, wait

        while True:
            idle = [name for name in running if (name, running[name]) not in self._busy.values()]
            for name in sorted(idle, key=used.__getitem__)[: self._threads - len(self._busy)]:
                self._busy[self._pool.submit(self._work, running[name])] = name, running[name]
            done = wait(self._busy, return_when=FIRST_COMPLETED).done.pop()
            (name, method), ticks = self._busy.pop(done), done.result()
            if running.get(name) is method:
                return name, ticks
            if self._findings.settled:  # by a method that has been dropped or started again meanwhile
                return next(iter(running)), 0

    def end(self) -> None:
        self._ended = True
        self._pool.shutdown()

    def _work(self, method: Method) -> int | None:
        spent, path = 0, self._findings.path
        for ticks in method:
            spent += ticks
            if (
                spent > TICKS_IN_A_THREAD
                or self._ended
                or self._findings.settled
                or self._findings.path is not path
            ):
                return spent
        return None
