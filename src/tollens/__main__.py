"""The program's entry. It imports the rest itself, so that Ctrl-C ends cleanly even then."""

import gc
import sys


def main() -> None:
    gc.set_threshold(200_000, 20, 20)  # importing and compiling make many objects, and next to no cycles
    try:
        from tollens import cli

        cli.main()
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(0 if sys.argv[1:2] == ["sat"] else 3)  # "unknown", as in cli/failure.py


if __name__ == "__main__":
    main()
