"""The layers of `draw`: how each is called, and what it draws."""

from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.syntax import tree
from tollens.syntax.builtins import Builtin

LAYERS = {
    layer.signature.partition("(")[0]: layer
    for layer in [
        Builtin("text(grid) or text(grid, blank)", "Each value but the blank.", 1, 2),
        Builtin(
            "shade(grid) or shade(grid, blank)", "Cells that are dark, or a colour for each value.", 1, 2
        ),
        Builtin("circles(grid) or circles(grid, blank)", "Dark circles, or a colour for each value.", 1, 2),
        Builtin("borders(grid)", "A thick line between unequal neighbours."),
        Builtin(
            "cages(grid) or cages(grid, labels)", "A dashed line round each group of equal values.", 1, 2
        ),
        Builtin("lines(across, down)", "Lines between the centres of cells, or along their sides.", 2, 2),
        Builtin("tour(successors)", "A way from cell to cell, with the number of each visit."),
        Builtin("sums(across, down)", "Split cells that hold the clues of a Kakuro.", 2, 2),
        Builtin("margins(left, top) or margins(left, top, right, bottom)", "Clues outside the grid.", 2, 4),
        Builtin("bars(starts, durations) or bars(starts, durations, rows)", "A Gantt chart.", 2, 3),
    ]
}


def layers_of(written: Sequence[tree.Expression]) -> tuple[tree.Call, ...]:
    calls = tuple(map(_layer, written))
    for call in calls:
        if call.function.name == "bars" and len(calls) > 1:
            raise TollensError("a chart has no other layers", call.span, "give it a 'draw' of its own")
    return calls


def _layer(written: tree.Expression) -> tree.Call:
    known = f"the layers are {', '.join(LAYERS)}"
    if not isinstance(written, tree.Call):
        hint = (
            f"write text({written.name}) or shade({written.name})"
            if isinstance(written, tree.Name)
            else known
        )
        raise TollensError("'draw' takes layers, which say how to draw a value", written.span, hint)
    name, given = written.function.name, len(written.arguments)
    if (layer := LAYERS.get(name)) is None:
        from difflib import get_close_matches

        hint = next((f"did you mean '{close}'?" for close in get_close_matches(name, LAYERS, n=1)), known)
        raise TollensError(f"there is no layer '{name}'", written.function.span, hint)
    if not layer.least <= given <= (layer.most or given):
        message = f"'{name}' cannot take {given} argument{'s' * (given != 1)}"
        raise TollensError(message, written.span, f"write {layer.signature}")
    return written
