"""What a simulation at the start of a backtest would have promised for `optimal`."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....models.inventory.demand import FittedCount
from ....models.sales.sums import ratio
from ....scenarios.buying.replay import replay
from ....scenarios.buying.stock import StockState
from ....sim.arrays import Floats
from ...statistics.estimates import summarize
from .design import BacktestDesign
from .runs import PolicyRun

_WORK, _FEWEST_REPLICATIONS, _MOST_REPLICATIONS = 6_000_000, 20, 400


class _Totals(NamedTuple):
    """Sums over the series, by scored period and replication."""

    cost: Floats
    demand: Floats
    sales: Floats
    stock: Floats

    def metrics(self) -> dict[str, Floats]:
        return {
            "cost": self.cost.sum(axis=0),
            "fill_rate": ratio(self.sales.sum(axis=0), self.demand.sum(axis=0), 1.0),
            "stock": self.stock.mean(axis=0),
            "demand": self.demand.sum(axis=0),
        }


@dataclass(frozen=True)
class SimulatedPromise:
    """Both are for the series that were carried at the start, as no others could be foreseen."""

    simulated: _Totals
    happened: _Totals
    series: int

    @classmethod
    def of(cls, run: PolicyRun) -> "SimulatedPromise":
        """Set a simulation beside the run of `optimal`."""
        design, flows = run.design, run.flows
        known = design.buyer.forecaster.is_carried(design.first)
        parts = run.cost, flows.demand, flows.sales, flows.stock
        happened = _Totals(*(run.scored(each)[:, known].sum(1, keepdims=True) for each in parts))
        opening = StockState(*((each.T * known).T for each in design.opening))
        return cls(_simulated(design, opening), happened, int(known.sum()))

    def figures(self) -> dict[str, dict[str, float]]:
        """For each metric: the `promised` mean, its `p05` and `p95`, and what `happened`."""
        found, actual = {}, self.happened.metrics()
        for name, values in self.simulated.metrics().items():
            summary = summarize(values)
            found[name] = {"promised": summary["mean"], **{k: summary[k] for k in ("p05", "p95")}}
            found[name]["happened"] = float(actual[name][0])
        return found


def _simulated(design: BacktestDesign, opening: StockState) -> _Totals:
    """The same market, with demand drawn from the first forecast and a shock that all share."""
    buyer, periods = design.buyer, design.periods
    cells = periods * len(opening.on_hand)
    rows = int(np.clip(_WORK / cells, _FEWEST_REPLICATIONS, _MOST_REPLICATIONS))
    outlook, rng = buyer.outlook(design.first, periods), np.random.default_rng(design.seed % 2**64)
    shared = max(buyer.forecaster.shared_variance(design.first), 1e-12)

    def demand(period: int) -> Floats:
        mean, variance = (each[period - 1] for each in outlook.forecast)
        own = np.maximum(variance - shared * mean**2, mean)
        shock = rng.gamma(1 / shared, shared, (rows, 1))
        count = FittedCount((shock * mean).ravel(), (shock * own).ravel())
        return count.sample(rng, 1).reshape(rows, -1)

    played = replay(
        buyer.terms, opening, lambda view, x: outlook.orders(x, view.period), demand, periods, rows
    )
    sums = [[cost, x.demand.sum(1), x.sales.sum(1), x.stock.sum(1)] for x, cost in played]
    return _Totals(*np.stack(sums[design.warm_up :], axis=1))
