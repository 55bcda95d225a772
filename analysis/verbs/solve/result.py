"""The result of `solve`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ...results.plan import PlanResult
from ...results.result import frame

if TYPE_CHECKING:
    import pandas as pd


class SolveResult(PlanResult):
    """A plan, and what the model predicts for it."""

    _verb = "solve"

    def to_frame(self) -> "pd.DataFrame":
        """The prediction of each metric."""
        return frame(
            {name: {"predicted": value} for name, value in self.predicted.items()}, "metric"
        )

    def _data(self) -> Mapping[str, Any]:
        gap = {} if self._solution.gap is None else {"gap": self._solution.gap}
        plan = {"plan": self.plan, "predicted": self.predicted}
        return {**self._identity(), **gap, **plan, **self._solution.details}
