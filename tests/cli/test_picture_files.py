"""`--svg`, the README's pictures, and the page of `hint --html` in headless Chromium."""

import html
import json
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MARKUP = "</script><b id='mine'>&amp;<!--$data"
ROW = f"""var x[1..4]: 1..4
x[1] = 1
"{MARKUP}": x[2] = x[1] + 1
"a": x[3] != x[4] and x[3] > x[2] and x[4] > x[2]
"b": x[3] = 3 -> x[4] = 3
draw text(x), margins(["{MARKUP}"], [])
"""

# Added to a page: presses Next until the end, and writes down what is to be seen at each step.
VISITOR = """<script>
const seen = [], all = query => [...document.querySelectorAll(query)];
const visible = query => all(query).filter(node => node.getBoundingClientRect().width > 0);
const texts = query => visible(query).map(node => node.textContent);
addEventListener("error", event => seen.push({error: event.message}));
for (let left = 50; left--; document.getElementById("next").click()) {
  seen.push({
    heading: texts("h2")[0], step: texts("#step")[0], drawn: texts("svg text").sort(),
    mine: all("#mine").length,
    marks: visible("svg rect[fill=none]")
      .map(node => node.hasAttribute("stroke-dasharray") ? "behind" : "new").sort(),
  });
  if (document.getElementById("next").disabled) break;
}
for (const key of ["Home", "ArrowRight"]) dispatchEvent(new KeyboardEvent("keydown", {key}));
seen.push(texts("h2")[0]);
document.body.textContent = JSON.stringify(seen);
</script>"""


def visit(path):
    path.write_text(path.read_text("utf-8").replace("</body>", VISITOR + "</body>"), "utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
    flags += ["--no-sandbox"] * (os.geteuid() == 0)
    command = [CHROMIUM, *flags, f"--user-data-dir={path.parent / 'profile'}", path.as_uri()]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))


@pytest.mark.skipif(CHROMIUM is None, reason="no Chromium")
def test_the_page_fills_the_picture_in_step_by_step(tollens, tmp_path):
    steps = json.loads(tollens("hint", "-e", ROW, "--steps", "--html", "steps.html", "--json")[1])["steps"]
    start, *views, end, second = visit(tmp_path / "steps.html")
    assert start["drawn"] == ["1", MARKUP] and end["drawn"] == ["1", "2", "3", "4", MARKUP]
    assert start["marks"] == end["marks"] == [] and "grade" in end["step"]
    assert views[0]["marks"] == ["behind", "new"] and second == "x[2] = 2"
    drawn = start["drawn"]
    for step, view in zip(steps, views, strict=True):
        drawn = sorted(drawn + [str(fact["value"]) for fact in step["facts"] if fact["equal"]])
        assert view["drawn"] == drawn and not view["mine"]
        assert view["heading"] == ", ".join(fact["text"] for fact in step["facts"])
        assert all(rule["label"] in view["step"] for rule in step["rules"])
        assert ("Suppose" in view["step"]) == ("chain" in step)


@pytest.mark.parametrize("model", [ROW, ROW.rpartition("draw")[0]])
def test_the_page_is_self_contained_and_names_stay_text(tollens, model):
    _, page, _ = tollens("hint", "-e", model, "--html", "-")
    assert page.startswith("<!doctype") and page.endswith("</html>\n")
    assert page.count("</script>") == 2 and "<!--" not in page and "<b id" not in page
    assert not re.search(r"https?:(?!//www.w3.org/2000/svg)|src=|href=|innerHTML", page)


def test_the_readmes_pictures_are_what_its_commands_make(tollens):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    commands = {
        words[-1]: words for words in map(shlex.split, re.findall(r"(?m)^tollens (.* --svg .*)", readme))
    }
    assert list(commands) == re.findall(r'<img src="(.*?)"', readme) != []
    for path, (command, model, *options) in commands.items():
        _, svg, _ = tollens(command, str(ROOT / model), *options[:-1], "-")
        assert svg == (ROOT / path).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "-e", ROW],
        ["solve", "-e", ROW, "--all"],
        ["hint", "-e", ROW],
        ["verify", str(ROOT / "examples/river.tol")],
        ["generate", str(ROOT / "examples/sudoku.tol"), "--clues", "given=cell", "-D", "box=2"],
    ],
)
def test_svg_goes_to_a_file_or_alone_to_standard_output(tollens, arguments):
    assert tollens(*arguments, "--svg", "out.svg") == tollens(*arguments)
    svg = Path("out.svg").read_text(encoding="utf-8")
    assert svg.startswith("<svg") and tollens(*arguments, "--svg", "-")[1] == svg


def test_no_file_is_lost_to_a_picture(tollens):
    Path("row.tol").write_text(ROW)
    Path("old.svg").write_text("old")
    for arguments, code, message in [
        (["solve", "row.tol", "--svg", "row.tol"], 2, "one of the inputs"),
        (["hint", "row.tol", "--html", "row.tol"], 2, "one of the inputs"),
        (["hint", "row.tol", "--html", "old.svg", "--svg", "old.svg"], 2, "a place of its own"),
        (["solve", "-e", "p", "--svg", "old.svg"], 2, "no 'draw'"),
        (["solve", "-e", ROW + "false", "--svg", "old.svg"], 1, "was not written"),
        (["hint", "-e", ROW + "false", "--html", "old.svg"], 1, "was not written"),
        (["solve", "row.tol", "--svg", "nowhere/new.svg"], 2, "cannot write"),
    ]:
        found, _, errors = tollens(*arguments)
        assert found == code and message in errors
    assert (Path("row.tol").read_text(), Path("old.svg").read_text()) == (ROW, "old")
