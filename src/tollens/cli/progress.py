"""One live line on a terminal while a search runs. It leaves no trace, and a short search never sees it."""

import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from tollens.base.errors import printable

if TYPE_CHECKING:
    from rich.live import Live

DELAY = 0.5  # seconds before the line appears
PAUSE = 0.1  # and between redrawings
# The figures that are shown, in this order. If there is none of them, all are shown.
LEADING = ["note", "best", "bound", "solutions", "depth", "cubes", "covered", "workers"]
LEADING += ["conflicts", "variables", "learnt", "restarts"]


@contextmanager
def live_progress(activity: str = "searching") -> Iterator[Callable[[Mapping[str, Any]], None]]:
    """Give a function to call with the latest figures. Each stays until a later call changes it."""
    if not sys.stderr.isatty():
        yield lambda figures: None
        return
    line = _Line(activity)
    try:
        yield line.update
    finally:
        line.close()


class _Line:
    def __init__(self, activity: str) -> None:
        self.activity = activity
        self.figures: dict[str, Any] = {}
        self.started = time.monotonic()
        self.due = self.started + DELAY
        self.live: Live | None = None

    def update(self, figures: Mapping[str, Any]) -> None:
        self.figures.update(figures)
        now = time.monotonic()
        if now < self.due:
            return
        self.due = now + PAUSE
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if self.live is None:
            # Results that go to the same terminal are printed above the line; piped ones are left alone.
            console = Console(stderr=True, soft_wrap=True)
            self.live = Live(
                console=console, auto_refresh=False, transient=True, redirect_stdout=sys.stdout.isatty()
            )
            self.live.start()
        text = Text.assemble((f"{self.activity} {now - self.started:.1f} s", "bold"), (self.summary(), "dim"))
        text.truncate(self.live.console.width - 1, overflow="ellipsis")
        self.live.update(text, refresh=True)

    def summary(self) -> str:
        names = [name for name in LEADING if name in self.figures] or list(self.figures)
        shown = ((name, self.figures[name]) for name in names if self.figures[name] is not None)
        return printable("".join(f"  {name} {value:{',' * isinstance(value, int)}}" for name, value in shown))

    def close(self) -> None:
        if self.live is not None:
            self.live.stop()
