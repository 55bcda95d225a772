"""The charts of `random-yield`."""

import numpy as np

from ....models.random_yield import postponed, simultaneous
from ....models.random_yield.season import YieldSeason
from ...display import COLORS, GREY, Axes, Picture
from ...solution import Solution
from .keys import RandomYield
from .policies import PRICE_RULES, season_of


def pictures(scenario: RandomYield, solution: Solution) -> list[Picture]:
    """What the order is worth, and how the price should follow the delivery."""
    season = season_of(scenario)
    return [_orders(season, solution), _prices(season, solution)]


def _orders(season: YieldSeason, solution: Solution) -> Picture:
    order = solution.plan["order"]

    def draw(axes: Axes) -> None:
        usual = order or season.demand.arrivals / season.good_share.expectation / 4
        orders = np.linspace(0.5 * order, 1.6 * usual, 60)
        if "price" in solution.plan:
            price = solution.plan["price"]
            fixed = simultaneous.mean_profit(season, np.full(len(orders), price), orders)
            axes.plot(orders, fixed, label=f"price fixed at {price:,.2f}")
        waiting = postponed.order_profit(season, postponed.best_price)(orders)
        axes.plot(orders, waiting, color=COLORS[1], label="best price after the delivery")
        axes.plot(order, solution.predicted["profit"], "o", color="black", label="the plan")
        axes.set(xlabel="order (units)", ylabel="expected profit (money)")

    caption = "A price that waits for the delivery makes up for part of a poor or a rich one."
    return Picture("Profit against the order", draw, caption)


def _prices(season: YieldSeason, solution: Solution) -> Picture:
    plan = solution.plan

    def draw(axes: Axes) -> None:
        low, high = plan["order"] * season.good_share.quantile([0.05, 0.95])
        units = np.linspace(0.0, 1.3 * high or season.demand.arrivals / 2, 120)
        axes.axvspan(low, high, color=GREY, alpha=0.2, label="90% of deliveries")
        axes.plot(units, postponed.best_price(season, units), color=COLORS[1], label="best price")
        if "price" in plan:
            axes.axhline(plan["price"], color=COLORS[0], linestyle="--", label="the plan")
        else:
            prices = PRICE_RULES[plan["price_rule"]](season, units)
            axes.plot(units, prices, color=COLORS[0], linestyle="--", label="the plan")
        axes.set(xlabel="good units delivered", ylabel="price (money)")

    caption = "The best price falls as the delivery grows, until salvage is the better outlet."
    return Picture("Price against the delivery", draw, caption)
