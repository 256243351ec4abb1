"""Compiles the hot paths: every module of the package that imports `cython`. Makes the parser's tables."""

import compileall
import os
import re
import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SOURCE = Path("src")
IMPORTS_CYTHON = re.compile(r"^(import cython|from cython)\b", re.MULTILINE)
CORES = os.cpu_count() or 1
DIRECTIVES = {"binding": False, "auto_pickle": False}  # nothing needs them, and they are a third of the C


def extension(path: Path) -> Extension:
    parts = path.relative_to(SOURCE).with_suffix("").parts
    return Extension(
        ".".join(parts), [str(path)], extra_compile_args=["-g0", "-O3" if "engine" in parts else "-O2"]
    )


extensions = [
    extension(path)
    for path in sorted(SOURCE.rglob("*.py"))
    if IMPORTS_CYTHON.search(path.read_text(encoding="utf-8"))
]

if __name__ == "__main__":  # Cython's worker processes may import this file again
    runpy.run_path(str(SOURCE / "tollens/syntax/tables.py"), run_name="__main__")
    compileall.compile_dir(SOURCE, quiet=1)  # pip does this only for an install that is not editable
    setup(
        ext_modules=cythonize(
            extensions,
            build_dir="build",
            include_path=[str(SOURCE)],
            compiler_directives=DIRECTIVES,
            nthreads=CORES,
        ),
        options={"build_ext": {"parallel": CORES}},
    )
