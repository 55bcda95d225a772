"""The result of `backtest`."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ....scenarios.display import Cell, Picture, counted
from ....scenarios.errors import ScenarioError, shown, suggest
from ...progress import tracking
from ...report.wording import interval, number
from ...results.buying import BuyingResult
from ...results.recipe import Flags
from ...results.result import Section, frame
from ...statistics.estimates import paired
from ...statistics.serial import serial_total
from . import notes
from .design import BacktestDesign
from .policies import OPTIMAL
from .promise import SimulatedPromise
from .runs import PolicyRun
from .sections import DETAILS, LEAD, sections_of


class BacktestResult(BuyingResult):
    """What each policy would have done.

    Attributes:
        policies: For each label: its `cost` and the parts of that, `fill_rate`, mean `stock`,
            `lost_sales` and `waste` over the scored periods, and its `warm_up_cost`.
        best: The label of the one that cost least.
        differences: Each `policy`'s cost less that of `optimal`, or else of the first, as `mean`,
            with `se`, `ci_low` and `ci_high`.
        promise: For the cost, fill rate, stock and demand of `optimal`: what a simulation
            `promised`, its `p05` and `p95`, and what `happened`. None if `optimal` did not run.
    """

    _verb = "backtest"

    def __init__(self, design: BacktestDesign) -> None:
        self._design, self._inputs, given = design, design.inputs, design.policies
        optimal = next((label for label, each in given.items() if each == OPTIMAL), None)
        with tracking("Playing the history", design.periods * len(given)) as advance:
            # Users' own go first, so that a fault in one shows at once.
            runs = {label: PolicyRun.of(design, given[label], advance) for label in [*given][::-1]}
            self._promise = None if optimal is None else SimulatedPromise.of(runs[optimal])
        self._runs, self._against = (
            {label: runs[label] for label in given},
            optimal or next(iter(given)),
        )
        self.policies = {label: run.totals() for label, run in self._runs.items()}
        self.best = min(self.policies, key=lambda label: self.policies[label]["cost"])
        self.differences = [self._difference(label) for label in given if label != self._against]
        self.promise = None if self._promise is None else self._promise.figures()

    def to_frame(self) -> pd.DataFrame:
        """A row for each policy, with its cost, fill rate and stock."""
        return frame(self.policies, "policy")

    def details(self, policy: str | None = None) -> pd.DataFrame:
        """A row for each policy, store, product and period, those of the warm-up included.

        It has the `opening_stock` and `on_order` that the policy saw, its `order`, and then
        `demand`, `sales`, `waste`, the `stock` left, `cost` and whether the period is `scored`.

        Args:
            policy: A label, for that policy alone.
        """
        if policy is not None and policy not in self._runs:
            raise ScenarioError(f"policy = {shown(policy)}: {suggest(policy, self._runs)}")
        design, history = self._design, self._inputs.history
        dates = history.dates(design.first, design.periods)
        rows = history.index.repeat(design.periods).to_frame(index=False)
        rows["period"] = np.tile(dates, len(history.keys))
        scored = np.tile(np.arange(design.periods) >= design.warm_up, len(history.keys))
        parts = []
        for label in self._runs if policy is None else [policy]:
            arrays = {**self._runs[label].flows._asdict(), "cost": self._runs[label].cost}
            parts.append(rows.assign(**{k: v.T.ravel() for k, v in arrays.items()}, scored=scored))
            parts[-1].insert(0, "policy", label)
        return pd.concat(parts, ignore_index=True)

    def _difference(self, label: str) -> dict[str, Any]:
        own, other = self._runs[label], self._runs[self._against]
        estimate = serial_total(own.scored(paired(own.booked, other.booked)))
        return {"policy": label, "against": self._against, **estimate._asdict()}

    def _data(self) -> Mapping[str, Any]:
        design, history = self._design, self._inputs.history
        return {
            "start": history.label(design.first),
            "end": history.label(design.first + design.periods - 1),
            "periods": design.periods,
            "warm_up": design.warm_up,
            "series": len(history.keys),
            "best": self.best,
            "policies": self.policies,
            "differences": self.differences,
            "promise": self.promise,
        }

    def _title(self) -> str:
        return f"A backtest on {self._inputs.source}"

    def _answer(self) -> str:
        design, history, best = self._design, self._inputs.history, self.policies[self.best]
        first, scored = design.first + design.warm_up, design.periods - design.warm_up
        least = " least:" * (len(self.policies) > 1)
        served = f", and served {best['fill_rate']:.1%} of demand" * (best["fill_rate"] >= 0)
        lines = [
            f"Over {counted(scored, history.unit)}, {history.label(first)} to "
            f"{history.label(first + scored - 1)}, {self.best} would have cost{least} "
            f"{number(best['cost'])}{served}.",
            *map(self._difference_in_words, self.differences),
        ]
        if self.promise and self._promise:
            cost, is_whole = self.promise["cost"], self._promise.series == len(history.keys)
            lines.append(notes.promise_in_words(cost, self._against, is_whole=is_whole))
        return "\n".join(lines)

    def _difference_in_words(self, gap: Mapping[str, Any]) -> str:
        label, against, mean = gap["policy"], gap["against"], gap["mean"]
        if not mean:
            return f"{label} cost the same as {against}."
        base, low, high = self.policies[against]["cost"], gap["ci_low"], gap["ci_high"]
        size = number(abs(mean)) + (f" ({abs(mean) / base:.1%})" if base else "")
        ends = (low, high) if mean > 0 else (-high, -low)
        span = interval(*ends, 0 if high - low > 50 else 2)
        doubt = ", which could be chance" * (low <= 0 <= high)
        known = f"95% interval {span}" if high < np.inf else "too few periods for an interval"
        return (
            f"{label} cost {size} {'more' if mean > 0 else 'less'} than {against}{doubt}: {known}."
        )

    def _sections(self) -> list[Section]:
        return sections_of(self._runs, self._against, self.differences, self._promise)

    def _lead(self, sections: Sequence[Section], pictures: Sequence[Picture]) -> Sequence[Section]:
        return [each for each in sections if each.title in LEAD]

    def _details(self) -> Sequence[str]:
        return DETAILS

    def _notes(self) -> list[str]:
        return notes.notes_of(self._design, self._runs)

    def _settings(self) -> Mapping[str, Cell]:
        return {k: str(v) for k, v in self._design.flags if k != "policy" and v is not None}

    def _flags(self) -> Flags:
        return self._design.flags
