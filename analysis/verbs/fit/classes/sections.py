"""The tables and charts of a fit with latent classes."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .....models.estimation.demand import Demand
from .....models.estimation.latent_classes import ClassCount
from .....scenarios.display import Cell, Picture, Table, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DRAWN = 12


def class_table(classes: Sequence[Mapping[str, Any]]) -> Table:
    """Each class's size and favourite."""
    rows: list[list[Cell]] = [
        [x["name"], 100 * x["share"]["value"], 100 * x["share"]["se"], x["favourite"]]
        for x in classes
    ]
    columns = ["class", "share of customers (%)", "se", "buys most"]
    return Table("Classes", columns, rows, "What a class buys most is at the mean prices.")


def count_table(counts: Sequence[ClassCount]) -> Table:
    """The scores by which the number of classes was chosen."""
    caption = (
        "Each customer's choices were predicted by a fit to three quarters of the customers, "
        "without her. Higher is better. The fewest classes within one se of the best are taken."
    )
    columns = ["classes", "held-out log-likelihood per choice", "se of the shortfall"]
    return Table("The number of classes", columns, list(counts), caption)


def purchases_by_class(
    names: Sequence[str], products: Sequence[str], demands: Sequence[Demand]
) -> Picture:
    """What each class takes, among the products that some class takes most."""

    def draw(axes: "Axes") -> None:
        shares = np.array([100 * each.shares(each.price) for each in demands])
        drawn = np.sort(np.argsort(-shares.max(axis=0), kind="stable")[:_MOST_DRAWN])
        places, width = np.arange(len(drawn)), 0.8 / len(names)
        for k, name in enumerate(names):
            axes.barh(places - 0.4 + (k + 0.5) * width, shares[k, drawn], width, label=name)
        axes.set_yticks(places, [short(products[k]) for k in drawn])
        axes.invert_yaxis()
        axes.set(xlabel="share of the class's occasions (%)", ylabel="product")

    return Picture("What each class buys", draw, "All are on the shelf, at their mean prices.", 4.8)
