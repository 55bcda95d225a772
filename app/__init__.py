"""Plan assortments, prices, stock and deliveries, then test the plan in a simulated market.

The names in `__all__` are the public interface; every module below this one is internal. Each name
is imported on first use, as the libraries behind them take seconds to load.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .numba_cache import ensure_writable

ensure_writable()

_VERBS = (
    "backtest compare fit published reorder run simulate solve stress sweep trace tune validate"
)
_HOMES = {verb: f"analysis.verbs.{verb}" for verb in _VERBS.split()} | {
    "ScenarioError": "scenarios.errors",
    "environment": "analysis.verbs.environment",
    "examples": "scenarios.bundled",
    "generate": "scenarios.writing",
    "load": "scenarios.loading",
    "model": "analysis.verbs.model",
    "new": "scenarios.bundled",
    "open_results": "analysis.storage.saved",
    "read_sales": "scenarios.reading.sales",
}

__all__ = sorted(_HOMES)
_HOMES["__version__"] = "analysis.version"

if TYPE_CHECKING:
    from .analysis.storage.saved import open_results as open_results
    from .analysis.verbs.backtest import backtest as backtest
    from .analysis.verbs.compare import compare as compare
    from .analysis.verbs.environment import environment as environment
    from .analysis.verbs.fit import fit as fit
    from .analysis.verbs.model import model as model
    from .analysis.verbs.published import published as published
    from .analysis.verbs.reorder import reorder as reorder
    from .analysis.verbs.run import run as run
    from .analysis.verbs.simulate import simulate as simulate
    from .analysis.verbs.solve import solve as solve
    from .analysis.verbs.stress import stress as stress
    from .analysis.verbs.sweep import sweep as sweep
    from .analysis.verbs.trace import trace as trace
    from .analysis.verbs.tune import tune as tune
    from .analysis.verbs.validate import validate as validate
    from .analysis.version import __version__ as __version__
    from .scenarios.bundled import examples as examples
    from .scenarios.bundled import new as new
    from .scenarios.errors import ScenarioError as ScenarioError
    from .scenarios.loading import load as load
    from .scenarios.reading.sales import read_sales as read_sales
    from .scenarios.writing import generate as generate
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return list(_HOMES)
