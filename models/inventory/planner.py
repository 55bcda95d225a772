"""The rules for items that share orders.

How often to order, and whether to fill loads or reach a discount, are each costed with the best
rules that they allow, item by item.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from .alone import closing_level, is_bought_once, item_rules, running_cost
from .capacity import item_capacity, staggered, steady_supply
from .demand import Forecast
from .exact import is_affordable
from .groups import TINY, OrderGroups
from .long_run import LOST
from .records import Family, Records, changed, rules_of
from .terms import OrderTerms

_MOST_STEPS = 6
_ONE_LOAD = 0.7  # an order that is a smaller share of a load seldom needs a second


class OrderPlan(NamedTuple):
    """By item."""

    rules: Records
    unit_cost: Floats
    """At the discount that its orders reach."""
    running_cost: Floats
    """A period's cost of holding, waste, lost sales and its share of carriage above the least."""


def plan_orders(items: Records, terms: OrderTerms, forecast: Forecast) -> OrderPlan:
    """The best rules found. Costs of a unit are at the list cost and the least rate of freight."""
    planner = _OrderPlanner(items, terms, len(forecast.mean))
    review, first = planner.schedule()
    rules, planned, cost = planner.final(review)
    rules["first_review"] = first[items["group"]]
    is_free = (items["family"] == Family.BEST) & (rules["level"] > 0)
    rules["steady_supply"][is_free] = steady_supply(items, terms, forecast)[is_free]
    is_steady = forecast.mean.min(axis=0) == forecast.mean.max(axis=0)
    able = np.flatnonzero(is_free & is_steady & rules["projected"] & (rules["full_load"] == 0))
    exact = able[is_affordable(planned[able], len(forecast.mean))]
    rules["shortage_value"][exact] = planned["underage"][exact]
    return OrderPlan(rules, planned["cost"], cost)


class _OrderPlanner:
    """Arrays are by group, unless they go with `items`."""

    def __init__(self, items: Records, terms: OrderTerms, periods: int) -> None:
        self._items, self._terms, self._periods = items, terms, periods
        self._groups, self._group = OrderGroups(items, terms, periods), items["group"]
        self._is_free = self._groups.is_free[self._group]

    def schedule(self) -> tuple[Ints, Ints]:
        """Review periods, by a climb from the economic order interval, and first reviews."""
        groups, base, most = self._groups, self._groups.base, self._most_multiple()
        multiple = groups.economic_multiple(most)
        cost = self._cost(base * multiple, most > 1)
        for direction in (-1, 1):
            moving = most > 1
            for _ in range(_MOST_STEPS):
                trial = np.clip(multiple + direction * np.maximum(multiple // 4, 1), 1, most)
                if not (moving := moving & (trial != multiple)).any():
                    break
                trial_cost = self._cost(base * trial, moving)
                moving &= trial_cost < cost
                multiple[moving], cost[moving] = trial[moving], trial_cost[moving]
        return staggered(self._terms, groups.units, base, base * multiple)

    def final(self, review: Ints) -> tuple[Records, Records, Floats]:
        """The rules, the items as they are ordered, and running costs at these review periods.

        An item that is ordered alone takes its carriage as an order cost, for a reorder point.
        """
        terms, groups, group, load = self._terms, self._groups, self._group, self._terms.full_load
        (carriage, fills), weight = groups.carriage(review), groups.weight * review
        alone = (groups.size == 1) & groups.is_free & ~fills
        alone &= (load == 0) | (weight < _ONE_LOAD * load)
        own = alone | (groups.highest(self._items["family"]) == Family.REORDER_POINT)
        per_order = (terms.carriage(weight) - terms.least_rate * weight) * own / groups.size
        items = self._at(np.where(own, groups.base, review), per_order * (per_order > 1e-9))
        rules, items, cost = self._with_best_tier(items, np.ones(len(items), dtype=bool))
        rules["full_load"] = (load * fills)[group]
        one_load = np.floor((load * alone)[group] / items["weight"])
        overflows = (one_load >= 1) & (2 * rules["level"] > one_load)
        rules["cap"][overflows] = one_load[overflows]
        self._limit(items, rules)
        share = items["mean"] * items["weight"] / groups.weight[group]
        return rules, items, cost + share * (carriage * ~own)[group]

    def _most_multiple(self) -> Ints:
        """The longest review period worth trying, as a multiple of the base."""
        groups, base = self._groups, self._groups.base
        by_point = (groups.size == 1) & (self._terms.full_load == 0)
        has_choice = (groups.carriage(base)[0] > 1e-9) & groups.is_free & ~by_point
        most = np.minimum(groups.periods_left + base - 1, groups.life)
        most = np.minimum(most, groups.allowance / groups.units)
        return np.where(has_choice, np.maximum(most // base, 1), 1).astype(np.int64)

    def _limit(self, items: Records, rules: Records) -> None:
        """Wind down, keep scarce supply for what earns most, and drop orders that cannot pay."""
        free, terms = self._is_free, self._terms
        winds = free & ~is_bought_once(items, self._periods) & (rules["level"] > 0)
        winds &= (items["leftover_loss"] > 0) | (rules["reorder_point"] < np.inf)
        rules["closing_level"][winds] = closing_level(items[winds], self._periods)
        need = items["mean"] * items["review_period"] / items["good_share"]
        # A supplier lets the excess lapse, but what vehicles cannot carry is paid for and waits.
        capped = (self._groups.size > 1) | (
            terms.fleet_limit(self._items) <= self._groups.allowance
        )
        cut = free & capped[self._group] & (items["capacity"] < need * (1 - 1e-9))
        rules["cap"][cut] = np.ceil(items["capacity"][cut] - 1e-6)
        at_stake = terms.total(items, items["mean"] * items["underage"].clip(0)) * self._periods
        futile = at_stake < terms.carriage(np.full(len(at_stake), TINY))
        rules["level"][free & futile[self._group]] = 0.0

    def _cost(self, review: Ints, groups: Bools) -> Floats:
        """A period's cost to some of the groups, at these review periods."""
        items = self._at(review, np.zeros(len(review)))
        _, items, cost = self._with_best_tier(items, groups[self._group])
        saving = (self._items["cost"] - items["cost"]) * items["mean"]
        carriage = self._groups.carriage(review)[0]
        return np.asarray(self._terms.total(items, cost - saving) + carriage)

    def _at(self, review: Ints, order_cost: Floats) -> Records:
        items, group = self._items, self._group
        alone = (self._groups.size == 1)[group] & (items["cost"] > 0)
        least = np.ceil(items["min_value"] / items["cost"].clip(TINY) * alone - 1e-9).clip(0)
        items = changed(
            items, review_period=review[group], order_cost=order_cost[group], min_quantity=least
        )
        return changed(items, capacity=item_capacity(items, self._terms, self._groups.allowance))

    def _with_best_tier(self, items: Records, which: Bools) -> tuple[Records, Records, Floats]:
        """The rules, the items at the discounts that pay most, and their running costs."""
        listed, periods, free = items.copy(), self._periods, self._is_free
        usual = items["mean"] * items["review_period"] / items["good_share"]
        rules, cost, best = rules_of(len(items)), np.zeros(len(items)), np.full(len(items), np.inf)
        opens_full = is_bought_once(items, periods) & (items["lead_time"] > 0)
        most = np.minimum(self._groups.allowance[self._group], 2 * usual * periods) * ~opens_full
        for least, price in ((np.zeros(len(items)), listed["cost"]), *self._terms.tiers):
            able = np.flatnonzero(which & (least <= np.where(free, most, usual)))
            tier = _discounted(listed[able], least[able] * free[able], price[able])
            tier_rules, flows = item_rules(tier, periods)
            running = running_cost(tier, flows, periods)
            total = running + tier["cost"] * tier["mean"]
            gains = (total < best[able]) & ((flows[:, LOST] < tier["mean"]) | (least[able] == 0))
            for whole, part in (rules, tier_rules), (items, tier), (cost, running), (best, total):
                whole[able[gains]] = part[gains]
        return rules, items, cost


def _discounted(items: Records, least: Floats, price: Floats) -> Records:
    saving = np.maximum(items["cost"] - price, 0.0)
    lower = {name: items[name] - saving for name in ("cost", "waste_loss", "leftover_loss")}
    least = np.maximum(items["min_quantity"], least)
    return changed(items, min_quantity=least, underage=items["underage"] + saving, **lower)
