"""The shape of the source tree: no ring of imports, and no crowded folder."""

import ast
import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "src" / "tollens"
MOST_MODULES_IN_A_FOLDER = 23


def module_name(package, path):
    """A .py file and its .pxd are one module."""
    return ".".join(path.relative_to(package.parent).with_suffix("").parts).removesuffix(".__init__")


def imported_names(package, path):
    """Every dotted name that a file imports or cimports, wherever the statement stands."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".pxd":
        statements = re.findall(r"^(?:from +\S+ +)?cimport +(?:\([^)]*\)|.*)", text, re.MULTILINE)
        text = re.sub(r"\bcimport\b", "import", "\n".join(statements))
    folders = path.relative_to(package.parent).parent.parts
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            start = folders[: len(folders) + 1 - node.level] if node.level else ()
            yield from (".".join(filter(None, [*start, node.module, alias.name])) for alias in node.names)


def import_graph(package):
    files = sorted([*package.rglob("*.py"), *package.rglob("*.pxd")])
    graph = {module_name(package, path): set() for path in files}
    for path in files:
        importer = module_name(package, path)
        for name in imported_names(package, path):
            name = name.removeprefix("cython.cimports.")
            while name and name not in graph:
                name = name.rpartition(".")[0]
            graph[importer] |= {name} - {"", importer}
    return graph


def find_ring(package):
    """Modules that each import the next, the last being the first. Empty if there is no ring."""
    try:
        TopologicalSorter(import_graph(package)).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


def test_no_modules_import_each_other():
    assert " -> ".join(find_ring(PACKAGE)) == ""


@pytest.mark.parametrize(
    "name, text",
    [
        ("c.py", "import toy.a"),
        ("c.py", "from toy import a"),
        ("c.py", "from .a import thing"),
        ("c.py", "def late():\n    from toy.a import thing"),
        ("c.py", "if TYPE_CHECKING:\n    from toy.a import Thing"),
        ("c.py", "from cython.cimports.toy.a import Thing"),
        ("c.pxd", "from toy.a cimport (\n    Thing,\n)\ncdef int count"),
        ("c.pxd", "cimport toy.a as a"),
    ],
)
def test_a_planted_ring_is_found(tmp_path, name, text):
    package = tmp_path / "toy"
    package.mkdir()
    (package / "a.py").write_text("from toy.b import thing")
    (package / "b.py").write_text("import os, toy.c")
    (package / "c.py").write_text("")
    assert find_ring(package) == []
    (package / name).write_text(text)
    assert set(find_ring(package)) == {"toy.a", "toy.b", "toy.c"}


def test_no_folder_is_crowded():
    modules = Counter(path.parent for path in PACKAGE.rglob("*.py") if path.stem != "__init__")
    assert modules
    assert {folder: n for folder, n in modules.items() if n > MOST_MODULES_IN_A_FOLDER} == {}
