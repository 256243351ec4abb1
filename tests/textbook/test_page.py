"""The page of `trace --html`, in headless Chromium."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from textbook.oracle import dimacs, random_3cnf

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
MARKUP = "</script><b id='mine'>&amp;<!--$data"

# Added to a page: presses Next until the end, and writes down what is to be seen at each step.
VISITOR = """<script>
const seen = [], texts = query => [...document.querySelectorAll(query)].map(node => node.textContent);
addEventListener("error", event => seen.push({error: event.message}));
for (let left = 500; left--; document.getElementById("next").click()) {
  const cut = document.getElementById("cut")?.getAttribute("x1");
  seen.push({
    sentence: texts("#sentence")[0], trail: texts(".chip"), blamed: texts("#graph .blamed .label"),
    beyond: [...document.querySelectorAll("#graph .label")].filter(node => +node.getAttribute("x") > +cut)
      .map(node => node.textContent),
    leaves: texts("#tree .conflict").length, mine: texts("#mine").length,
    broken: /NaN|undefined/.test(document.querySelector("main").innerHTML),
  });
  if (document.getElementById("next").disabled) break;
}
dispatchEvent(new KeyboardEvent("keydown", {key: "Home"}));
document.getElementById("skip").click();
seen.push(texts("#sentence b")[0]);
document.body.textContent = JSON.stringify(seen);
</script>"""


def visit(path):
    path.write_text(path.read_text("utf-8").replace("</body>", VISITOR + "</body>"), "utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]
    command = [CHROMIUM, *flags, f"--user-data-dir={path.parent / 'profile'}", path.as_uri()]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
    return json.loads(html.unescape(re.search(r"<body>(.*)</body>", dom, re.DOTALL)[1]))


def test_the_page_is_self_contained_and_names_stay_text(tollens):
    _, page, _ = tollens("trace", "-e", f'var x[["{MARKUP}"]]: bool; all(x)', "--html", "-")
    assert page.count("</script>") == 2 and "<!--" not in page and "<b id" not in page
    assert not re.search(r"https?:|src=|href=|innerHTML", page)


@pytest.mark.skipif(CHROMIUM is None, reason="no Chromium")
@pytest.mark.parametrize("algorithm", ["textbook-cdcl", "dpll"])
def test_the_page_shows_each_step(tollens, tmp_path, algorithm):
    clauses = random_3cnf(3, 8, 40)
    Path("input").write_text(dimacs(clauses))
    if algorithm == "textbook-cdcl":
        keys = [f'"{MARKUP}{v}"' for v in range(10)]
        lines = [
            " or ".join(f"{'not ' * (x < 0)}x[{keys[abs(x) - 1]}]" for x in clause) for clause in clauses
        ]
        Path("input").write_text("\n".join([f"var x[[{', '.join(keys)}]]: bool", *lines]))
    data = json.loads(tollens("trace", "input", "--algorithm", algorithm, "--html", "t.html", "--json")[1])
    _, *views, ending, skipped_to = visit(tmp_path / "t.html")

    def labels(literals):
        return [data["labels"][str(x)] for x in literals]

    trail, conflicts = [], 0
    for step, view in zip(data["steps"], views, strict=True):
        trail = [each for each in [*trail, step] if "literal" in each and each["level"] <= step["level"]]
        conflicts += step["kind"] == "conflict"
        assert view["trail"] == labels(each["literal"] for each in trail)
        assert (view["leaves"], view["mine"], view["broken"]) == (conflicts, 0, False)
        if step["kind"] == "learn":
            assert sorted(view["blamed"]) == sorted(labels(-x for x in step["learnt"]))
            assert sorted(view["beyond"]) == sorted([*labels(step["conflict_side"]), "⊥"])
            assert MARKUP in view["sentence"]
    assert conflicts > 2 and skipped_to == "conflict"
    assert ending["sentence"].strip() == {"sat": "satisfiable", "unsat": "no solution"}[data["status"]]
