"""Timing whole processes side by side."""

import os
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
TOLLENS = [sys.executable, "-m", "tollens"]

# Either would handicap a runner: the first makes clingo write byte by byte.
for setting in ("PYTHONUNBUFFERED", "PYTHONDONTWRITEBYTECODE"):
    os.environ.pop(setting, None)


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    finished: bool
    cpu_seconds: float


def run(command, limit=60, keep_output=True):
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdout=output, stderr=subprocess.DEVNULL)
        timer = threading.Timer(limit, os.kill, [process.pid, signal.SIGKILL])
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read(-1 if keep_output else 200).decode()
    finished = process.returncode >= 0
    if finished and not text:
        raise SystemExit(f"no output, exit code {process.returncode}: {command}")
    return Run(seconds, usage.ru_maxrss / 1024, text, finished, usage.ru_utime + usage.ru_stime)


def medians(commands, rounds, **options):
    """The median time of each command. They take turns, so that noise falls on all alike."""
    times = [[run(command, **options).seconds for command in commands] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]
