"""The numbers that a fitted market reports."""

from typing import Any

import numpy as np
from scipy.special import stdtrit

from .....models.arrays import Floats
from .....models.groups import Groups
from .....models.sales.holdout import Holdout
from .....models.sales.model import SalesModel
from .....models.sales.sums import ratio
from .....scenarios.fitted_market.series import SalesSeries

Figures = dict[str, dict[str, float]]


def backtest_of(holdout: Holdout) -> dict[str, Any]:
    """How the model and the naive forecast did."""
    return {
        "periods": holdout.units.shape[1],
        "model": holdout.accuracy(holdout.band)._asdict(),
        "naive": holdout.accuracy(holdout.naive)._asdict(),
    }


def coefficients_of(series: SalesSeries, model: SalesModel) -> Figures:
    """Each slope that the data show, with its 95% interval."""
    estimate, sales = model.estimate, series.sales
    (slopes, nest, buying, _), errors = estimate.response, estimate.slope_se
    found = {
        f"{attribute}.{name}": _interval(model, slopes[product, k], errors[product, k])
        for k, attribute in enumerate(["log_price", *sales.features])
        if estimate.varies[k]
        for product, name in enumerate(sales.products)
    }
    if estimate.has_nest:
        # The data show this product, whereas the nest coefficient depends on the buying share.
        se = np.sqrt(estimate.covariance[-1, -1])
        found["inclusive_value"] = _interval(model, nest * (1 - buying), se * (1 - buying))
    return found


def elasticities_of(series: SalesSeries, model: SalesModel) -> Figures:
    """At usual prices and without shocks, over all stores. There are none unless prices moved.

    For a slope β, a share q of the store's sales and κ = 1 - λ (1 - s), the elasticity of a
    product's own sales is β (1 - κ q), and that of each other product's is -β κ q.
    """
    estimate, products = model.estimate, Groups(series.product)
    if not estimate.varies[0]:
        return {}
    slopes, nest, buying, _ = estimate.response
    weight = np.exp(model.appeal) * np.maximum(series.grid.presence * series.is_carried, 1e-6)
    share = weight / series.grid.stores.total(weight)
    sold = share * model.arrivals[series.store]

    def mean(values: Floats) -> Floats:
        return ratio(products.sum(sold * values), products.sum(sold))

    felt = estimate.responsiveness[series.store]
    taken = (1 - nest * (1 - buying)) * mean(felt * share)
    kept, by_nest = mean(felt) - taken, slopes[:, 0] * (1 - buying) * mean(felt * share)
    variance = (
        (estimate.slope_se[:, 0] * kept) ** 2
        + 2 * kept * by_nest * estimate.with_nest[:, 0]
        + by_nest**2 * estimate.covariance[-1, -1]
    )
    price, of_all = mean(series.usual_price), products.sum(sold) / sold.sum()
    found = {}
    for k, name in enumerate(series.sales.products):
        own = _interval(model, slopes[k, 0] * kept[k], np.sqrt(max(variance[k], 0)))
        figures = {
            "price": price[k],
            "share": of_all[k],
            "own": own.pop("value"),
            "cross": -slopes[k, 0] * taken[k] * estimate.has_nest,
        }
        found[name] = {key: float(value) for key, value in figures.items()} | own
    return found


def _interval(model: SalesModel, value: float, se: float) -> dict[str, float]:
    margin = float(stdtrit(model.estimate.degrees_of_freedom, 0.975) * se)
    return {
        "value": float(value),
        "se": float(se),
        "low": float(value) - margin,
        "high": float(value) + margin,
    }
