"""What a layout and its prices are predicted to sell and earn."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .display_demand import DisplayDemand
from .joint_stock import best_normal_stock, best_whole_stock, normal_display_mean
from .shop import Place, PricePair, Shop, normal_place, predict_place


@dataclass(frozen=True)
class LayoutPrediction:
    """A plan, and its means."""

    prices: PricePair
    places: Mapping[str, Place]
    """`primary`, `secondary` and, if the layout is tied, `display`."""
    profit: float
    display_sd: float | None = None
    """The standard deviation of the display's demand, if there is a display."""

    @property
    def tied(self) -> bool:
        """Whether there is a display."""
        return "display" in self.places

    @property
    def revenue(self) -> float:
        """What customers pay."""
        primary, secondary = self.prices
        return sum(
            (primary if name == "primary" else secondary) * float(place.sales)
            for name, place in self.places.items()
        )


def predict(
    shop: Shop, prices: PricePair, *, tied: bool, stock: Mapping[str, float] | None = None
) -> LayoutPrediction:
    """The prediction with the `stock` of some places given by name, and the others' the best."""
    stock = dict(stock or {})
    if tied and _is_coupled(shop) and "primary" not in stock:
        stock["primary"] = _primary_stock(shop, prices)
    shelves = {
        "primary": (shop.primary.sold_at(prices.primary), shop.primary_demand(prices.primary)),
        "secondary": (
            shop.secondary.sold_at(prices.secondary),
            shop.shelf_demand(prices.secondary, tied=tied),
        ),
    }
    places = {
        name: predict_place(shop.objective, shelf, demand, stock.get(name))
        for name, (shelf, demand) in shelves.items()
    }
    sd = None
    if tied:
        places["display"], sd = _display(shop, prices, places["primary"], stock.get("display"))
    profit = sum(float(place.profit) for place in places.values()) - tied * shop.display_cost
    return LayoutPrediction(prices, places, profit, sd)


def _is_coupled(shop: Shop) -> bool:
    """Whether the primary's stock can hold back the display's demand."""
    return shop.needs_primary and shop.objective != "riskless"


def _primary_stock(shop: Shop, prices: PricePair) -> float:
    if shop.objective == "normal":
        return best_normal_stock(shop, prices)
    return float(best_whole_stock(shop, prices.primary, np.array([prices.secondary])).at[0])


def _display(
    shop: Shop, prices: PricePair, primary: Place, stock: float | None
) -> tuple[Place, float]:
    """The display, and the standard deviation of its demand."""
    shelf, free = shop.secondary.sold_at(prices.secondary), shop.free_display_demand(*prices)
    if shop.objective == "normal":
        mean = normal_display_mean(shop, prices, primary.stock) if shop.needs_primary else free.mean
        return normal_place(shelf, mean, stock), math.sqrt(mean)
    if not _is_coupled(shop):
        share = free.mean / shop.primary_arrivals if shop.fixed_arrivals else 0.0
        variance = max(float(free.mean * (1 - share)), 0.0)
        return predict_place(shop.objective, shelf, free, stock), math.sqrt(variance)
    demand = DisplayDemand.behind(
        shop.primary_demand(prices.primary),
        float(primary.stock),
        float(shop.display_valuation.at_least(prices.secondary)),
    )
    return predict_place("exact", shelf, demand, stock), math.sqrt(demand.variance)
