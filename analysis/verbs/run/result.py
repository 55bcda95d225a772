"""The result of `run`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ....scenarios.display import Cell, Picture
from ...results.recipe import Flags
from ...results.result import Result, Section
from ...statistics.metrics import Outcomes
from ..compare.result import CompareResult
from ..compare.sections import ADVICE, COMPARED, DIFFERENCES, OTHER_METRICS, RISK
from ..solve.result import SolveResult
from ..validate.result import ValidateResult

if TYPE_CHECKING:
    import pandas as pd


class RunResult(Result):
    """A plan, its validation and the comparison of the kind's policies.

    Attributes:
        solution: What `solve` returns.
        validation: What `validate` returns.
        comparison: What `compare` returns; None if there is no plan.
    """

    _verb = "run"

    def __init__(
        self, solution: SolveResult, validation: ValidateResult, comparison: CompareResult | None
    ) -> None:
        self.scenario = solution.scenario
        self.solution = solution
        self.validation = validation
        self.comparison = comparison
        self._parts: list[Result] = [validation]
        if comparison is not None and comparison._has_alternatives():
            self._parts.append(comparison)

    def to_frame(self) -> "pd.DataFrame":
        """The checks of the validation."""
        return self.validation.to_frame()

    def _data(self) -> Mapping[str, Any]:
        return {
            "kind": self.scenario.kind,
            "plan": self.solution.plan,
            "solve": self.solution._data(),
            "simulate": {"metrics": self.validation.metrics, **self.validation._settings()},
            "validate": self.validation._data(),
            "compare": self.comparison and self.comparison._data(),
        }

    def _answer(self) -> str:
        comparison = self.comparison
        is_compared = comparison is not None and comparison in self._parts and comparison.best
        findings = comparison._findings() if comparison and is_compared else []
        return "\n".join([self.validation._answer(), *findings])

    def _sections(self) -> list[Section]:
        return [section for part in self._parts for section in part._sections()]

    def _lead(self, sections: Sequence[Section], pictures: Sequence[Picture]) -> Sequence[Section]:
        """The decision, the spread of its worth, and what the comparison found."""
        if not sections:
            return ()
        validation = self.validation
        compared = [x for x in sections if x.title in (COMPARED, ADVICE, DIFFERENCES)]
        checks, *spread = validation._evidence()
        failed = [] if validation.passed else [checks]
        picture = spread if validation._varies(validation._metric) else pictures[:1]
        return [*failed, sections[0], *picture, *compared, *pictures[:2]]

    def _details(self) -> Sequence[str]:
        sections = [each for part in self._parts[1:] for each in part._sections()]
        titles = [x.title for x in sections if x.title in (RISK, OTHER_METRICS)]
        return titles if RISK in titles else ()  # without it, other metrics tell of the risk

    def _kind_pictures(self) -> list[Picture]:
        return self.validation._kind_pictures()

    def _notes(self) -> list[str]:
        own = self.validation._notes()
        others = (note for part in self._parts[1:] for note in part._notes())
        return own + [note for note in others if not note.endswith(tuple(own))]

    def _samples(self) -> Mapping[str, Outcomes]:
        return self.validation._samples()

    def _settings(self) -> Mapping[str, Cell]:
        return self.validation._settings()

    def _flags(self) -> Flags:
        # Left to themselves, the validation and the comparison each choose a sample of their own.
        sample = {"seed": self.validation.seed, "replications": self.validation._asked_replications}
        return [*self.solution._flags(), *sample.items()]

    def _exit_status(self) -> int:
        return self.validation._exit_status()
