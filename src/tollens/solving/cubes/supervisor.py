"""The program that runs a local cluster's workers, and replaces those that die.

It imports Dask once for all of them, while the client starts the scheduler. The scheduler's address comes on
standard input, and the end of that input means that the client is gone.
"""

import asyncio
import shutil
import sys
from multiprocessing import Process
from multiprocessing.connection import wait
from typing import Any

from distributed import Worker

import tollens.solving.cubes.plugins  # noqa: F401 (so that no worker has to)
from tollens.solving.cubes.local_workers import LOOPBACK

CLIENT = 0  # standard input
LIVES = 4  # for each place, so that workers that cannot live are not replaced for ever


def supervise(size: int) -> None:
    scheduler = sys.stdin.readline().strip()
    workers: dict[Any, Process] = {}
    lives = LIVES * size
    while scheduler and (workers or lives):
        if lives and len(workers) < size:
            worker = Process(target=work, args=(scheduler,))
            worker.start()
            workers[worker.sentinel] = worker
            lives -= 1
        elif (ended := wait([CLIENT, *workers])[0]) == CLIENT:
            break
        else:
            workers.pop(ended).join()
    for worker in workers.values():
        worker.kill()


def work(scheduler: str) -> None:
    async def serve() -> None:
        places = {"host": LOOPBACK, "dashboard": False, "dashboard_address": f"{LOOPBACK}:0"}
        async with Worker(scheduler, nthreads=1, memory_limit=0, death_timeout=30, **places) as worker:
            await worker.finished()

    asyncio.run(serve())


if __name__ == "__main__":
    supervise(int(sys.argv[1]))
    shutil.rmtree(sys.argv[2], ignore_errors=True)  # a client that was killed cannot
