"""What the reader of a fitted market, and of every result on its scenario, should be warned of."""

import math

import numpy as np

from .....models.sales.holdout import Holdout
from .....models.sales.model import SalesModel
from .....scenarios.display import counted
from .....scenarios.fitted_market.schedule import SalesSchedule
from .....scenarios.fitted_market.series import SalesSeries
from .....scenarios.reading.tables.header import listed
from ....report.wording import in_words
from .figures import Figures

_LEAST_COVERAGE = 0.8
_MOST_BIAS = 0.2
_WORSE_THAN_NAIVE = 1.1
_CHANCE = 2.0  # in standard deviations


def poor_fit(holdout: Holdout | None) -> str | None:
    """Why the backtest gives no reason to trust the model, if it does not."""
    if holdout is None:
        return (
            "The fit is untested, as the history is too short for a backtest. Treat its results "
            "as rough."
        )
    model, naive = holdout.accuracy(holdout.band), holdout.accuracy(holdout.naive)
    rows, units = int(holdout.is_scored.sum()), float(holdout.units[holdout.is_scored].sum())
    faults = []
    if (
        model.wape > naive.wape * max(_WORSE_THAN_NAIVE, 1 + 1 / math.sqrt(rows))
        and model.wape > 0.05
    ):
        faults.append(
            f"it missed by {model.wape:.0%} of sales where a naive forecast missed by "
            f"{naive.wape:.0%}"
        )
    sold, mean = ((x * holdout.is_scored).sum(axis=0) for x in (holdout.units, holdout.band.mean))
    lasting = abs(float(np.median(mean[sold > 0] / sold[sold > 0])) - 1)  # and not one odd week
    if min(abs(model.bias), lasting) > max(_MOST_BIAS, _CHANCE / math.sqrt(units)):
        faults.append(
            f"its total was {abs(model.bias):.0%} too {'high' if model.bias > 0 else 'low'}"
        )
    if model.coverage < min(_LEAST_COVERAGE, 0.9 - _CHANCE * math.sqrt(0.09 / rows)):
        faults.append(f"its 90% band held only {model.coverage:.0%} of what happened")
    if not faults:
        return None
    periods = counted(holdout.units.shape[1], "period")
    return (
        f"The fit is poor: in a backtest on the last {periods}, {in_words(faults)}. Treat its "
        "results as rough."
    )


def price_warnings(series: SalesSeries, elasticities: Figures) -> list[str]:
    """Where the model cannot advise on price."""
    if not elasticities:
        reason = "Prices never moved" if series.has_prices else "The sales have no prices"
        return [f"{reason}, so the model forecasts but cannot advise on price."]
    warnings = []
    if rising := [name for name, each in elasticities.items() if each["own"] >= 0]:
        warnings.append(
            f"Sales of {listed(rising)} rise with price in these data, so the model cannot advise "
            "on that price. Add whatever raised both as a feature."
        )
    if vague := [name for name, each in elasticities.items() if each["own"] < 0 <= each["high"]]:
        warnings.append(
            f"The effect of price on {listed(vague)} is barely known, and so are the best prices."
        )
    return warnings


def beyond_range(schedule: SalesSchedule) -> list[str]:
    """That a calendar has prices at which the forecast is a guess."""
    series, product = schedule.series, schedule.model.product
    low, high = (each[product, None] for each in series.product_price_range)
    outside = ((schedule.price < low) | (schedule.price > high)) & (schedule.available > 0)
    names = [series.sales.products[k] for k in np.unique(product[outside.any(axis=1)]).tolist()]
    return (
        [f"The calendar prices {listed(names)} outside the range seen in the sales."]
        if names
        else []
    )


def data_notes(series: SalesSeries, model: SalesModel) -> list[str]:
    """What the fit made of odd data."""
    sales, notes = series.sales, []
    if idle := [name for k, name in enumerate(sales.features, 1) if not model.estimate.varies[k]]:
        notes.append(
            f"The feature {listed(idle)} never changes for a product in a store, and is left out."
        )
    if series.sold_while_out:
        notes.append(
            f"Sales in {counted(series.sold_while_out, 'row')} marked as not available are left "
            "out."
        )
    moved = series.by_product(np.fmax, series.price_range[1] / series.price_range[0]) > 1 + 1e-6
    if model.estimate.varies[0] and not moved.all():
        fixed = [name for name, each in zip(sales.products, moved, strict=True) if not each]
        notes.append(f"The price of {listed(fixed)} never moved, so its slope is the category's.")
    return notes
