"""The result of `fit`."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ....models.estimation.demand import demand_of, draw_coefficients
from ....models.estimation.fitting import LogitFit
from ....scenarios.display import counted
from ....scenarios.fitted import (
    NO_OUTSIDE_OPTION,
    Costs,
    fitted_scenario,
    fitted_world,
    missing_costs,
)
from ....scenarios.reading.history import History
from ....scenarios.reading.tables.header import listed
from ...report.wording import interval, number
from ...results.result import Section
from .choice_fit import ChoiceFit
from .sections import coefficient_table, demand_curves, elasticity_table, held_out_sections

_MOST_DISPERSION = 1.5


class FitResult(ChoiceFit):
    """Logit customers, as estimated from purchases or sales.

    Attributes:
        coefficients: The `value` and `se` of `price`, of each feature and of each `constant.NAME`.
        log_likelihood: That of the choices, at the estimate.
        elasticities: For each product, its mean `price`, its `share` at mean prices, and the
            elasticity to its price of its `own` sales and of any other product's (`cross`).
    """

    _comment = "Fitted by `retailsim fit`. The plan holds the mean prices in the data."

    def __init__(
        self, history: History, estimate: LogitFit, market_share: float | None, costs: Costs
    ) -> None:
        super().__init__(history, market_share, costs)
        self._estimate = estimate
        self._typical = history.choices.typical_attributes()
        self._demand = demand = demand_of(
            estimate.coefficients, self._typical, has_outside=self._has_outside
        )
        self.log_likelihood = estimate.log_likelihood
        self.coefficients = _named_coefficients(history, estimate)
        columns = demand.price, demand.shares(demand.price), *demand.elasticities()
        self.elasticities = {
            name: dict(zip(("price", "share", "own", "cross"), map(float, row), strict=True))
            for name, *row in zip(history.products, *columns, strict=True)
        }

    def _draw_worlds(self, count: int, seed: int) -> list[dict[str, float]]:
        names = self._history.products
        return [
            fitted_world(names, demand_of(each, self._typical, has_outside=True))
            for each in draw_coefficients(self._estimate, len(names), count, seed)
        ]

    def _fitted_keys(self) -> dict[str, Any] | None:
        if self._why_no_scenario():
            return None
        arrivals = float(f"{self._history.customers / (self._market_share or 1):.6g}")
        record = {"warnings": self._warnings(), "price_range": _price_range(self._history)}
        return fitted_scenario(self._history.products, self._demand, arrivals, self._costs, record)

    def _warnings(self) -> list[str]:
        """What every result on the scenario repeats."""
        price, warnings = (
            self.coefficients["price"],
            _call_for_market(self._history, self._estimate),
        )
        if abs(price["value"]) < 3 * price["se"]:
            warnings.append(
                "The effect of price is barely known, and so are the best prices. Add data in "
                "which prices vary more."
            )
        return warnings

    def _why_no_scenario(self) -> str | None:
        if self._demand.price_slope >= 0:
            return (
                "There is no scenario, as higher prices go with higher sales in these data. "
                "Add whatever raised both, such as a season, as a feature."
            )
        return None if self._demand.has_outside else NO_OUTSIDE_OPTION

    def _data(self) -> Mapping[str, Any]:
        held_out = self._estimate.held_out
        return {
            "log_likelihood": self.log_likelihood,
            "coefficients": self.coefficients,
            "elasticities": self.elasticities,
            "held_out": held_out
            and {
                "model": held_out.model._asdict(),
                "constants_only": held_out.constants_only._asdict(),
            },
            "scenario": self._fitted_keys(),
        }

    def _title(self) -> str:
        return f"Customers fitted to {self._history.source}"

    def _answer(self) -> str:
        history, price = self._history, self.coefficients["price"]
        situations = counted(len(history.choices.starts), history.layout.situation)
        own = [each["own"] for each in self.elasticities.values()]
        low, high = sorted([abs(min(own)), abs(max(own))])
        return (
            f"At their mean prices, a product's sales {'fall' if price['value'] < 0 else 'rise'} "
            f"by {interval(low, high)}% when its price rises by 1%. The coefficient of price is "
            f"{number(price['value'])}, with a standard error of {number(price['se'])}.\n"
            f"The data have {situations} and {counted(len(history.products), 'product')}. "
            f"The log-likelihood is {self.log_likelihood:,.2f}."
        )

    def _sections(self) -> list[Section]:
        history, held_out = self._history, self._estimate.held_out
        base = "buying nothing" if self._demand.has_outside else history.products[0]
        return [
            coefficient_table(self.coefficients, base),
            elasticity_table(self.elasticities, self._demand),
            demand_curves(history, self._demand),
            *(held_out_sections(held_out, history.layout.situation) if held_out else ()),
        ]

    def _notes(self) -> list[str]:
        obstacle = self._why_no_scenario()
        notes = [*self._history.notes, *_doubts(self._history, self._estimate, self.coefficients)]
        notes += self._warnings()
        if obstacle is None and self._history.layout.name == "purchases":
            notes.append(
                "The scenario takes all occasions as one period. Set customers.arrivals to the "
                "number of customers in yours."
            )
        return [
            *notes,
            *filter(None, [obstacle or missing_costs(self._history.products, self._costs)]),
        ]


def _named_coefficients(history: History, estimate: LogitFit) -> dict[str, dict[str, float]]:
    names = [*(f"constant.{name}" for name in history.products), "price", *history.features]
    constants = len(history.products)
    return {
        names[each]: {
            "value": float(estimate.coefficients[each]),
            "se": math.sqrt(max(estimate.covariance[each, each], 0)),
        }
        for each in (*range(constants, len(names)), *range(constants))
        if estimate.identified[each]
    }


def _price_range(history: History) -> dict[str, list[float]]:
    choices = history.choices
    low, high = np.full((2, choices.products), np.nan)
    np.fmin.at(low, choices.product, choices.attributes[:, 0])
    np.fmax.at(high, choices.product, choices.attributes[:, 0])
    return dict(zip(history.products, np.column_stack([low, high]).tolist(), strict=True))


def _call_for_market(history: History, estimate: LogitFit) -> list[str]:
    """That the sales have more in them than one logit can carry."""
    reasons = []
    if history.stores > 1:
        reasons.append(f"takes its {history.stores:,} stores to be alike")
    if estimate.dispersion > _MOST_DISPERSION:
        reasons.append(
            f"simulates sales that vary only 1/{math.sqrt(estimate.dispersion):.1f} as much as "
            "these did"
        )
    if not reasons:
        return []
    return [
        f"The fitted model {' and '.join(reasons)}, so its plans may be far off. These data call "
        'for `fit --kind market`, or kind="market" in Python.'
    ]


def _doubts(
    history: History, estimate: LogitFit, coefficients: Mapping[str, Mapping[str, float]]
) -> list[str]:
    """What the reader of an estimate should be warned of."""
    doubts = []
    if idle := [name for name in history.features if name not in coefficients]:
        doubts.append(
            f"The effect of {listed(idle)} cannot be told from that of the products, prices and "
            "other features, and is left out."
        )
    if estimate.dispersion > 1:
        doubts.append(
            "Sales vary more than chance explains, so the standard errors are widened by a factor "
            f"of {math.sqrt(estimate.dispersion):.2f}. A feature may be missing."
        )
    if estimate.held_out is None:
        doubts.append(f"There are too few {history.layout.situation}s to hold any out as a test.")
    return doubts
