"""Runs the engine's random tests for longer, on a copy built with AddressSanitizer and UBSan (Linux, gcc).

python tests/engine/sanitize.py [ROUNDS]
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COPY = ROOT / "build" / "sanitized"
FLAGS = "-O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer"


def library(name):
    return subprocess.check_output(["gcc", f"-print-file-name={name}"], text=True).strip()


def main():
    shutil.copytree(ROOT / "src", COPY / "src", ignore=shutil.ignore_patterns("*.so"), dirs_exist_ok=True)
    for name in ("setup.py", "pyproject.toml", "README.md", "LICENSE"):
        shutil.copy2(ROOT / name, COPY)
    build = [sys.executable, "setup.py", "-q", "build_ext", "--inplace"]
    subprocess.run(build, cwd=COPY, env=os.environ | {"CFLAGS": FLAGS, "LDFLAGS": FLAGS}, check=True)
    environment = os.environ | {
        "PYTHONPATH": str(COPY / "src"),
        "LD_PRELOAD": f"{library('libasan.so')} {library('libstdc++.so')}",  # PySAT throws C++ exceptions
        "ASAN_OPTIONS": "detect_leaks=0",  # Python does not free everything at exit
        "ENGINE_ROUNDS": sys.argv[1] if len(sys.argv) > 1 else "10",
    }
    tests = [
        sys.executable,
        "-m",
        "pytest",
        "-qx",
        "--capture=sys",
        "-k",
        "test_random or sharing or on_threads",
        "tests/engine",
    ]
    return subprocess.run(tests, cwd=ROOT, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main())
