"""What the fits of one logit and of latent classes share."""

from abc import abstractmethod
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from ....scenarios.display import Cell
from ....scenarios.errors import ScenarioError
from ....scenarios.fitted import Costs, missing_costs
from ....scenarios.limits import MOST_WORLDS
from ....scenarios.loading import load
from ....scenarios.reading.history import History
from ....scenarios.scenario import Scenario
from ....scenarios.writing import csv_file, scenario_files
from ...options import whole_option
from ...results.recipe import UNRECORDED, command
from ...results.result import Result, frame

if TYPE_CHECKING:
    import pandas as pd


def count_and_seed(count: int, seed: int) -> tuple[int, int]:
    """The arguments of any fit's `worlds`, checked, with the seed in NumPy's range."""
    return (
        whole_option("count", count, 1, MOST_WORLDS),
        whole_option("seed", seed, -(2**128), 2**128) % 2**64,
    )


class ChoiceFit(Result):
    """An estimate from a history of choices, and the scenario and worlds that follow from it."""

    _verb = "fit"
    _comment: ClassVar[str]
    """The first line of the scenario's file."""
    coefficients: dict[str, dict[str, float]]

    def __init__(self, history: History, market_share: float | None, costs: Costs) -> None:
        self._history, self._market_share, self._costs = history, market_share, costs
        self._has_outside = history.choices.no_purchases is not None or market_share is not None

    def to_frame(self) -> "pd.DataFrame":
        """The value and standard error of each of the `coefficients`."""
        return frame(self.coefficients, "coefficient")

    def to_scenario(self) -> Scenario:
        """The fitted `product-line`, or a `market` with a segment for each latent class.

        Every product's cost must be known.
        """
        if problem := self._why_no_scenario() or missing_costs(self._history.products, self._costs):
            raise ScenarioError(problem)
        return load(self._fitted_keys() or {})

    def worlds(self, count: int = 100, seed: int = 0) -> list[dict[str, float]]:
        """Markets that the data cannot rule out, drawn from the estimate's uncertainty.

        Each is a set of changes to the fitted scenario, by dotted key, as `stress` takes them.
        """
        if problem := self._why_no_scenario():
            raise ScenarioError(problem)
        return self._draw_worlds(*count_and_seed(count, seed))

    @abstractmethod
    def _draw_worlds(self, count: int, seed: int) -> list[dict[str, float]]: ...

    @abstractmethod
    def _why_no_scenario(self) -> str | None: ...

    @abstractmethod
    def _fitted_keys(self) -> dict[str, Any] | None: ...

    def _scenario_keys(self) -> None:
        """None, as a fit starts from no scenario. The one that it makes is among its files."""

    def _files(self) -> Mapping[str, str]:
        if (keys := self._fitted_keys()) is None:
            return {}
        worlds = self.worlds()
        table = csv_file(list(worlds[0]), (list(world.values()) for world in worlds))
        return scenario_files(keys, self._comment) | {"worlds.csv": table}

    def _origin(self) -> Mapping[str, Cell]:
        return {"data": self._history.source}

    def _settings(self) -> Mapping[str, Cell]:
        features = ",".join(self._history.features) or None
        return {"features": features, "market-share": self._market_share}

    def _command(self) -> str:
        source, has_own_costs = self._history.source, self._costs.keys() - self._history.costs
        flags = [*self._flags(), ("costs", UNRECORDED if has_own_costs else None)]
        return command(self._verb, source if Path(source).is_file() else UNRECORDED, flags)
