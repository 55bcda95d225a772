"""Plan assortments, prices, stock and deliveries, then test the plan in a simulated market.

The names in `__all__` are the public interface; every module below this one is internal. Each name
is imported on first use, as the libraries behind them take seconds to load.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .numba_cache import ensure_writable

ensure_writable()

_HOMES = {
    "ScenarioError": "scenarios.errors",
    "compare": "analysis.comparing",
    "examples": "scenarios.bundled",
    "fit": "analysis.fitting",
    "generate": "scenarios.writing",
    "load": "scenarios.loading",
    "new": "scenarios.bundled",
    "open_results": "analysis.storage.saved",
    "published": "analysis.published",
    "run": "analysis.all_in_one",
    "simulate": "analysis.simulating",
    "solve": "analysis.solving",
    "stress": "analysis.stressing",
    "sweep": "analysis.sweeping",
    "trace": "analysis.simulating",
    "tune": "analysis.tuning",
    "validate": "analysis.validating",
}

__all__ = list(_HOMES)

if TYPE_CHECKING:
    from .analysis.all_in_one import run as run
    from .analysis.comparing import compare as compare
    from .analysis.fitting import fit as fit
    from .analysis.published import published as published
    from .analysis.simulating import simulate as simulate
    from .analysis.simulating import trace as trace
    from .analysis.solving import solve as solve
    from .analysis.storage.saved import open_results as open_results
    from .analysis.stressing import stress as stress
    from .analysis.sweeping import sweep as sweep
    from .analysis.tuning import tune as tune
    from .analysis.validating import validate as validate
    from .scenarios.bundled import examples as examples
    from .scenarios.bundled import new as new
    from .scenarios.errors import ScenarioError as ScenarioError
    from .scenarios.loading import load as load
    from .scenarios.writing import generate as generate
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return __all__
