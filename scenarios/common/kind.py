"""The base of the kinds that are laid out as a package of modules."""

import importlib
import inspect
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..display import Picture
from ..kind import Alternative, Kind
from ..loading import check_keys
from ..scenario import ScenarioType
from ..solution import Plan, Solution

if TYPE_CHECKING:
    from ...sim.arrays import Floats
    from ...sim.block import Block
    from ...sim.market import Market


class PackagedKind(Kind[ScenarioType]):
    """Imports the package's modules on first use, so that `solve` starts quickly.

    `cast` and `pictures` get only the arguments that they name, which shows what they depend on.
    """

    market = "cast"
    """The class or function in the module `cast` that builds the market."""
    generator: str | None = None
    """The class of settings that `generate` takes in the module `generator`, if there is one."""
    headlines: Sequence[str] = ("profit", "revenue", "lost_sales")

    def cast(
        self, block: "Block", scenario: ScenarioType, plan: Plan, policy: str, belief: ScenarioType
    ) -> "Market":
        """What `market` builds."""
        known = {"scenario": scenario, "plan": plan, "policy": policy, "belief": belief}
        market: Market = self._call("cast", self.market, block=block, **known)
        return market

    def alternatives_but(self, scenario: ScenarioType, *names: str) -> dict[str, Alternative]:
        """The usual alternatives, without some that would only repeat another."""
        return {k: each for k, each in super().alternatives(scenario).items() if k not in names}

    def headline_metrics(self, scenario: ScenarioType) -> Sequence[str]:
        """The `headlines`."""
        return self.headlines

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

    def generate(self, settings: Mapping[str, Any], seed: int) -> Mapping[str, Any]:
        """A synthetic scenario, if the kind has a `generator`."""
        if self.generator is None:
            return super().generate(settings, seed)
        keys = check_keys(self._find("generator", self.generator), settings, "generator settings")
        return dict(self._find("generator", "generate")(keys, seed))

    def _find(self, module: str, name: str) -> Any:
        package = self.keys.__module__.rpartition(".")[0]
        return getattr(importlib.import_module(f"{package}.{module}"), name)

    def _call(self, module: str, name: str, **arguments: Any) -> Any:
        function = self._find(module, name)
        return function(**{key: arguments[key] for key in inspect.signature(function).parameters})
