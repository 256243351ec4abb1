"""Tollens: a modelling language that compiles to CNF, with its own CDCL engine.

The names below are the public interface. The modules behind them may change from release to release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tollens.api import Model as Model
    from tollens.api import equiv as equiv
    from tollens.api import is_tautology as is_tautology
    from tollens.api import load as load
    from tollens.api import parse as parse
    from tollens.api import simplify as simplify
    from tollens.base.errors import TollensError as TollensError
    from tollens.base.limits import Limits as Limits
    from tollens.cnf.formula import Cnf as Cnf
    from tollens.solving.results import Result as Result
    from tollens.solving.solver import Solver as Solver

# Each is imported when it is first used, so that a command pays only for what it needs.
_HOMES = {
    "Cnf": "cnf.formula",
    "Limits": "base.limits",
    "Model": "api",
    "Result": "api",
    "Solver": "solving.solver",
    "TollensError": "base.errors",
    "equiv": "api",
    "is_tautology": "api",
    "load": "api",
    "parse": "api",
    "simplify": "api",
}
__all__ = list(_HOMES)


def load_ipython_extension(shell: Any) -> None:
    """IPython calls this on `%load_ext tollens`."""
    import_module("tollens.cli.magic").register(shell)


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("tollens.base.version").VERSION
    if name not in _HOMES:
        raise AttributeError(f"module 'tollens' has no attribute {name!r}")
    return getattr(import_module(f"tollens.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
