"""The result of `compare`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...scenarios.display import Cell, Table
from ...scenarios.scenario import Scenario
from ..estimates import Estimate
from ..report import charts
from ..report.wording import interval, number
from ..running.outcomes import Outcomes
from .result import Result, Section, frame

if TYPE_CHECKING:
    import pandas as pd

    from ..comparing.ranking import Ranking
    from ..comparing.sides import Sides


class CompareResult(Result):
    """Policies side by side, on the same customers.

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
        sides: "Sides",
        ranking: "Ranking",
        metrics: Sequence[str],
        seed: int,
    ) -> None:
        self.scenario = scenario
        self.metric = ranking.question.metric
        self.best = next(iter(ranking.labels), None)
        self.contenders = ranking.contenders()
        self.winner = self.best if len(self.contenders) == 1 else None
        self.policies = ranking.summaries(self.metric)
        self.plans = {label: each.solution.plan for label, each in sides.plans.items()}
        self._sides = sides
        self._ranking = ranking
        self._others = [metric for metric in metrics if metric != self.metric]
        self._seed = seed
        self._replications = max((s["replications"] for s in self.policies.values()), default=0)
        self._confidence = f"{100 * ranking.question.confidence:g}% confidence"

    def to_frame(self) -> "pd.DataFrame":
        """The summary of the metric for each policy."""
        return frame(self.policies, "policy")

    def _has_rivals(self) -> bool:
        return len(self.plans) + len(self._sides.setbacks) > 1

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
            "without_plan": {label: each._asdict() for label, each in self._sides.setbacks.items()},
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
        mean = f"a mean {self.metric} of {number(self.policies[self.best]['mean'])}"
        gaps = self._ranking.differences(self.metric, self.best)
        if not gaps:
            return f"Only {self.best} could be ranked, with {mean}."
        close = self.contenders[1:]
        if any(gaps[label].se or gaps[label].mean for label in close):
            doubt = f"the data cannot tell it from {_listed(close)}"
            return f"{self.best} leads with {mean}, but {doubt}."
        if close:
            tie = f"{_listed(self.contenders)} tie in every replication, with {mean}."
            return tie + self._lead("They beat", gaps)
        if self._ranking.selection is not None:
            zone = number(self._ranking.selection.indifference)
            return (
                f"{self.best} is the best or within {zone} of it, with {self._confidence}. "
                f"It has {mean}."
            )
        return f"{self.best} is the best, with {mean}.{self._lead('It beats', gaps)}"

    def _lead(self, subject: str, gaps: Mapping[str, Estimate]) -> str:
        """A sentence on how far behind the next one is, if any is clearly so."""
        for label, gap in gaps.items():
            if gap.excludes_zero:
                lead = interval(*sorted([abs(gap.ci_low), abs(gap.ci_high)]))
                doubt = f" ({lead}, with {self._confidence})" if gap.se else ""
                return f" {subject} {label} by {number(abs(gap.mean))}{doubt}."
        return ""

    def _sections(self) -> list[Section]:
        if self.best is None:
            return []
        tables = [self._means(), self._risks(), self._other_metrics()]
        sections: list[Section] = [table for table in tables if table.rows]
        against = self._ranking.against
        if differences := self._ranking.differences(self.metric, against):
            axis = f"mean {self.metric} less that of {against}"
            caption = f"The intervals all hold at once with {self._confidence}."
            sections.append(charts.intervals("Differences", axis, differences, caption))
        return [*sections, charts.cumulative(self.metric, self._ranking.values(self.metric))]

    def _means(self) -> Table:
        rows = [
            [*row, self.policies[str(row[0])]["replications"]] for row in self._rows(self.metric)
        ]
        caption = (
            f"All meet the same customers. A difference is from {self._ranking.against}, "
            f"and the intervals all hold at once with {self._confidence}."
        )
        columns = ["policy", f"mean {self.metric}", "difference", "interval", "replications"]
        return Table("Policies compared", columns, rows, caption)

    def _risks(self) -> Table:
        columns = {"sd": "sd", "p05": "5%", "p50": "median", "p95": "95%"}
        columns |= {"tail_mean": "mean of worst 5%", "loss_probability": "chance of a loss"}
        summaries = self.policies.values()
        keys = [key for key in columns if any(each[key] is not None for each in summaries)]
        rows = [[label, *(each[key] for key in keys)] for label, each in self.policies.items()]
        caption = f"How {self.metric} varies from one replication to the next."
        varies = any(each["sd"] for each in summaries)
        return Table("Risk", ["policy", *map(columns.__getitem__, keys)], rows * varies, caption)

    def _other_metrics(self) -> Table:
        rows = [[metric, *row] for metric in self._others for row in self._rows(metric)]
        columns = ["metric", "policy", "mean", "difference", "interval"]
        caption = f"A difference is from {self._ranking.against}."
        return Table("Other metrics compared", columns, rows, caption)

    def _rows(self, metric: str) -> list[list[Cell]]:
        differences = self._ranking.differences(metric, self._ranking.against)
        rows: list[list[Cell]] = []
        for label, values in self._ranking.values(metric).items():
            gap = differences.get(label)
            cells: list[Cell] = [None, None]
            if gap is not None:
                cells = [gap.mean, interval(gap.ci_low, gap.ci_high)]
            rows.append([label, float(values.mean()), *cells])
        return rows

    def _notes(self) -> list[str]:
        notes = super()._notes()
        notes += [f"{label} has no plan. {x.reason}" for label, x in self._sides.setbacks.items()]
        for label, planned in self._sides.plans.items():
            notes += [f"{label}: {note}" for note in planned.solution.notes]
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
            "confidence": self._ranking.question.confidence,
            **({"indifference": selection.indifference} if selection else {}),
        }

    def _exit_status(self) -> int:
        return 3 if self.best is None else 0


def _listed(labels: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(labels[:-1]), labels[-1]]))
