"""The result of `solve`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ....scenarios.display import Picture
from ...results.plan import PlanResult
from ...results.result import Section, frame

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

    def _lead(self, sections: Sequence[Section], pictures: Sequence[Picture]) -> Sequence[Section]:
        """The plan's tables are the answer, so they keep their order."""
        return [*sections[:2], *pictures[:2]]

    def _data(self) -> Mapping[str, Any]:
        gap = {} if self._solution.gap is None else {"gap": self._solution.gap}
        plan = {"plan": self.plan, "predicted": self.predicted}
        return {**self._identity(), **gap, **plan, **self._solution.details}
