"""Fuzzes each parser with Atheris, the compiled ones under AddressSanitizer (Linux, with gcc or clang).

python tests/fuzz/fuzz.py [SECONDS [TARGET...]]

It needs the package built in place. Inputs that fail are left in build/fuzz/findings.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build" / "fuzz"
COMPILED = {
    "dimacs": ["cnf/scanner"],
    "proof": ["check/steps", "check/clauses", "check/propagation", "check/drat", "check/lrat"],
}
CLANG = shutil.which("clang")
# gcc cannot tell libFuzzer which edges were taken, but it can tell it what was compared.
FEEDBACK = "-fsanitize=fuzzer-no-link" if CLANG else "-fsanitize-coverage=trace-cmp"


def sanitized(modules):
    """A copy of the package in which these modules are compiled afresh, and the environment to run it in."""
    shutil.copytree(ROOT / "src", WORK / "src", dirs_exist_ok=True)
    compiler = CLANG or "gcc"
    # The sanitizer is not linked in, since Atheris brings its own.
    flags = {
        "CC": f"{compiler} -fsanitize=address {FEEDBACK}",
        "CFLAGS": "-O1 -g1",
        "LDSHARED": f"{compiler} -shared",
    }
    sources = [f"tollens/{module}.py" for module in modules]
    build = [sys.executable, "-m", "Cython.Build.Cythonize", "-fiq", *sources]
    subprocess.run(build, cwd=WORK / "src", env=os.environ | flags | {"PYTHONPATH": "."}, check=True)
    return {
        "PYTHONPATH": str(WORK / "src"),
        "PYTHONMALLOC": "malloc",  # Python's own pools would hide overruns
        "LD_PRELOAD": os.path.join(atheris.path(), "asan_with_fuzzer.so"),
        "ASAN_OPTIONS": "detect_leaks=0:allocator_may_return_null=1:malloc_context_size=0",
    }


def fuzz(name, seconds):
    with atheris.instrument_imports(include=["tollens"]):
        from targets import TARGETS, try_input

        if name == "model":
            import tollens.syntax.diagnosis  # noqa: F401
    sys.modules["tollens.base.files"].CHUNK_BYTES = 16  # so that short inputs have seams too
    corpus = WORK / "corpus" / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(TARGETS[name].seeds):
        (corpus / f"seed{number}").write_bytes(seed)
    options = [
        f"-max_total_time={seconds}",
        "-max_len=1000",
        "-timeout=10",
        f"-artifact_prefix=findings/{name}-",
    ]
    options += ["-use_value_profile=1"] * (name in COMPILED)
    atheris.Setup([sys.argv[0], str(corpus), *options], lambda data: try_input(name, data))
    atheris.Fuzz()


def main(seconds="30", *names):
    from targets import TARGETS

    (WORK / "findings").mkdir(parents=True, exist_ok=True)
    failed = False
    for name in names or TARGETS:
        environment = os.environ | (sanitized(COMPILED[name]) if name in COMPILED else {})
        command = [sys.executable, Path(__file__).resolve(), "--one", name, seconds]
        done = subprocess.run(
            command,
            cwd=WORK,
            env=environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
        )
        (WORK / f"{name}.log").write_text(done.stdout)
        ending = done.stdout.splitlines()[-1]
        print(f"{name}: {f'FAILED, see {WORK / name}.log' if done.returncode else ending}", flush=True)
        failed |= done.returncode != 0
    return failed


if __name__ == "__main__":
    sys.exit(fuzz(*sys.argv[2:]) if sys.argv[1:2] == ["--one"] else main(*sys.argv[1:]))
