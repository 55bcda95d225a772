"""The tables and charts of a fitted market."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .....models.groups import Groups
from .....models.sales.holdout import NAIVE_PERIODS, Holdout
from .....models.sales.model import SalesModel
from .....scenarios.display import Cell, Picture, Table, counted
from .....scenarios.fitted_market.series import SalesSeries
from .figures import Figures
from .pictures import backtest_pictures, price_picture

DETAILS = ("Backtest by product", "Coefficients", "Shocks")
_SCOPES = (
    "category, in all stores",
    "category, in one store",
    "product, in all stores",
    "product, in one store",
)


def sections_of(
    series: SalesSeries,
    model: SalesModel,
    holdout: Holdout | None,
    elasticities: Figures,
    coefficients: Figures,
) -> list[Table | Picture]:
    """The backtest first, and then what was estimated."""
    found: list[Table | Picture] = []
    if holdout:
        found += [
            _backtest(holdout),
            *backtest_pictures(series, holdout),
            _by_product(series, holdout),
        ]
    if elasticities:
        caption = (
            "The % change in a product's own sales, with its 95% interval from low to high, and in "
            "those of each other product, when its price rises by 1% from the usual."
        )
        keys = "price", "share", "own", "low", "high", "cross"
        rows: list[list[Cell]] = [
            [name, *(each[key] for key in keys)] for name, each in elasticities.items()
        ]
        found += [
            Table(
                "Elasticities",
                ["product", "usual price", "share of units", *keys[2:]],
                rows,
                caption,
            ),
            *price_picture(series, model),
        ]
    if coefficients:
        caption = (
            "In units of utility. The slope of the category's sales in its inclusive value is "
            "near 1 if a promotion wins only new sales, and near 0 if it takes all from other "
            "products."
        )
        rows = [[name, *each.values()] for name, each in coefficients.items()]
        found.append(
            Table(
                "Coefficients",
                ["coefficient", "value", "se", "low", "high"],
                rows,
                caption,
                "table",
            )
        )
    return [*found, _shocks(model)]


def period_labels(periods: NDArray[Any]) -> list[Any]:
    """Dates without a time of day, or numbers."""
    return list(
        (periods.astype("M8[D]").astype(str) if periods.dtype.kind == "M" else periods).tolist()
    )


def _backtest(holdout: Holdout) -> Table:
    rows = [
        ("fitted", *holdout.accuracy(holdout.band)),
        ("naive", *holdout.accuracy(holdout.naive)),
    ]
    caption = (
        f"Fitted again without the last {counted(holdout.units.shape[1], 'period')}, and given "
        f"their prices. The naive forecast is each series' mean over {NAIVE_PERIODS} periods. "
        "WAPE is the absolute error over sales. The score adds the band's width and 20 times its "
        "misses; lower is better."
    )
    return Table(
        "Backtest", ["forecast", "WAPE", "bias", "90% band covers", "score"], rows, caption
    )


def _by_product(series: SalesSeries, holdout: Holdout) -> Table:
    (mean, low, high), units, products = holdout.band, holdout.units, Groups(series.product)
    parts = np.ones_like(units), units, mean, abs(units - mean), (low <= units) & (units <= high)
    sums = np.transpose(
        [products.sum((each * holdout.is_scored).sum(axis=1).astype(float)) for each in parts]
    )
    rows: list[list[Cell]] = [
        [name, sold, round(forecast), error / sold if sold else None, held / count]
        for name, (count, sold, forecast, error, held) in zip(
            series.sales.products, sums.tolist(), strict=True
        )
        if count
    ]
    return Table(DETAILS[0], ["product", "sold", "forecast", "WAPE", "90% band covers"], rows)


def _shocks(model: SalesModel) -> Table:
    rows: list[list[Cell]] = [
        [scope, *(round(float(np.median(part)), 3) for part in shock)]
        for scope, shock in zip(_SCOPES, model.shocks, strict=True)
    ]
    caption = (
        "Standard deviations in logarithms, for the median series: 0.1 is about 10% of sales. "
        "They are drawn in each period, added up over the periods, drawn once, and multiplied by "
        "a promotion's lift."
    )
    return Table(
        "Shocks", ["shock to the", "sd", "drift_sd", "level_sd", "lift_sd"], rows, caption, "table"
    )
