"""The base of the kinds that are laid out as a package of modules."""

import importlib
import inspect
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..display import Picture
from ..kind import Kind
from ..scenario import ScenarioType
from ..solution import Plan, Solution

if TYPE_CHECKING:
    from ...sim.arrays import Floats
    from ...sim.block import Block
    from ...sim.market import Market


class PackagedKind(Kind[ScenarioType]):
    """Imports the package's `cast` and `pictures` on first use, so that `solve` starts quickly.

    Each is passed only the arguments that it names, so a signature shows what a market depends on.
    """

    market = "cast"
    """The class or function in the module `cast` that builds the market."""

    def cast(
        self, block: "Block", scenario: ScenarioType, plan: Plan, policy: str, belief: ScenarioType
    ) -> "Market":
        """What `market` builds."""
        known = {"scenario": scenario, "plan": plan, "policy": policy, "belief": belief}
        market: Market = self._call("cast", self.market, block=block, **known)
        return market

    def pictures(
        self,
        scenario: ScenarioType,
        solution: Solution,
        policy: str,
        metrics: Mapping[str, "Floats"],
        seed: int,
    ) -> Sequence[Picture]:
        """What the function `pictures` draws, in the module of that name."""
        known = {"scenario": scenario, "solution": solution, "policy": policy, "metrics": metrics}
        return list(self._call("pictures", "pictures", seed=seed, **known))

    def _call(self, module: str, name: str, **arguments: Any) -> Any:
        package = self.keys.__module__.rpartition(".")[0]
        function = getattr(importlib.import_module(f"{package}.{module}"), name)
        return function(**{key: arguments[key] for key in inspect.signature(function).parameters})
