"""The code that runs inside Dask's workers and scheduler."""

import threading
from typing import Any

from distributed import SchedulerPlugin, WorkerPlugin, get_worker

from tollens.base.errors import TollensError
from tollens.base.version import VERSION
from tollens.solving.cubes.solver import Abandoned, CubeSolver, Pace, Question, Report
from tollens.solving.cubes.tree import Cube


class Posted(WorkerPlugin):
    """A question. As a plugin it reaches each worker once, those that join later too."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.version = VERSION
        self.solvers: dict[int, CubeSolver] = {}  # by thread
        self.withdrawn = False

    def solver(self) -> CubeSolver:
        if self.version != VERSION:
            raise TollensError(f"a worker has Tollens {VERSION}, and this is {self.version}")
        thread = threading.get_ident()
        solver = self.solvers.get(thread) or self.solvers.setdefault(thread, CubeSolver(self.question))
        if self.withdrawn:
            raise Abandoned
        return solver

    def teardown(self, worker: Any) -> None:
        self.withdrawn = True
        for solver in list(self.solvers.values()):
            solver.abandoned = True


class Sweeper(SchedulerPlugin):
    """Withdraws the question of a client that was killed, which would else stay on the cluster for good."""

    def __init__(self, name: str, client: str) -> None:
        self.name = name
        self.client = client

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self.client:
            scheduler.remove_plugin(self.name)
            if self.name in scheduler.worker_plugins:
                scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, self.name)


def conquer(name: str, cube: Cube, pace: Pace, seconds: float) -> Report | None:
    """None if the question is not here: it has been withdrawn, or this worker is closing."""
    posted = get_worker().plugins.get(name)
    try:
        return posted.solver().work(cube, pace, seconds) if isinstance(posted, Posted) else None
    except Abandoned:
        return None
