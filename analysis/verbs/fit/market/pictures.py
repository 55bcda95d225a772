"""The charts of a fitted market."""

from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING

import numpy as np

from .....models.arrays import Floats
from .....models.groups import Groups
from .....models.sales.holdout import Holdout
from .....models.sales.model import SalesModel
from .....models.sales.sums import ratio
from .....scenarios.display import COLORS, GREY, Picture, short
from .....scenarios.fitted_market.series import SalesSeries

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_PRODUCTS = 24
_COLUMNS = 3
_PERIODS_BEFORE = 26
_MOST_POINTS = 400


def backtest_pictures(series: SalesSeries, holdout: Holdout) -> list[Picture]:
    """Forecast against actual sales, in total and by product."""
    count, grid = holdout.units.shape[1], series.grid
    shown = slice(-count - min(_PERIODS_BEFORE, 2 * count), None)
    periods = series.sales.timeline.periods(np.arange(series.first, series.end))[shown]
    totals = cache(holdout.totals)

    def draw(groups: Groups, axes: "Axes", group: int) -> None:
        sold, band = totals(groups)
        before = groups.sum(grid.units[:, shown][:, :-count])[group]
        mean, low, high = (each[group] for each in band)
        ahead = periods[-count:]
        if count > 1:
            axes.fill_between(
                ahead, low, high, color=COLORS[4], alpha=0.35, linewidth=0, label="90% band"
            )
        else:
            axes.vlines(ahead, low, high, color=COLORS[4], linewidth=6, label="90% band")
        axes.plot(ahead, mean, marker="_" if count == 1 else "", color=COLORS[0], label="forecast")
        axes.plot(periods, [*before, *sold[group]], ".-", color="black", lw=0.6, ms=4, label="sold")
        axes.set_ylim(bottom=0)
        _tick_periods(axes, series)

    def total(axes: "Axes") -> None:
        draw(grid.everything, axes, 0)
        axes.set(xlabel="period", ylabel="units")

    pictures = [
        Picture(
            "Forecast and actual sales, in total",
            total,
            "The forecast saw none of the periods that it covers.",
            3.0,
        )
    ]
    if len(series.sales.products) > 1:
        title = "Forecast and actual sales, by product"
        pictures.append(
            _by_product(
                series,
                title,
                partial(draw, grid.products),
                ("period", "units"),
                "Summed over the stores.",
            )
        )
    return pictures


def price_picture(series: SalesSeries, model: SalesModel) -> list[Picture]:
    """Each product's response to its price, over the prices seen."""
    grid, (slopes, nest, buying, _) = series.grid, model.estimate.response

    @cache
    def observed() -> tuple[Floats, Floats]:
        """By product and period: price, and sales over the usual, without features and rivals."""
        quiet = grid.available * np.exp(
            np.einsum("na,ant->nt", slopes[grid.product, 1:], grid.attributes[1:])
        )
        expected = ratio(
            grid.units.sum(axis=1),
            (quiet * np.exp(slopes[grid.product, :1] * grid.attributes[0])).sum(axis=1),
        )
        weight = expected[:, None] * quiet
        sums = [
            grid.products.sum(each) for each in (weight * grid.attributes[0], grid.units, weight)
        ]
        return ratio(sums[0], sums[2], np.nan), ratio(sums[1], sums[2], np.nan)

    def draw(axes: "Axes", product: int) -> None:
        own = grid.product == product
        moves = grid.attributes[0][own]
        weight = np.exp(model.appeal)
        share = float(
            np.mean((weight / grid.stores.total(weight * grid.presence + 1e-12))[own]).clip(0, 1)
        )
        usual, step = (
            np.exp(np.log(series.usual_price[own]).mean()),
            1 + grid.periods // _MOST_POINTS,
        )
        log_price = np.linspace(moves.min(), moves.max(), 40)

        def sales(slope: float) -> Floats:
            lift = slope * log_price
            total = 1 - share + share * np.exp(lift)
            return np.asarray(
                np.exp(lift) * total ** (nest - 1) / (1 - buying + buying * total**nest)
            )

        seen, sold = (each[product, ::step] for each in observed())
        slope, margin = slopes[product, 0], 1.96 * model.estimate.slope_se[product, 0]
        price = usual * np.exp(log_price)
        axes.plot(usual * np.exp(seen), sold, ".", color=GREY, ms=3, label="a period")
        axes.fill_between(
            price,
            sales(slope - margin),
            sales(slope + margin),
            color=COLORS[4],
            alpha=0.35,
            linewidth=0,
            label="95% interval",
        )
        axes.plot(price, sales(slope), color=COLORS[0], label="fitted")
        axes.set_ylim(0, 1.15 * max(sales(slope).max(), np.nanmax(sold, initial=0.0)))

    caption = "Curves span the prices seen. Points are sales without the fitted effect of features."
    return [
        _by_product(
            series,
            "Response to price",
            draw,
            ("price (money)", "sales over those at the usual price"),
            caption,
        )
    ]


def _by_product(
    series: SalesSeries,
    title: str,
    draw_one: Callable[["Axes", int], None],
    labels: tuple[str, str],
    caption: str,
) -> Picture:
    """A small chart for each of the best sellers."""
    names, sold = series.sales.products, series.grid.products.sum(series.units.sum(axis=1))
    products = [k for k in np.argsort(-sold, kind="stable")[:_MOST_PRODUCTS].tolist() if sold[k]]
    columns = min(len(products), _COLUMNS)
    rows = -(-len(products) // columns)

    def draw(whole: "Axes") -> None:
        figure = whole.get_figure(root=True)
        assert figure is not None
        whole.remove()
        for axes, product in zip(
            figure.subplots(rows, columns, squeeze=False).flat,
            [*products, *[None] * columns],
            strict=False,
        ):
            if product is None:
                axes.remove()
                continue
            draw_one(axes, product)
            axes.set_title(short(names[product]), size=9.5)
            axes.tick_params(labelsize=8)
        for axes in figure.axes[-columns:]:
            axes.set_xlabel(labels[0])
        figure.supylabel(labels[1], size=9.5)

    more = f" These are the {len(products)} best sellers of {len(names):,}." * (
        len(products) < len(names)
    )
    return Picture(title, draw, caption + more, 1.2 + 1.7 * rows)


def _tick_periods(axes: "Axes", series: SalesSeries) -> None:
    from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
    from matplotlib.ticker import MaxNLocator

    if series.sales.timeline.is_dated:
        locator = AutoDateLocator(minticks=2, maxticks=6)  # type: ignore[no-untyped-call]
        labels = ConciseDateFormatter(locator, show_offset=False)  # type: ignore[no-untyped-call]
        axes.xaxis.set(major_locator=locator, major_formatter=labels)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
