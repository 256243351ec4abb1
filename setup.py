"""Compiles the hot paths: every module of the package that imports `cython`. Makes the parser's tables."""

import compileall
import os
import re
import runpy
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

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


class BuildChanged(build_ext):
    """In place, compiles only the modules that are older than their C.

    Setuptools would judge by the copies in its build folder, and an editable install leaves none there.
    """

    def run(self) -> None:
        every, self.parallel = self.extensions, CORES  # as an option, this is lost in an editable install
        if self.inplace and not self.force:
            self.extensions = [each for each in every if self.is_outdated(each)]
        super().run()
        self.extensions = every

    def is_outdated(self, module: Extension) -> bool:
        built = SOURCE / self.get_ext_filename(module.name)
        return not built.exists() or built.stat().st_mtime < os.path.getmtime(module.sources[0])


def remove_leftovers() -> None:
    """What was built from a module that has moved, or is no longer compiled, would still be imported."""
    compiled = {Path(each.sources[0]) for each in extensions}
    for root in [SOURCE, *Path("build").glob("lib*")]:
        for path in [*root.rglob("*.so"), *root.rglob("*.py")]:
            source = SOURCE / path.relative_to(root).with_name(path.name.partition(".")[0] + ".py")
            if source not in compiled and (path.suffix == ".so" or not source.exists()):
                path.unlink()


if __name__ == "__main__":  # Cython's worker processes may import this file again
    remove_leftovers()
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
        cmdclass={"build_ext": BuildChanged},
    )
