"""The result of `fit` with latent classes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .....models.arrays import Floats
from .....models.estimation.demand import Demand, demand_of, mixed_elasticities
from .....models.estimation.latent_classes import ClassCount, LatentClasses
from .....scenarios.display import Cell, counted
from .....scenarios.fitted import NO_OUTSIDE_OPTION, Costs, missing_costs
from .....scenarios.fitted_classes import class_names, classes_scenario, classes_world
from .....scenarios.reading.history import History
from ....results.result import Section
from ..choice_fit import ChoiceFit
from ..sections import coefficient_table
from . import sections
from .doubts import doubts


class ClassesFit(ChoiceFit):
    """Latent classes of logit customers, as estimated from their purchases.

    Attributes:
        classes: From the largest down, each one's `name`, `favourite`, `share` of the customers and
            `coefficients`. The last two have a `value` and an `se`.
        coefficients: The same by flat names, such as `price.class 1` and `share.class 1`.
        log_likelihood: That of the customers' choices, at the estimate.
        elasticities: For each product, its mean `price`, its `share` at mean prices, and the
            elasticity of its `own` sales to that price, over all classes.
    """

    _comment = "Fitted by `retailsim fit --classes`. The plan holds the mean prices in the data."

    def __init__(
        self,
        history: History,
        estimate: LatentClasses,
        counts: Sequence[ClassCount],
        market_share: float | None,
        costs: Costs,
    ) -> None:
        super().__init__(history, market_share, costs)
        self._estimate, self._counts = estimate, counts
        self._names = class_names(len(estimate.coefficients))
        self._demands = self._demands_of(estimate.coefficients)
        self._arrivals = estimate.occasions / (market_share or 1)
        self.log_likelihood = estimate.log_likelihood
        self.classes = [self._described(k) for k in range(len(self._names))]
        self.coefficients = {
            f"{name}.{each['name']}": figures
            for each in self.classes
            for name, figures in {"share": each["share"], **each["coefficients"]}.items()
        }
        columns = self._demands[0].price, *mixed_elasticities(self._demands, self._arrivals)
        self.elasticities = {
            name: dict(zip(("price", "share", "own"), map(float, row), strict=True))
            for name, *row in zip(history.products, *columns, strict=True)
        }

    def _draw_worlds(self, count: int, seed: int) -> list[dict[str, float]]:
        worlds = []
        for drawn in self._estimate.draws(len(self._history.products), count, seed):
            arrivals = self._arrivals * np.exp(drawn[:, -1] - self._estimate.coefficients[:, -1])
            arrivals *= self._arrivals.sum() / arrivals.sum()
            worlds.append(classes_world(self._demands_of(drawn), arrivals))
        return worlds

    def _demands_of(self, coefficients: Floats) -> list[Demand]:
        typical = self._history.choices.typical_attributes()
        return [demand_of(row[:-1], typical, has_outside=self._has_outside) for row in coefficients]

    def _described(self, place: int) -> dict[str, Any]:
        history, estimate, demand = self._history, self._estimate, self._demands[place]
        names = [*(f"constant.{name}" for name in history.products), "price", *history.features]
        figures = np.column_stack([estimate.coefficients[place], estimate.errors[place]]).tolist()
        share = estimate.shares[place], estimate.share_errors[place]
        return {
            "name": self._names[place],
            "favourite": history.products[demand.shares(demand.price).argmax()],
            "share": {"value": float(share[0]), "se": float(share[1])},
            "coefficients": {
                names[k]: dict(zip(("value", "se"), figures[k], strict=True))
                for k in np.roll(np.arange(len(names)), -len(history.products))
                if estimate.identified[k]
            },
        }

    def _fitted_keys(self) -> dict[str, Any] | None:
        if self._why_no_scenario():
            return None
        return classes_scenario(self._history, self._demands, self._arrivals, self._costs)

    def _why_no_scenario(self) -> str | None:
        for name, demand in zip(self._names, self._demands, strict=True):
            if demand.price_slope >= 0:
                return (
                    f"There is no scenario, as {name} buys more at higher prices. Take fewer "
                    "classes, or add whatever raised both as a feature."
                )
        return None if self._has_outside else NO_OUTSIDE_OPTION

    def _data(self) -> Mapping[str, Any]:
        return {
            "log_likelihood": self.log_likelihood,
            "classes": self.classes,
            "coefficients": self.coefficients,
            "elasticities": self.elasticities,
            "held_out": [each._asdict() for each in self._counts] or None,
            "scenario": self._fitted_keys(),
        }

    def _title(self) -> str:
        return f"Classes of customers fitted to {self._history.source}"

    def _answer(self) -> str:
        history, estimate, count = self._history, self._estimate, len(self._names)
        sizes = ", ".join(f"{share:.0%}" for share in estimate.shares)
        classes = "one class" if count == 1 else f"{count} classes, of {sizes}"
        reason = " That number was chosen on held-out customers." if self._counts else ""
        return (
            f"The {counted(len(estimate.posterior), 'customer')} are fitted as {classes}.{reason}\n"
            f"The data have {counted(len(history.choices.starts), 'occasion')} and "
            f"{counted(len(history.products), 'product')}. The log-likelihood is "
            f"{self.log_likelihood:,.2f}, the best of {counted(estimate.starts, 'start')}."
        )

    def _sections(self) -> list[Section]:
        products = self._history.products
        base = "buying nothing" if self._has_outside else products[0]
        slopes_and_constants = {
            k: x for k, x in self.coefficients.items() if not k.startswith("share.")
        }
        return [
            sections.class_table(self.classes),
            sections.purchases_by_class(self._names, products, self._demands),
            coefficient_table(slopes_and_constants, base),
            *([sections.count_table(self._counts)] if self._counts else []),
        ]

    def _notes(self) -> list[str]:
        history, obstacle = self._history, self._why_no_scenario()
        notes = [*history.notes, *doubts(history, self._estimate, self.classes)]
        if self._market_share is not None:
            notes.append("The market share is taken to be the same in every class.")
        if obstacle is None:
            notes.append(
                "The scenario takes all occasions as one period. Scale segments.arrivals to the "
                "number of customers in yours."
            )
        return [*notes, *filter(None, [obstacle or missing_costs(history.products, self._costs)])]

    def _settings(self) -> Mapping[str, Cell]:
        return {"classes": "auto" if self._counts else len(self._names), **super()._settings()}
