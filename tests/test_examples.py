"""The examples give their known answers, checked here by plain Python."""

import re
from itertools import pairwise
from pathlib import Path

import pytest

import tollens

EXAMPLES = Path(__file__).parents[1] / "examples"
SUDOKUS = Path(__file__).parents[2] / "shared/data/sudoku"
GALLERY = [
    "killer", "kakuro", "nurikabe", "hashi", "masyu", "star_battle", "fillomino", "numberlink", "akari",
    "crossword",
]  # fmt: skip


def example(name, *data, **parameters):
    return tollens.load(EXAMPLES / f"{name}.tol", *data, **parameters)


@pytest.mark.parametrize("name", ["sudoku", "zebra", "knights", "cryptarithm", "nonogram", "slitherlink"])
def test_a_puzzle_has_one_solution(name):
    result = example(name).solve(unique=True, certify=True)
    assert result.unique and "<text" in result.svg()


@pytest.mark.parametrize("name", GALLERY)
def test_a_puzzle_of_the_gallery_has_one_solution(name):
    result = example(name).solve(unique=True)
    assert result.unique and result.svg() != result.svg(unsolved=True)


@pytest.mark.parametrize("name", [*GALLERY, "pentominoes"])
def test_the_rules_of_the_gallery_are_short(name):
    text = (EXAMPLES / f"{name}.tol").read_text(encoding="utf-8")
    rules = re.sub(r'""".*?"""|^param [^\n]*[{[]\n.*?^[]}]', "", text, flags=re.DOTALL | re.MULTILINE)
    rules = rules.rpartition("\n\n")[0]  # the last paragraph draws
    assert len([line for line in rules.splitlines() if line and not line.startswith(("#", "param"))]) <= 15


def test_the_pentominoes_fill_three_by_twenty_in_two_ways_and_their_mirror_images():
    packings = [tuple(map("".join, each["piece"])) for each in example("pentominoes").solutions()]
    mirrored = [{tuple(row[::b] for row in rows[::a]) for a in (1, -1) for b in (1, -1)} for rows in packings]
    assert len(packings) == 8 and len({min(images) for images in mirrored}) == 2
    assert any(
        ("UUXIIIIINNNFTWYYYYZV", "UXXXPPLNNFFFTWWYZZZV", "UUXPPPLLLLFTTTWWZVVV") in m for m in mirrored
    )


def test_known_answers():
    assert example("zebra").solve()["pet"]["zebra"] == example("zebra").solve()["nation"]["japanese"] == 5
    assert example("knights").solve().solutions == [{"A": "knave", "B": "knight", "C": "knave"}]
    assert list(example("cryptarithm").solve().solutions[0].values()) == [9, 5, 6, 7, 1, 0, 8, 2]
    assert (example("queens").count(), example("latin").count()) == (92, 576)
    assert [example("waerden", n=n).solve().status for n in (34, 35)] == ["sat", "unsat"]
    assert example("jobshop").solve(certify=True).objective == 13  # the paint shop's own load


@pytest.mark.parametrize("name", ["tautologies", "adder"])
def test_the_claims_hold(name):
    assert example(name).prove(certify=True).status == "proved"


def test_the_tour_is_one_round_of_knights_moves():
    goes_to = [square for row in example("knights_tour", n=8).solve()["goes_to"] for square in row]
    path = [0]
    while len(path) <= 64:
        path.append(goes_to[path[-1]])
    assert path[-1] == 0 and len(set(path)) == 64
    assert all({abs(a // 8 - b // 8), abs(a % 8 - b % 8)} == {1, 2} for a, b in pairwise(path))
    assert example("knights_tour", n=4).solve().status == "unsat"


def test_the_sokoban_plan_can_be_played():
    (claim,) = example("sokoban").verify().claims
    rows = re.search(r'"""\n(.*?) *"""', (EXAMPLES / "sokoban.tol").read_text(encoding="utf-8"), re.DOTALL)[1]
    level = {complex(c, r): sign for r, row in enumerate(rows.splitlines()) for c, sign in enumerate(row)}
    (keeper,), crates, goals, walls = ({at for at in level if level[at] == sign} for sign in "@$.#")
    for action in claim.actions:
        way = {"go(up)": -1j, "go(down)": 1j, "go(left)": -1, "go(right)": 1}[action]
        keeper += way
        crates = {crate + way * (crate == keeper) for crate in crates}
        assert len(crates) == 2 and not walls & {keeper, *crates}
    assert crates == goals


def test_the_rota_covers_every_shift():
    result = example("rota", f"staff={EXAMPLES / 'rota.csv'}").solve()
    works = result["works"]
    busy = [name for name, week in works.items() if (week["sat"], week["sun"]) != ("off", "off")]
    assert [wish.label for wish in result.broken if wish.weight == 3] == [
        f"{name} wants the weekend off" for name in busy
    ]
    assert sum(wish.weight for wish in result.broken) == result.objective
    assert works["nurse_a"]["sun"] == "off"
    for day in works["nurse_a"]:
        assert sorted(week[day] for week in works.values()) == ["early", "late", "night", "off", "off"]


@pytest.mark.skipif(not SUDOKUS.exists(), reason="needs the shared data")
def test_the_published_sudokus():
    puzzles, answers = ((SUDOKUS / name).read_text().split() for name in ("top95.txt", "top95_solns.txt"))
    assert len(puzzles) == 95
    for puzzle, answer in zip(puzzles, answers, strict=True):
        given = [[int(cell) for cell in puzzle.replace(".", "0")[at : at + 9]] for at in range(0, 81, 9)]
        assert (
            "".join(str(cell) for row in example("sudoku", given=given).solve()["cell"] for cell in row)
            == answer
        )


@pytest.mark.parametrize(
    ("name", "fault", "refuted"),
    [
        ("two_phase", {"hasty": True}, ["consistent"]),
        ("philosophers", {"ordered": False}, ["someone eats", "no deadlock"]),
        ("arbiter", {"rotates": False}, ["0 is served", "1 is served", "2 is served"]),
        ("peterson", {"polite": False}, ["mutual exclusion"]),
    ],
)
def test_a_protocol_is_proved_with_no_warning_and_its_fault_is_found(name, fault, refuted):
    deadlock = name != "two_phase"  # which is meant to come to an end
    result = example(name).verify(deadlock=deadlock)
    assert (result.status, result.warnings) == ("proved", [])
    claims = example(name, **fault).verify(deadlock=deadlock, sanity=False).claims
    assert [claim.label for claim in claims if claim.status != "proved"] == refuted


def test_the_other_machines_earn_no_warning():
    for model in example("river"), example("interlocking"), example("interlocking", route_locking=True):
        assert model.verify().warnings == []
