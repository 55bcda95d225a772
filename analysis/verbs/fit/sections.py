"""The tables and charts of a fit."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from ....models.estimation.demand import Demand
from ....models.estimation.holdout import HeldOut
from ....scenarios.display import COLORS, GREY, Cell, Picture, Table, counted, short
from ....scenarios.reading.history import History

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Figures = Mapping[str, Mapping[str, float]]

_Z_95 = 1.959964
_MOST_CURVES = 6


def coefficient_table(estimates: Figures, base: str) -> Table:
    """Each coefficient with its interval. Constants are measured from that of `base`."""
    rows: list[list[Cell]] = []
    for name, each in estimates.items():
        value, se = each["value"], each["se"]
        rows.append([name, value, se, value - _Z_95 * se, value + _Z_95 * se])
    caption = (
        "In units of utility, with the 95% interval from low to high. A constant is a product's "
        f"appeal beside that of {base}."
    )
    return Table(
        "Coefficients", ["coefficient", "value", "se", "low", "high"], rows, caption, "row"
    )


def elasticity_table(products: Figures, demand: Demand) -> Table:
    """How sales respond to each product's price."""
    columns = ["product", "mean price", f"share of {_whom(demand)}", "own", "cross"]
    caption = (
        "The % change in a product's own sales, and in those of each other, when its price "
        "rises by 1%. All are on the shelf, at their mean prices."
    )
    rows: list[list[Cell]] = [[name, *each.values()] for name, each in products.items()]
    return Table("Elasticities", columns, rows, caption)


def held_out_sections(test: HeldOut, situation: str) -> list[Table | Picture]:
    """The scores and the calibration on data that the fit did not see."""

    def draw(axes: "Axes") -> None:
        axes.plot(
            100 * test.predicted, 100 * test.observed, "o", label="offers, grouped by their chance"
        )
        on_line = 100 * float(test.predicted[0])
        axes.axline((on_line, on_line), slope=1, color=GREY, zorder=1, label="as predicted")
        axes.set(xlabel="predicted chance of being bought (%)", ylabel="share that was bought (%)")

    rows = [("fitted", *test.model), ("constants only", *test.constants_only)]
    caption = (
        f"Both were fitted again without {counted(test.situations, situation)}, and scored on "
        "those. Higher is better. A hit is a customer who did what was thought likeliest."
    )
    return [
        Table("Held-out fit", ["model", "log-likelihood per choice", "hit rate"], rows, caption),
        Picture("Predicted and observed choices, held out", draw),
    ]


def demand_curves(history: History, demand: Demand) -> Picture:
    """The share of each of the best sellers against its own price."""

    def draw(axes: "Axes") -> None:
        choices = history.choices
        best = np.argsort(-demand.shares(demand.price), kind="stable")[:_MOST_CURVES]
        for product, color in zip(best, COLORS, strict=False):
            seen = choices.attributes[choices.product == product, 0]
            spans = {":": (0.8 * seen.min(), 1.2 * seen.max()), "-": (seen.min(), seen.max())}
            for style, span in spans.items():
                prices = np.tile(demand.price, (50, 1))
                prices[:, product] = np.linspace(*span)
                share = 100 * demand.shares(prices)[:, product]
                label = short(history.products[product]) if style == "-" else None
                axes.plot(prices[:, product], share, style, color=color, label=label)
        axes.set(xlabel="the product's own price (money)", ylabel=f"share of {_whom(demand)} (%)")

    caption = "Curves are solid over the prices in the data. Other products keep their mean prices."
    return Picture("Fitted demand for the best sellers", draw, caption)


def _whom(demand: Demand) -> str:
    return "customers" if demand.has_outside else "buyers"
