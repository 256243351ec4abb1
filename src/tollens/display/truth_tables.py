"""A truth table, with a rule before each formula."""

from collections.abc import Collection, Iterator, Sequence

from tollens.base.errors import printable
from tollens.display.columns import column_widths, padded
from tollens.display.style import spelt, styled
from tollens.display.values import inline
from tollens.display.wording import plural
from tollens.tasks.teach.table import TruthTable


def table_lines(table: TruthTable) -> Iterator[str]:
    truth = [styled("F", fg="red"), styled("T", fg="green")]
    header = [printable(title) for title in (*table.variables, *table.formulas)]
    rows = [[truth[cell] if isinstance(cell, bool) else inline(cell) for cell in row] for row in table.rows]
    bars = range(len(table.variables), len(header))
    if table.counterexamples:
        header.append("")
        marked = set(table.counterexamples)
        for number, row in enumerate(rows):
            row.append(styled("counterexample", fg="red", bold=True) if number in marked else "")
    yield from _ruled(header, rows, bars)
    yield ""
    yield (_headline(table))


def _ruled(header: Sequence[str], rows: Sequence[Sequence[str]], bars: Collection[int]) -> Iterator[str]:
    """`bars` are the columns that have a rule on their left."""
    header, *rows = [list(map(spelt, row)) for row in (header, *rows)]
    widths = column_widths([header, *rows])

    def line(cells: Sequence[str], gap: str, bar: str) -> str:
        parts = map(padded, cells, widths, "^" * len(widths))
        return "".join((bar if at in bars else gap) * (at > 0) + part for at, part in enumerate(parts))

    bar = styled(" │ ", dim=True)
    yield line([styled(title, bold=True) for title in header], "  ", bar)
    yield styled(line(["─" * width for width in widths], "──", "─┼─"), dim=True)
    yield from (line(row, "  ", bar) for row in rows)


def _headline(table: TruthTable) -> str:
    true, rows = sum(table.solutions), len(table.rows)
    if table.counterexamples:
        return f"refuted: {plural(len(table.counterexamples), 'counterexample')} in {plural(rows, 'row')}"
    if table.counterexamples is not None:
        return f"proved: the premises hold in {true} of {plural(rows, 'row')}, and no claim fails there"
    kind = (
        "a contradiction" if not true else "a tautology" if true == rows else "satisfiable, but no tautology"
    )
    return f"true in {true} of {plural(rows, 'row')}: {kind}"
