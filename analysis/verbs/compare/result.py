"""The result of `compare`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ....scenarios.display import Cell
from ....scenarios.registry import kind_named
from ....scenarios.scenario import Scenario
from ...report.wording import in_words
from ...results.recipe import UNRECORDED, Flags
from ...results.result import Result, Section, frame
from ...statistics.metrics import Outcomes
from .advice import MOST_ADVISED
from .candidates import Candidates
from .findings import advice_finding, named, outcome_finding, ranking_finding
from .ranking import Ranking
from .sections import ComparisonSections

if TYPE_CHECKING:
    import pandas as pd


class CompareResult(Result):
    """Policies compared on common random numbers.

    Attributes:
        metric: What they are ranked by.
        best: The one that did best; None if none has a plan.
        winner: The same, but None if the data cannot tell it from another.
        contenders: The best, and those that the data cannot tell from it.
        policies: The summary of the metric for each, with its risk, best first.
        plans: The plan of each.
        advice: For each firm that is advised, the `policies` that it can take up alone, and their
            `differences` from the baseline in its own metric.
    """

    _verb = "compare"

    def __init__(
        self,
        scenario: Scenario,
        candidates: Candidates,
        ranking: Ranking,
        advice: Mapping[str, Ranking],
        metrics: Sequence[str],
        seed: int,
    ) -> None:
        self.scenario = scenario
        self.metric = ranking.criteria.metric
        self.best = next(iter(ranking.labels), None)
        self.contenders = ranking.contenders()
        self.winner = self.best if len(self.contenders) == 1 else None
        self.policies = ranking.summaries(self.metric)
        self.plans = {label: each.solution.plan for label, each in candidates.plans.items()}
        self._planned, self._missing = candidates.plans, candidates.without_plan
        self.advice = {firm: _data_of(x, x.criteria.metric) for firm, x in advice.items()}
        self._ranking, self._advice = ranking, advice
        self._others = [metric for metric in metrics if metric != self.metric]
        self._seed = seed
        self._replications = max((s["replications"] for s in self.policies.values()), default=0)
        self._kind = kind_named(scenario.kind)
        family = f"{self.metric}."
        self._firms = {x.removeprefix(family): x for x in self._others if x.startswith(family)}

    def to_frame(self) -> "pd.DataFrame":
        """The summary of the metric for each policy."""
        return frame(self.policies, "policy")

    def _has_alternatives(self) -> bool:
        return len(self.plans) + len(self._missing) > 1

    def _data(self) -> Mapping[str, Any]:
        return {
            "kind": self.scenario.kind,
            **self._settings(),
            "best": self.best,
            "winner": self.winner,
            "contenders": self.contenders,
            **_data_of(self._ranking, self.metric),
            "other_metrics": {metric: _data_of(self._ranking, metric) for metric in self._others},
            "advice": self.advice,
            "plans": self.plans,
            "without_plan": {label: each._asdict() for label, each in self._missing.items()},
        }

    def _answer(self) -> str:
        if self.best is None:
            return "No policy has a feasible plan."
        return "\n".join([*self._findings(), *filter(None, [self._caveat()])])

    def _findings(self) -> list[str]:
        """The ranking, and what it means for each firm."""
        ranking, firms = self._ranking, self._kind.firms(self.scenario)
        overall = ranking_finding(ranking, firms)
        advice = {firm: advice_finding(firm, own) for firm, own in self._advice.items()}
        if len(firms) > 1 and self.metric.partition(".")[2] in firms:
            joint = f"If all firms act as each candidate says, {overall[0].lower()}{overall[1:]}"
            return [*advice.values(), joint]
        own = [advice.get(x) or outcome_finding(x, ranking, m) for x, m in self._firms.items()]
        if len(firms) > MOST_ADVISED and self.metric == self._kind.objective:
            own.append(f"For what suits one firm, use --metric {self.metric}.NAME.")
        return [overall, *filter(None, own)]

    def _caveat(self) -> str:
        """The plans that have no proof, as `optimal` is only the name of a policy."""
        labels = [label for label, each in self._planned.items() if each.solution.is_heuristic]
        if not labels:
            return ""
        plans = f"The plan{'s' * (len(labels) > 1)} of {named(*labels)}"
        plans = "These plans" if len(labels) == len(self._planned) > 1 else plans
        return f"{plans} came from a heuristic, with no proof of being best."

    def _sections(self) -> list[Section]:
        if self.best is None:
            return []
        others = [metric for metric in self._others if metric not in self._firms.values()]
        return ComparisonSections(self._ranking, self._firms, others, self._advice).all()

    def _notes(self) -> list[str]:
        notes = super()._notes()
        notes += [f"{label} has no plan. {x.reason}" for label, x in self._missing.items()]
        notes += self._plan_notes()
        for label, outcomes in self._ranking.outcomes.items():
            if self.metric not in outcomes:
                effect = "which counts as 0" if label in self.policies else "so it is not ranked"
                notes.append(f"{label} has no {self.metric}, {effect}.")
        if self._ranking.selection is not None and self.winner is None:
            remedy = "Allow more replications, or widen the indifference zone."
            notes.append(f"The selection ended undecided at {self._replications:,}. {remedy}")
        return notes

    def _plan_notes(self) -> list[str]:
        """Each note once, after the labels of the plans that have it unless all of several do."""
        labels: dict[str, list[str]] = {}
        for label, planned in self._planned.items():
            for note in planned.solution.notes:
                labels.setdefault(note, []).append(label)
        return [
            note
            if len(own) == len(self._planned) > 1 or note.startswith(f"{own[0]} ")
            else f"{in_words(own)}: {note}"
            for note, own in labels.items()
        ]

    def _samples(self) -> Mapping[str, Outcomes]:
        return self._ranking.outcomes

    def _settings(self) -> Mapping[str, Cell]:
        selection = self._ranking.selection
        return {
            "metric": self.metric,
            "seed": self._seed,
            "replications": self._replications,
            "confidence": self._ranking.criteria.confidence,
            **({"indifference": selection.indifference} if selection else {}),
        }

    def _flags(self) -> Flags:
        own: dict[str, Cell] = {"against": self._ranking.criteria.against}
        if self._ranking.selection is not None and self.winner is not None:
            own["replications"] = None  # which for a selection is a limit, and was not reached
        return [*self._candidate_flags(), *{**self._settings(), **own}.items()]

    def _candidate_flags(self) -> Flags:
        """Nothing for the kind's own alternatives, and otherwise the policies or variants."""
        labels = [*self._planned, *self._missing]
        if set(labels) == set(self._kind.alternatives(self.scenario)):
            return []
        jobs = {label: each.job for label, each in self._planned.items()}
        changed = {label for label, job in jobs.items() if job.scenario is not self.scenario}
        if any(jobs[label].policy != "given" for label in changed):
            return [("variant", UNRECORDED)]
        by_name = self._kind.policies.keys() - changed
        return [("policy", label if label in by_name else UNRECORDED) for label in labels]

    def _exit_status(self) -> int:
        return 3 if self.best is None else 0


def _data_of(ranking: Ranking, metric: str) -> dict[str, Any]:
    differences = [
        {"policy": label, "against": ranking.against, **difference._asdict()}
        for label, difference in ranking.differences(metric, ranking.against).items()
    ]
    return {"policies": ranking.summaries(metric), "differences": differences}
