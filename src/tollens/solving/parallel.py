"""Which ways of working in parallel go together, and the start of a cluster."""

import os
from contextlib import AbstractContextManager, nullcontext

from tollens.base.errors import TollensError
from tollens.engine.options import MOST_THREADS
from tollens.solving.search import Search


def clustered(search: Search) -> AbstractContextManager[None]:
    """Start or join the cluster of the settings, if they name one."""
    if search.settings.cluster is None:
        return nullcontext()
    from tollens.solving.cubes.conquest import on_cluster

    return on_cluster(search)


def check_parallel(threads: int, cluster: str | None, journal: object, keeps_proof: bool) -> None:
    if type(threads) is not int or not 1 <= threads <= MOST_THREADS:
        raise TollensError(f"the number of threads is 1 to {MOST_THREADS}, not {threads!r}")
    if not isinstance(journal, str | os.PathLike | None):
        raise TollensError(f"a journal is the path of a file, not {journal!r}")
    if cluster is None:
        if journal is not None:
            raise TollensError(
                "a journal records cubes, so it needs a cluster", hint="such as --cluster local"
            )
        return
    from tollens.solving.cubes.address import local_workers

    local_workers(cluster)
    if threads > 1:
        raise TollensError(
            "choose threads or a cluster, not both", hint=f"local:{threads} has {threads} workers"
        )
    if keeps_proof:
        raise TollensError(
            "a cluster cannot give a proof in one file", hint="--certify checks the proof of each cube"
        )
