"""With a real scheduler and worker processes, all on loopback."""

import json
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import psutil
import pytest
from distributed import Client
from pysat.solvers import Solver

import tollens
from tollens.base.errors import InternalError
from tollens.cli import run
from tollens.solving.cubes import conquest
from tollens.solving.cubes.journal import Journal, fingerprint
from tollens.solving.cubes.solver import Pace
from tollens.solving.cubes.tree import Finished
from tollens.solving.search import Settings
from tollens.tasks.optimise import optimum

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[2] / "examples"
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def supervisor():
    [process] = [child for child in psutil.Process().children() if "supervisor" in " ".join(child.cmdline())]
    return process


def local_worker():
    [process] = [child for child in supervisor().children(recursive=True) if child.net_connections("tcp")]
    return process


class Farm:
    def __init__(self, folder, stack):
        self.folder, self.stack, self.workers = folder, stack, []
        self.scheduler = self.start("scheduler", "--port", "0")
        self.hire(), self.hire()
        self.client = stack.enter_context(Client(scheduler_file=folder / "address", set_as_default=False))
        self.address = self.client.scheduler.address

    def start(self, role, *options):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *options]
        process = subprocess.Popen(
            [*command, "--scheduler-file", self.folder / "address"], stderr=subprocess.DEVNULL
        )
        self.stack.callback(process.wait)
        self.stack.callback(process.kill)
        return process

    def hire(self):
        options = "--no-nanny", "--nthreads", "1", "--local-directory", self.folder
        self.workers.append(self.start("worker", *options))

    def questions(self):
        names = self.client.run_on_scheduler(lambda dask_scheduler: [*dask_scheduler.worker_plugins])
        return [name for name in names if name.startswith("tollens")]


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    with ExitStack() as stack:
        yield Farm(tmp_path_factory.mktemp("farm"), stack)


@pytest.fixture(autouse=True)
def small_cubes(monkeypatch, tmp_path):
    """Even small formulas are split, and each job is one step."""
    monkeypatch.setattr(conquest, "Pace", lambda: Pace(ripeness=12))
    monkeypatch.setattr(conquest, "LONGEST_TURN", 0)
    monkeypatch.chdir(tmp_path)


def waerden(n):
    return tollens.load(EXAMPLES / "waerden.tol", n=n)


def colourings(n):
    with Solver(bootstrap_with=list(waerden(n).to_cnf())) as oracle:
        return sum(1 for _ in oracle.enum_models())


def ask(question, n, after_cubes=None, event=None, **settings):
    """The event happens once, when the run has finished that many cubes of its last question."""
    events = [event]

    def progress(figures):
        if event and events and figures.get("cubes", 0) >= after_cubes:
            events.pop()()

    result = getattr(waerden(n)._questions, question)(
        Settings(60, progress=progress, absorb_interrupt=True, **settings)
    )
    assert not (event and events)
    return result


def interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize("certify", [False, True])
def test_solving_and_counting(farm, certify):
    assert len(waerden(34).solve(cluster=farm.address, certify=certify)["red"]) == 34
    result = waerden(35).solve(cluster=farm.address, certify=certify)
    assert result.status == "unsat" and result.stats["cubes"] > 4 and len(result.certified) == certify
    assert waerden(30).count(cluster=farm.address, certify=certify) == colourings(30)
    assert not farm.questions()


@pytest.mark.parametrize("certify", [False, True])
@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("var a[1..4], hidden[1..4], free[1..2]: bool; forall i in 1..4: a[i] or hidden[i]\n"
         "any(a); sum(hidden) <= 2; show a, free", 11 * 4),
        ("var x, y: 0..5; var z: 1..3; x < y", 15 * 3),
        ("var a: bool", 2),
        ("a; not a", 0),
    ],
)  # fmt: skip
def test_hidden_and_free_variables_are_counted_rightly(farm, text, count, certify):
    assert tollens.parse(text).count(cluster=farm.address, certify=certify) == count


def test_claims_share_a_journal(farm):
    model = tollens.parse("var x, y: 0..9; x + y = 9; prove x != y; prove x < y; prove x * y < 21")
    for certify in False, False, True:
        result = model.prove(cluster=farm.address, journal="journal", certify=certify)
        assert [claim.status for claim in result.claims] == ["proved", "refuted", "proved"]
        assert result["x"] > result["y"] and len(result.certified) == 2 * certify


def test_optimising(farm, monkeypatch):
    monkeypatch.setattr(optimum, "CONFLICTS_BEFORE_CLUSTER", 0)
    model = tollens.parse("var x, y: 0..20; 3*x + 5*y <= 47; maximize x * y")
    best = max(x * y for x in range(21) for y in range(21) if 3 * x + 5 * y <= 47)
    for certify in False, True:
        result = model.solve(cluster=farm.address, journal="journal", certify=certify)
        assert (result.status, result.objective, len(result.certified)) == ("optimal", best, certify)


def test_sat(farm, capsys):
    for n, code, text in (34, 10, "s SATISFIABLE\nv "), (35, 20, "c certified: there is no solution"):
        waerden(n).to_cnf().write("w.cnf")
        assert run(["sat", "w.cnf", "--cluster", farm.address, "--certify"]) == code
        assert capsys.readouterr().out.startswith(text)


@pytest.mark.parametrize("certify", [False, True])
@pytest.mark.parametrize(("question", "n"), [("solve", 35), ("count", 28)])
def test_a_stopped_run_resumes_from_its_torn_journal(farm, question, n, certify):
    settings = {"cluster": farm.address, "journal": "journal"}
    assert ask(question, n, 5, interrupt, **settings).status == "unknown"
    Path("journal").write_bytes(Path("journal").read_bytes()[:-9])
    expected = ("unsat", None) if n == 35 else ("sat", colourings(n))
    result = ask(question, n, certify=certify, **settings)
    assert (result.status, result.count, len(result.certified)) == (*expected, certify)
    assert certify or 0 < result.stats["resumed"] < result.stats["cubes"]
    result = ask(question, n, **settings)
    assert (result.status, result.count, result.stats["resumed"]) == (*expected, result.stats["cubes"])
    with pytest.raises(tollens.TollensError, match="another formula"):
        ask(question, n + 1, **settings)


def test_a_journal_of_version_1_is_still_read(farm, capsys):
    shutil.copy(HERE / "version_1.journal", "journal")
    arguments = ["count", str(HERE / "version_1.cnf"), "--json", "--stats"]
    assert run([*arguments, "--cluster", farm.address, "--journal", "journal"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["count"] == 40 and result["stats"]["cubes"] > result["stats"]["resumed"] == 4


def test_certifying_takes_no_word_of_a_journal(farm):
    cnf = waerden(34).to_cnf()
    cnf.write("w.cnf")
    with closing(Journal("journal")) as journal:
        journal.claim(cnf)
        journal.record(fingerprint(cnf), [Finished((1,), 0, 0), Finished((-1,), 0, 0)])
    arguments = ["sat", "w.cnf", "--cluster", farm.address, "--journal", "journal"]
    assert run(arguments) == 20 and run([*arguments, "--certify"]) == 10


def test_certifying_finds_a_missing_cube(farm, monkeypatch):
    monkeypatch.setattr(conquest.Conquest, "_recall", lambda *_: ([], [(1,), (-1, 2)]))
    with pytest.raises(InternalError):
        waerden(35).solve(cluster=farm.address, certify=True)


@pytest.mark.parametrize(("question", "n"), [("solve", 35), ("count", 28)])
def test_a_killed_worker_costs_no_cube(farm, question, n):
    wait_until(lambda: len(farm.client.nthreads()) == 2)
    victim = farm.workers.pop(0)
    result = ask(question, n, 3, victim.kill, cluster=farm.address, certify=question == "solve")
    assert (result.status, result.count) == (("unsat", None) if n == 35 else ("sat", colourings(n)))
    victim.wait()
    farm.hire()


def test_a_killed_client_leaves_nothing_on_the_cluster(farm):
    command = [sys.executable, "-m", "tollens", "solve", EXAMPLES / "waerden.tol", "-Dk=5", "-Dn=178"]
    with subprocess.Popen([*command, "--cluster", farm.address]) as client:
        try:
            wait_until(farm.questions)
        finally:
            client.kill()
    wait_until(lambda: not farm.questions())


def test_a_local_cluster_listens_on_loopback_only_and_is_gone_afterwards():
    me, hosts = psutil.Process(), []
    before, started = set(me.children(recursive=True)), []

    def look():
        started.extend(set(me.children(recursive=True)) - before)
        for process in me, *started:
            hosts.extend(c.laddr.ip for c in process.net_connections() if c.status == "LISTEN")

    assert ask("solve", 35, 1, look, cluster="local:2").status == "unsat"
    assert set(hosts) == {"127.0.0.1"} and len(started) >= 3
    wait_until(lambda: all(map(has_ended, started)))


@pytest.mark.parametrize("victim", ["the worker", "the supervisor"])
def test_a_local_cluster_outlives_one_death(victim):
    def kill():
        (local_worker() if victim == "the worker" else supervisor()).kill()

    result = ask("count", 28, 3, kill, cluster="local:1")
    assert (result.status, result.count) == ("sat", colourings(28))


def test_local_workers_that_keep_dying_are_an_error():
    def kill(figures):
        with suppress(ValueError, psutil.Error):
            local_worker().kill()

    with pytest.raises(tollens.TollensError, match="died"):
        waerden(35)._questions.solve(Settings(60, progress=kill, cluster="local:1"))


def test_a_killed_client_leaves_no_local_worker():
    command = [sys.executable, "-m", "tollens", "solve", EXAMPLES / "waerden.tol", "-Dk=5", "-Dn=178"]
    with psutil.Popen([*command, "--cluster", "local:2"]) as client:
        try:
            wait_until(lambda: len(client.children(recursive=True)) >= 3)
            started = client.children(recursive=True)
        finally:
            client.kill()
    wait_until(lambda: all(map(has_ended, started)))


@pytest.mark.parametrize("listening", [False, True])
def test_a_closed_or_silent_port(monkeypatch, listening):
    monkeypatch.setattr("tollens.solving.cubes.cluster.CONNECT_SECONDS", 0.2)
    with (
        socket.socket() as port,
        pytest.raises(tollens.TollensError, match="cannot reach a Dask scheduler"),
    ):
        port.bind(("127.0.0.1", 0))
        if listening:
            port.listen()
        waerden(9).solve(cluster=f"tcp://127.0.0.1:{port.getsockname()[1]}")


@pytest.mark.parametrize("time_limit", [True, False])
def test_a_scheduler_that_freezes(farm, monkeypatch, time_limit):
    monkeypatch.setattr("tollens.solving.cubes.cluster.CONNECT_SECONDS", 1)
    monkeypatch.setattr("tollens.solving.cubes.cluster.CENSUS_SECONDS", 0.1)
    monkeypatch.setattr("tollens.solving.cubes.cluster.SILENCE_SECONDS", 10**6 if time_limit else 0.5)

    def freeze(figures):
        if "workers" in figures:
            farm.scheduler.send_signal(signal.SIGSTOP)

    settings = Settings(2 if time_limit else None, progress=freeze, cluster=farm.address)
    try:
        if time_limit:
            assert waerden(35)._questions.solve(settings).status == "unknown"
        else:
            with pytest.raises(tollens.TollensError, match="lost the scheduler"):
                waerden(35)._questions.solve(settings)
    finally:
        farm.scheduler.send_signal(signal.SIGCONT)


def test_a_lost_scheduler(farm):
    """This ends the farm, so it comes last."""
    with pytest.raises(tollens.TollensError, match="lost the scheduler"):
        ask("solve", 35, 2, farm.scheduler.kill, cluster=farm.address)
