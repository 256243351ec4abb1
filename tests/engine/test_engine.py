"""The engine's interface: limits, errors, numbering, proof files and threads."""

import errno
import io
import subprocess
import sys
import threading
from array import array
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest
from engine.formulas import literals, pigeons, satisfies
from interrupts import ctrl_c_soon

from tollens.base.errors import TollensError
from tollens.engine.engine import Engine, ProofOutput
from tollens.engine.options import OPTIONS

ENDLESS = pigeons(40, 39)
EAGER = {"patience": 0, "first_probe": 0, "first_eliminate": 0, "lucky": 0}


def loaded(clauses, *arguments, **keywords):
    engine = Engine(*arguments, **keywords)
    for clause in clauses:
        engine.add_clause(clause)
    return engine


def test_no_clauses_and_the_empty_clause():
    engine = Engine()
    assert engine.solve() is True
    assert engine.model(2) == bytes(3)
    assert engine.propagate([]) == []
    assert engine.solve([5, -5]) is False
    assert sorted(engine.core()) == [-5, 5]
    engine.add_clause([])
    assert engine.solve([1]) is False
    assert engine.core() == []
    assert engine.propagate([1]) is None


def test_gaps_in_the_numbering_cost_nothing():
    chain = [2**31 - 1, 2_000_000_000, *range(1 << 20, 1 << 30, 1 << 20), 1]
    engine = loaded([[-a, b] for a, b in pairwise(chain)])
    assert engine.solve([2**31 - 1])
    assert engine.value(1) and not engine.value(-2_000_000_000) and not engine.value(77)
    assert engine.statistics()["variables"] == len(chain)


@pytest.mark.parametrize("bad", [0, 2**31, -(2**31), 10**30, 1.0, "1", None, True])
def test_a_bad_literal_is_named_and_changes_nothing(bad):
    engine = Engine()
    for call in (engine.add_clause, engine.solve, engine.freeze, engine.prefer, engine.propagate):
        with pytest.raises(TollensError, match=f"{bad!r} is not a literal"):
            call([1, bad])
    assert engine.statistics()["variables"] == 0


@pytest.mark.parametrize("flat", [array("i", [1, 2]), array("q", [1, 0]), array("i", [-(2**31), 0])])
def test_a_bad_buffer_is_refused(flat):
    with pytest.raises(TollensError):
        Engine().add_clauses(flat)


def test_a_slice_of_a_buffer():
    engine = Engine()
    engine.add_clauses(array("i", [1, 0, -1, 0, 1, 2, 0, -2, 0]), 2, 7)
    assert engine.solve() and engine.model(2) == bytes([0, 0, 1])
    assert (engine.fixed(-1), engine.fixed(1), engine.fixed(3)) == (True, False, None)


@pytest.mark.parametrize("options", [{"nonsense": 1}, {"eliminate": 2}, {"reduce_interval": 0}])
def test_bad_options_are_refused(options):
    with pytest.raises(TollensError, match="option"):
        Engine(options=options)


def test_there_is_no_model_without_a_solution():
    engine = loaded([[1]])
    assert engine.solve() and engine.solve([-1]) is False
    with pytest.raises(TollensError, match="no model"):
        engine.model(1)


def test_a_model_outlasts_new_clauses_on_eliminated_variables():
    clauses = [[-a, a + 1, a + 2] for a in range(1, 30)] + [[a, -a - 1, a + 3] for a in range(1, 30)]
    engine = loaded(clauses, options=EAGER)
    assert engine.solve() and engine.statistics()["eliminated"] > 20
    engine.add_clause([5, 6])
    engine.propagate([7])
    assert engine.statistics()["restored"] >= 3
    assert satisfies(engine.model(32), clauses)


def test_the_user_may_take_the_numbers_of_added_variables():
    engine = loaded(pigeons(12, 12), options=EAGER | {"eliminate": 0})
    assert engine.solve() and engine.statistics()["factored"]
    later = [variable * sign for variable, sign in zip(range(145, 400), [1, -1] * 200, strict=False)]
    assert engine.solve(later) and engine.solve([-lit for lit in later])


def test_simplify_off_leaves_the_formula_alone():
    engine = loaded(pigeons(7, 6), options=EAGER | {"simplify": 0})
    assert engine.solve() is False
    assert engine.statistics()["probings"] == engine.statistics()["eliminations"] == 0


def test_preferred_values_are_taken_where_they_can_be():
    engine = loaded(pigeons(6, 6))
    for order in ([3, 1, 4, 0, 5, 2], [0, 5, 1, 4, 2, 3]):
        wanted = [(6 * p + h + 1) * (1 if order[p] == h else -1) for p in range(6) for h in range(6)]
        engine.prefer(wanted)
        assert engine.solve() and all(map(engine.value, wanted))


def test_propagation_gives_the_units():
    engine = loaded([[9], [-1, 2], [-2, -3, 4], [-4, -5], [-4, 5, -6]])
    assert sorted(engine.propagate([1, 3])) == [-6, -5, 1, 2, 3, 4, 9]
    assert engine.propagate([7, 6, 1, 3]) is None
    assert sorted(engine.core()) == [1, 3, 6]


def test_limits_end_a_search_and_leave_the_engine_usable():
    engine = loaded(ENDLESS)
    assert engine.solve(conflicts=50) is None
    assert 50 <= engine.statistics()["conflicts"] < 100
    assert engine.solve(timeout=0) is None
    assert engine.solve(timeout=0.05) is None
    assert engine.solve([1, 40]) is False


def test_a_search_repeats_for_a_seed_whatever_the_clock_does():
    random = Random(1)
    clauses = [literals(random, 400, 3) for _ in range(1750)]

    def run(seed, progress=None):
        engine = loaded(clauses, seed)
        engine.solve(conflicts=6000, progress=progress)
        return engine.statistics()

    assert run(1) == run(1, lambda _: threading.Event().wait(0.02)) != run(2)


def test_a_search_releases_the_gil_and_refuses_other_calls():
    engine, started, answers = loaded(ENDLESS), threading.Event(), []
    thread = threading.Thread(target=lambda: answers.append(engine.solve(progress=lambda _: started.set())))
    thread.start()
    try:
        assert started.wait(60)
        for call in (engine.solve, engine.core, lambda: engine.add_clause([1])):
            with pytest.raises(TollensError, match="busy"):
                call()
    finally:
        engine.interrupt()
        thread.join()
    assert answers == [None]
    assert engine.solve([1, 40]) is False


def test_ctrl_c_ends_a_search():
    engine = loaded(ENDLESS)
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        engine.solve()
    assert engine.solve([1, 40]) is False


def test_an_enumeration_goes_on_after_a_limit():
    engine = loaded(pigeons(8, 8))
    enumeration = engine.enumerate(range(1, 65))
    with pytest.raises(TollensError, match="enumeration"):
        engine.add_clause([1])
    assert not enumeration.count(timeout=0)
    while not enumeration.count(timeout=0.002):
        pass
    assert enumeration.found == 40320


def test_a_full_disk_is_an_os_error():
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(OSError, match="No space"):
        loaded(ENDLESS, proof=ProofOutput(Full(), "drat", len(ENDLESS), 1560)).solve()


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
@pytest.mark.parametrize("megabytes", [2, 25, 50])
def test_running_out_of_memory_is_an_error(megabytes):
    script = f"""if True:
        import resource
        from array import array
        from tollens.engine.engine import Engine

        flat = array("i", [x for v in range(1, 10**5) for x in (v, -v - 1, v + 2, 0, -v, v + 3, -v - 7, 0)])
        engine = Engine(options={EAGER})
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + ({megabytes} << 20),) * 2)
        try:
            while True:
                engine.add_clauses(flat)
                engine.solve()
        except MemoryError as error:
            print(error)
        try:
            engine.solve()
        except MemoryError as error:
            print(error)
    """
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output == "the engine ran out of memory\nthe engine ran out of memory earlier\n"


@pytest.mark.parametrize("end", ["lowest", "highest"])
def test_each_option_works_at_the_ends_of_its_range(end):
    for name, option in OPTIONS.items():
        assert loaded(pigeons(6, 5), options=EAGER | {name: getattr(option, end)}).solve() is False, name


def test_the_manual_lists_every_option_with_its_default():
    manual = (Path(__file__).parents[2] / "docs" / "engine.md").read_text(encoding="utf-8")
    assert [
        name for name, option in OPTIONS.items() if f"| `{name}` | {option.default} |" not in manual
    ] == []


def test_a_deep_trail_with_few_conflicts_is_not_undone():
    triples = [(a, a + 1, a + 2) for a in range(10_001, 10_300, 3)]
    conflicts = [[x * a, y * b, -c] for a, b, c in triples for x in (1, -1) for y in (1, -1)]
    free = [[a, a + 1] for a in range(1, 10_000, 2)]  # the queue decides these first
    engine = loaded(conflicts + free, options={"lucky": 0, "reduce_interval": 1})
    assert engine.solve()
    assert engine.statistics()["conflicts"] > 50 and engine.statistics()["reductions"] == 0
