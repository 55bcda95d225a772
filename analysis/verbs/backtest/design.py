"""What a backtest plays: its periods, its policies and its opening stock."""

from functools import cached_property

import numpy as np

from ....scenarios.buying.buyer import Buyer
from ....scenarios.buying.inputs import BuyingInputs
from ....scenarios.buying.stock import StockState
from ....scenarios.errors import ScenarioError, shown
from ...options import number_option, whole_option
from ...results.recipe import UNRECORDED, Flags
from .policies import Policies, labelled

_USUAL_PERIODS = 52


class BacktestDesign:
    """The checked options. `first` counts the history's periods from 0."""

    def __init__(
        self,
        inputs: BuyingInputs,
        start: object,
        end: object,
        warm_up: int | None,
        policies: Policies,
        cover: float | None,
        seed: int,
    ) -> None:
        self.inputs, self.buyer, terms = inputs, Buyer(inputs), inputs.terms
        self.first, self.periods = self._window(start, end)
        if warm_up is None:
            shortest = int(terms.lead_time[inputs.history.is_recorded.any(axis=1)].min())
            warm_up = shortest * (shortest < self.periods)
        self.warm_up = whole_option("warm_up", warm_up, 0, self.periods - 1)
        self.policies, self.seed = labelled(policies), whole_option("seed", seed, -(2**63), 2**64)
        self.cover = (terms.lead_time + terms.order_every + 1).astype(np.float64)
        if cover is not None:
            self.cover = np.full(len(self.cover), number_option("cover", cover, 0, 10_000))
        typed = [each if isinstance(each, str) else UNRECORDED for each in self.policies.values()]
        self.flags: Flags = [
            ("start", inputs.history.label(self.first)),
            ("end", inputs.history.label(self.first + self.periods - 1)),
            ("warm-up", self.warm_up),
            *(("policy", each) for each in typed if policies is not None),
            ("cover", cover),
            ("seed", self.seed or None),
        ]

    @cached_property
    def opening(self) -> StockState:
        """The stock with which every policy starts."""
        stock, terms = self.inputs.stock, self.inputs.terms
        if stock is None:
            return self.buyer.usual_stock(self.first, terms.horizon)
        reach = int(np.clip(stock.due.max(initial=0), terms.horizon, terms.horizon + self.periods))
        return stock.state(self.inputs.history, reach, terms.shelf_life)

    def _window(self, start: object, end: object) -> tuple[int, int]:
        history = self.inputs.history
        stop = history.periods if end is None else history.period_of("end", end) + 1
        year = round(history.sales.timeline.periods_a_year or _USUAL_PERIODS)
        first = stop - min(max(stop // 3, 1), year)
        if start is not None:
            first = history.period_of("start", start)
        if first >= stop:
            raise ScenarioError(f"end = {shown(end)}: this is before the start. Use a later one.")
        if not (history.units[:, :first] * history.available[:, :first]).any():
            raise ScenarioError(
                f"start = {history.label(first)}: nothing was sold before it, so a policy would "
                "have nothing to go on. Start later, or give a longer history."
            )
        return first, stop - first
