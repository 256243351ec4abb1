"""What `--cluster` names. Checking it takes no Dask."""

import os
import re

from tollens.base.errors import TollensError

MOST_LOCAL_WORKERS = 1024
FORMS = "use local, local:N for N workers, or a Dask scheduler's address, such as tcp://HOST:8786"


def local_workers(cluster: str) -> int | None:
    """How many workers to start, or None for the address of a scheduler."""
    if cluster == "local":
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(cluster, str):
        if local := re.fullmatch(r"local:([0-9]{1,9})", cluster):
            if not 1 <= int(local[1]) <= MOST_LOCAL_WORKERS:
                raise TollensError(f"a local cluster has 1 to {MOST_LOCAL_WORKERS} workers, not {local[1]}")
            return int(local[1])
        remote = re.fullmatch(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:.]+\]):([0-9]{1,5})", cluster)
        if remote and 0 < int(remote[1]) < 2**16:
            return None
    raise TollensError(f"{cluster!r} names no cluster", hint=FORMS)
