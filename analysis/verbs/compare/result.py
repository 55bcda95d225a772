"""The result of `compare`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ....scenarios.display import Cell
from ....scenarios.registry import kind_named
from ....scenarios.scenario import Scenario
from ...report.wording import estimated, in_words, known_decimals, number
from ...results.recipe import UNRECORDED, Flags
from ...results.result import Result, Section, frame
from ...statistics.estimates import Estimate, estimate
from ...statistics.metrics import Outcomes, direction
from .candidates import Candidates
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
    """

    _verb = "compare"

    def __init__(
        self,
        scenario: Scenario,
        candidates: Candidates,
        ranking: Ranking,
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
        self._ranking = ranking
        self._others = [metric for metric in metrics if metric != self.metric]
        self._seed = seed
        self._replications = max((s["replications"] for s in self.policies.values()), default=0)
        self._confidence = f"{100 * ranking.criteria.confidence:g}%"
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
            **self._data_of(self.metric),
            "other_metrics": {metric: self._data_of(metric) for metric in self._others},
            "plans": self.plans,
            "without_plan": {label: each._asdict() for label, each in self._missing.items()},
        }

    def _data_of(self, metric: str) -> dict[str, Any]:
        against = self._ranking.against
        differences = [
            {"policy": label, "against": against, **difference._asdict()}
            for label, difference in self._ranking.differences(metric, against).items()
        ]
        return {"policies": self._ranking.summaries(metric), "differences": differences}

    def _answer(self) -> str:
        if self.best is None:
            return "No policy has a feasible plan."
        firms = [self._firm_finding(*each) for each in self._firms.items()]
        return "\n".join(filter(None, [self._ranking_finding(self.best), *firms]))

    def _ranking_finding(self, best: str) -> str:
        own = estimate(self._ranking.values(self.metric)[best])
        joint = " for all firms together" if self._firms else ""
        mean = f"a mean {self.metric} of {number(own.mean, known_decimals(own))}{joint}"
        gaps, close = self._ranking.differences(self.metric, best), self.contenders[1:]
        if not gaps:
            return f"Only {_named(best)} could be ranked, with {mean}."
        if any(gaps[label].se or gaps[label].mean for label in close):
            doubt = f"the data cannot tell it from {_named(*close)}"
            lead = self._lead("It beats", gaps)
            return f"The leader is {_named(best)}, with {mean}, but {doubt}.{lead}"
        if close:
            tie = f"{_named(*self.contenders)} tie in every replication, with {mean}."
            return f"At the top, {tie}{self._lead('They beat', gaps)}"
        if self._ranking.selection is not None:
            zone = number(self._ranking.selection.indifference)
            claim = f"{_named(best)} is the best or within {zone} of it"
            return f"With {self._confidence} confidence, {claim}. It has {mean}."
        lead = self._lead("It beats", gaps)
        return f"The best of {len(gaps) + 1} is {_named(best)}, with {mean}.{lead}"

    def _lead(self, subject: str, gaps: Mapping[str, Estimate]) -> str:
        """A sentence on the lead over the baseline, over `optimal`, or over the next one behind."""
        behind = [label for label, gap in gaps.items() if gap.excludes_zero]
        if not behind:
            return ""
        label = next(x for x in (self._ranking.against, "optimal", *behind) if x in behind)
        return f" {subject} {_named(label)} by {estimated(_size(gaps[label]), self._confidence)}."

    def _firm_finding(self, firm: str, metric: str) -> str:
        """What would serve one firm best, which need not be what serves them all."""
        against, sign = self._ranking.against, direction(self._kind, metric)
        gaps = self._ranking.differences(metric, against)
        gains = {x: gap for x, gap in gaps.items() if gap.excludes_zero and sign * gap.mean > 0}
        if against is None or not gaps:
            return ""
        if not gains:
            return f"For {firm}, nothing is clearly better than {_named(against)}."
        best = max(gains, key=lambda label: abs(gains[label].mean))
        gain = estimated(_size(gains[best]))
        return f"For {firm}, the best is {_named(best)}, a gain of {gain} over {_named(against)}."

    def _sections(self) -> list[Section]:
        if self.best is None:
            return []
        others = [metric for metric in self._others if metric not in self._firms.values()]
        return ComparisonSections(self._ranking, self._firms, others).all()

    def _notes(self) -> list[str]:
        notes = super()._notes()
        notes += [f"{label} has no plan. {x.reason}" for label, x in self._missing.items()]
        for label, planned in self._planned.items():
            own = planned.solution.notes
            notes += [note if note.startswith(f"{label} ") else f"{label}: {note}" for note in own]
        for label, outcomes in self._ranking.outcomes.items():
            if self.metric not in outcomes:
                effect = "which counts as 0" if label in self.policies else "so it is not ranked"
                notes.append(f"{label} has no {self.metric}, {effect}.")
        if self._ranking.selection is not None and self.winner is None:
            remedy = "Allow more replications, or widen the indifference zone."
            notes.append(f"The selection ended undecided at {self._replications:,}. {remedy}")
        return notes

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


def _named(*labels: str) -> str:
    """Labels within a sentence, in which one of several words would be lost without quotes."""
    return in_words([f'"{label}"' if " " in label else label for label in labels])


def _size(gap: Estimate) -> Estimate:
    """A difference without its sign."""
    return gap if gap.mean > 0 else Estimate(-gap.mean, gap.se, -gap.ci_high, -gap.ci_low)
