"""The base of results that are about one plan."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...scenarios.display import Cell, Picture, Table
from ...scenarios.fit_record import extrapolation
from ..planning import Planned
from ..report.metric_text import metric_words
from ..report.wording import number
from ..statistics.metrics import Outcomes
from .recipe import UNRECORDED, Flags
from .result import Result, Section

_NEGLIGIBLE_GAP = 1e-4


def plan_sentence(planned: Planned) -> str:
    """What a plan is. It says if that is not proved best, since `optimal` only names a policy."""
    job, solution = planned.job, planned.solution
    subject = {"optimal": "The plan", "given": "The given plan"}.get(
        planned.label, f"The plan of {planned.label}"
    )
    if solution.is_heuristic:
        subject += ", from a heuristic and not proved best,"
    elif solution.status == "feasible" and solution.gap is not None:
        subject += f", not proved best but within {100 * solution.gap:.3g}% of a bound,"
    beyond = ", at prices outside the fitted range" * bool(
        extrapolation(job.scenario, solution.plan)
    )
    return f"{subject} is to {job.kind.describe(job.scenario, solution)}{beyond}."


class PlanResult(Result):
    """A result that is about one plan.

    Attributes:
        scenario: The scenario.
        policy: The policy's name.
        status: `optimal` (proved, within `planning.gap`), `feasible`, `evaluated` (a given plan),
            `infeasible`, or `timeout` if time ran out before any plan was found.
        plan: The plan, in a shape that `[plan]` accepts. It is empty if none was found.
        predicted: The model's prediction of each metric.
    """

    def __init__(self, planned: Planned) -> None:
        self.scenario = planned.job.scenario
        self.policy = planned.label
        self.status = planned.solution.status
        self.plan = planned.solution.plan
        self.predicted = planned.solution.predicted
        self._planned = planned
        self._kind = planned.job.kind
        self._solution = planned.solution
        self._firms = self._kind.firms(self.scenario)
        self._sample: tuple[Outcomes, int] = {}, 0  # with its seed, if the plan was simulated

    def _identity(self) -> dict[str, Any]:
        return {"kind": self.scenario.kind, "policy": self.policy, "status": self.status}

    def _answer(self) -> str:
        if self.status == "timeout":
            return "Time ran out before a plan was found. Raise planning.time_limit."
        if self.status == "infeasible":
            return "There is no feasible plan."
        return f"{plan_sentence(self._planned)} {self._findings()}".strip()

    def _words(self, metric: str) -> str:
        """A metric in a sentence, with whose it is."""
        return metric_words(metric, self._firms)

    def _findings(self) -> str:
        """What is known about the plan, once there is one."""
        objective = self._kind.objective
        if objective not in self.predicted:
            return self._proof()
        predicted = number(self.predicted[objective])
        return f"The model predicts a {self._words(objective)} of {predicted}. {self._proof()}"

    def _proof(self) -> str:
        """What is proved of an optimal plan. The first sentence speaks for any other."""
        gap = self._solution.gap
        if self.status != "optimal" or extrapolation(self.scenario, self.plan):
            return ""
        if gap is None or gap <= _NEGLIGIBLE_GAP:
            return self._kind.optimality
        return f"No plan does better by more than {100 * gap:.3g}%."

    def _sections(self) -> list[Section]:
        if not self._solution.has_plan:
            return []
        return [*self._kind.plan_tables(self.scenario, self._solution), *self._evidence()]

    def _lead(self, sections: Sequence[Section], pictures: Sequence[Picture]) -> Sequence[Section]:
        """What the verb found, the decision, and a view of the plan."""
        return [*self._evidence(), *sections[:1], *pictures[:2]] if sections else ()

    def _evidence(self) -> list[Section]:
        """What follows the plan's tables."""
        return [
            Table("Predicted", ["metric", "mean"], list(self.predicted.items()), same_unit="row")
        ]

    def _kind_pictures(self) -> list[Picture]:
        if not self._solution.has_plan:
            return []
        policy, (metrics, seed) = self._planned.job.policy, self._sample
        return list(self._kind.pictures(self.scenario, self._solution, policy, metrics, seed))

    def _notes(self) -> list[str]:
        return [*super()._notes(), *self._solution.notes]

    def _settings(self) -> Mapping[str, Cell]:
        return {"policy": self.policy}

    def _flags(self) -> Flags:
        job = self._planned.job
        # A plan from elsewhere has become the scenario's own, which the policy `given` reads.
        policy = job.policy if job.seller_policy is None else UNRECORDED
        return list({**self._settings(), "policy": None if policy == "optimal" else policy}.items())

    def _exit_status(self) -> int:
        return 0 if self._solution.has_plan else 3
