"""The result of `tune`."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ....scenarios.display import Cell, Table, counted
from ...planning import Planned
from ...report import charts
from ...report.metric_text import metric_words, together
from ...report.wording import estimated, in_words, known_decimals, number
from ...results.plan import plan_sentence
from ...results.recipe import Flags
from ...results.result import Section, frame
from ...running.settings import Settings
from ...statistics.estimates import Estimate, estimate, paired, summarize
from ...statistics.metrics import Outcomes, values_of
from ...statistics.risk import MEASURES
from ..simulate.result import SimulateResult
from ..solve.result import SolveResult
from .tuner import Tuning

if TYPE_CHECKING:
    import pandas as pd

_LOCAL = "The search is a heuristic: it tries nearby plans, and proves none the best."
_MOST_LOSERS = 3


class TuneResult(SimulateResult):
    """The tuned plan, simulated on replications that the search never saw.

    Attributes:
        gain: By how much it beats the plan that it started from: `mean`, `se` and the 95% interval
            (`ci_low`, `ci_high`). Above 0 is better, for a cost too. None if there is no plan.
        changes: The policy's parameters that moved, by dotted key, as `load` takes them.
        added: The products that joined the range.
        dropped: Those that left it.
    """

    _verb = "tune"

    def __init__(
        self,
        start: Planned,
        tuned: Planned,
        settings: Settings,
        before: Outcomes,
        after: Outcomes,
        tuning: Tuning,
    ) -> None:
        super().__init__(tuned, settings, after, tuning.goal.metric)
        self._start, self._before, self._tuning = start, before, tuning
        self._gain = tuning.goal.gain(after, before) if after else None
        self._moves, self._trials = tuning.moves, tuning.trials
        self.scenario = start.job.scenario
        self.gain = self._gain and self._gain._asdict()
        self.changes = tuning.changes
        self.added, self.dropped = tuning.added, tuning.dropped

    def to_frame(self) -> "pd.DataFrame":
        """Each lever, before and after."""
        rows = {key: {"before": before, "after": after} for key, before, after in self._moves}
        return frame(rows, "lever")

    def _data(self) -> Mapping[str, Any]:
        metrics = {name: summarize(values) for name, values in self._before.items()}
        return {
            **super()._data(),
            "gain": self.gain,
            "changes": self.changes,
            "added": self.added,
            "dropped": self.dropped,
            "trials": self._trials,
            "levers": [move._asdict() for move in self._moves],
            "start": {"plan": self._start.solution.plan, "metrics": metrics} if metrics else None,
        }

    def _answer(self) -> str:
        if self._gain is None:
            return super()._answer()
        findings = [self._improvement(self._gain), self._range_finding(), *self._by_firm()]
        return "\n".join(filter(None, findings))

    def _range_finding(self) -> str:
        changes = {"adds": self.added, "drops": self.dropped}
        parts = [f"{verb} {in_words(labels)}" for verb, labels in changes.items() if labels]
        return f"It {', and '.join(parts)}." if parts else ""

    def _improvement(self, gain: Estimate) -> str:
        goal = self._tuning.goal
        aim = goal.measure.wording.format(self._words(goal.metric))
        before, after = (
            number(float(goal.scores(each).mean()), known_decimals(gain) if gain.se else None)
            for each in (self._before, self._outcomes)
        )
        if not self._trials:
            nothing = f"It has nothing that can be tuned, and its {aim} is {after}."
            return f"{plan_sentence(self._start)} {nothing}"
        if self._planned is self._start:
            tried = counted(self._trials, "other plan")
            return f"None of {tried} beat that of {self.policy}, whose {aim} is {after}.\n{_LOCAL}"
        doubt = ""
        if gain.ci_low <= 0:
            doubt = " The data cannot tell that from no gain."
        if gain.ci_high < 0:
            doubt = " Keep the first plan, or tune with more replications."
        return (
            f"The tuned plan is to {self._kind.describe(self.scenario, self._solution)}. "
            f"On fresh replications its {aim} is {after}, against {before} for {self.policy}: "
            f"a gain of {estimated(gain, '95%')}.{doubt}\n{_LOCAL}"
        )

    def _by_firm(self) -> list[str]:
        """Among rivals: whose interest the search served, and who pays for that."""
        metric, objective = self._tuning.goal.metric, self._kind.objective
        if len(self._firms) < 2 or not self._trials:
            return []
        if "." in metric:
            return ["Other firms keep their plans, and might answer this one."]
        samples = self._outcomes, self._before
        changes = {
            firm: estimate(paired(*(values_of(f"{objective}.{firm}", x) for x in samples)))
            for firm in self._firms
        }
        losers = sorted((x for x in changes if changes[x].ci_high < 0), key=changes.__getitem__)
        losses = [f"{firm} loses {number(-changes[firm].mean)}" for firm in losers[:_MOST_LOSERS]]
        if rest := losers[_MOST_LOSERS:]:
            losses.append(f"{counted(len(rest), 'more firm')} some")
        return [
            f"It treats {together(self._firms)} as one firm. "
            f"To serve one alone, use --metric {objective}.NAME.",
            f"In {objective}, {in_words(losses)}." if losses else "",
        ]

    def _evidence(self) -> list[Section]:
        goal = self._tuning.goal
        samples = {"before": self._before, "tuned": self._outcomes}
        measures = [x for x in MEASURES.values() if goal.sign > 0 or not x.is_chance]
        values = {label: each[goal.metric] for label, each in samples.items()}
        rows: list[list[Cell]] = [
            [
                measure.wording.format(metric_words(goal.metric)),
                *(float(measure.scores(each, goal.sign).mean()) for each in values.values()),
            ]
            for measure in measures
        ]
        rows += [
            [f"mean {metric_words(metric)}", *(float(x[metric].mean()) for x in samples.values())]
            for metric in self._kind.headline_metrics(self.scenario)
            if metric != goal.metric and all(metric in each for each in samples.values())
        ]
        moved = [move for move in self._moves if move.before != move.after]
        search = f"{counted(self._trials, 'plan')} tried, on {counted(len(self._moves), 'lever')}."
        fresh = f"{self.replications:,} replications that the search never saw."
        return [
            Table("What moved", ["lever", *samples], moved, search, "row"),
            Table("Before and after", ["measure", *samples], rows, fresh, "row"),
            charts.cumulative(goal.metric, values),
        ]

    def _notes(self) -> list[str]:
        notes = super()._notes()
        if self._tuning.is_cut_short:
            stopped = f"The search stopped at {counted(self._trials, 'trial')}"
            notes.append(f"{stopped}, with moves left to try. Allow more trials.")
        if self.changes:
            flags = " ".join(f"--set {key}={value}" for key, value in self.changes.items())
            notes.append(f"To run the tuned policy, use --policy {self.policy} {flags}")
        return notes

    def _settings(self) -> Mapping[str, Cell]:
        return {**super()._settings(), "metric": self._metric, "measure": self._tuning.measure}

    def _flags(self) -> Flags:
        own = dict(SolveResult(self._start)._flags())
        own |= {"replications": self._asked_replications, "trials": self._tuning.most_trials}
        return list((dict(super()._flags()) | own).items())
