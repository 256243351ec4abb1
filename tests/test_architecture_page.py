"""The pages about the code name what is really there."""

import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "src/tollens"
PAGE = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")


def _is_code(path):
    return path.suffix == ".py" or (path / "__init__.py").exists()


def test_the_table_has_every_folder_and_no_other():
    rows = re.findall(r"^\| `(\w+)/` \|([^|]*)\|", PAGE, re.MULTILINE)
    listed = {top for top, _ in rows}
    listed |= {f"{top}/{inner}" for top, cell in rows for inner in re.findall(r"`([\w/]+)/`", cell)}
    folders = {path.parent.relative_to(PACKAGE).as_posix() for path in PACKAGE.glob("*/**/*.py")}
    assert listed == folders


def test_the_layers_are_those_that_are_enforced():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    contracts = settings["tool"]["importlinter"]["contracts"]
    layers = next(each["layers"] for each in contracts if each.get("containers") == ["tollens"])
    drawn = PAGE.split("```text\n")[1].split("```")[0].splitlines()
    rows = [set(re.findall(r"\w+", row)) for row in drawn]
    enforced = [set(re.findall(r"\w+", row)) for row in layers]
    assert [row for row in rows if row in enforced] == enforced
    assert set().union(*rows) == {path.stem for path in PACKAGE.glob("[!_]*") if _is_code(path)}


@pytest.mark.parametrize("page", sorted(ROOT.glob("docs/*.md")), ids=lambda page: page.name)
def test_the_source_files_that_a_page_names_exist(page):
    paths = re.findall(r"`((?:\w+/)+\w+\.(?:py|pxd|lark|md))`", page.read_text(encoding="utf-8"))
    assert [path for path in paths if not (PACKAGE / path).exists() and not (ROOT / path).exists()] == []
