"""Each item's rule, once its review period, its capacity and its least order are settled."""

import numpy as np

from ..arrays import Bools, Floats
from .cells import searched_rules
from .long_run import HELD, LOST, ORDERS, WASTE
from .newsvendor import newsvendor_flows, newsvendor_level
from .records import Family, Records, changed, keeping, rules_of

_FREE = 1e-6  # as a share of the underage: stock that is free to hold still needs a level
_NO_DEMAND = 1e-12


def item_rules(items: Records, periods: int) -> tuple[Records, Floats]:
    """The rules, without their closing levels, and their flows."""
    rules, flows = rules_of(len(items)), np.zeros((len(items), 4))
    flows[:, LOST], standing = items["mean"], items["family"] == Family.STANDING
    live = (items["mean"] > _NO_DEMAND) & (items["underage"] > 0) & (items["capacity"] > 0)
    once, charged = is_bought_once(items, periods), _charged(items, periods)
    plain = _is_plain(charged) & ~once
    for which, plan in (once, _bought_once), (plain, _refilled), (~once & ~plain, searched_rules):
        if (which := which & live & ~standing).any():
            source = items if plan is _bought_once else charged
            rules[which], flows[which] = plan(source[which], periods)
    cycle = np.minimum(items["review_period"], periods)
    rules["level"][standing], flows[standing] = np.inf, 0.0
    rules["cap"][standing] = (items["mean"] * cycle / items["good_share"])[standing]
    rules["review_period"], rules["min_quantity"] = items["review_period"], items["min_quantity"]
    return rules, flows


def running_cost(items: Records, flows: Floats, periods: int) -> Floats:
    """What these flows cost in a period, beyond the cost of the units that are demanded."""
    charged, once = _charged(items, periods), is_bought_once(items, periods)
    holding = np.where(once, items["holding_cost"], charged["holding_cost"])
    waste = np.where(once, _last_overage(items, periods), items["waste_loss"])
    ordering = items["order_cost"] * flows[:, ORDERS]
    lost = items["underage"] * flows[:, LOST]
    return np.asarray(lost + holding * flows[:, HELD] + waste * flows[:, WASTE] + ordering)


def closing_level(items: Records, periods: int) -> Floats:
    """The level for the last order, after which what is left is written off."""
    span = np.minimum(items["lead_time"] + items["review_period"], periods)
    on_shelf = np.minimum(items["review_period"], span)
    free = changed(items, holding_cost=0.0)  # a ceiling for earlier orders too, so it errs high
    overage = items["leftover_loss"] + items["holding_cost"] * (1 + on_shelf) / 2
    overage = np.maximum(overage, _FREE * items["underage"])
    return newsvendor_level(free, span, np.ones_like(span), overage)


def is_bought_once(items: Records, periods: int) -> Bools:
    """Whether the first stock must last for the whole horizon."""
    lasts = keeping(items) | (items["lead_time"] == 0) | (items["lead_time"] >= periods)
    return np.asarray(lasts & (items["lead_time"] + items["review_period"] >= periods))


def _charged(items: Records, periods: int) -> Records:
    """With a holding cost that carries a share of the loss on stock that is left at the end.

    A rule that winds down sheds its safety stock in time, unless demand is slow beside its sd.
    A shelf life that no unit would reach, or a least order that none would miss, is dropped.
    """
    mean, review = np.maximum(items["mean"], _NO_DEMAND), items["review_period"]
    stuck = items["variance"] / (items["variance"] + mean**2) / 2
    stuck = np.where(items["family"] == Family.BEST, stuck, 1.0)
    holding = items["holding_cost"] + stuck * items["leftover_loss"] / periods
    least = np.maximum(_FREE * items["underage"], 2 * items["order_cost"] / (mean * periods**2))
    holding, life = np.maximum(np.maximum(holding, least), 1e-300), items["shelf_life"]
    lot = np.sqrt(2 * items["order_cost"] * mean / holding) + items["min_quantity"]
    most = review * mean + lot + items["case_size"]
    most += 4 * np.sqrt((life + items["lead_time"] + review) * items["variance"])
    never = (life * mean * (1 - items["freshest_share"]) > most) & (items["good_share_sd"] < 0.2)
    usual = review * mean - 4 * np.sqrt(review * items["variance"])
    return changed(
        items,
        holding_cost=holding,
        shelf_life=life * ~never,
        min_quantity=items["min_quantity"] * (items["min_quantity"] > usual),
    )


def _is_plain(items: Records) -> Bools:
    """Whether each review can fill the shelf at once and at no cost, so that a level is best."""
    frictions = "lead_time", "shelf_life", "good_share_sd", "order_cost", "min_quantity"
    plain = (items["case_size"] == 1) & (items["capacity"] == np.inf)
    return np.asarray(plain & ~np.any([items[name] > 0 for name in frictions], axis=0))


def _refilled(items: Records, periods: int) -> tuple[Records, Floats]:
    review = items["review_period"]
    level = newsvendor_level(items, review, review, np.zeros(len(items)))
    flows = newsvendor_flows(items, level, review)
    flows[:, WASTE] = 0.0
    return rules_of(len(items), level=level), flows


def _bought_once(items: Records, periods: int) -> tuple[Records, Floats]:
    span = np.where(keeping(items), periods, np.minimum(items["shelf_life"], periods))
    level = np.floor(newsvendor_level(items, span, span, _last_overage(items, periods)) + 0.5)
    level = np.maximum(level, np.ceil(items["min_quantity"] * items["good_share"]) * (level > 0))
    flows = newsvendor_flows(items, level, span) * (span / periods)[:, None]
    flows[:, LOST] += items["mean"] * (1 - span / periods)
    return rules_of(len(items), level=level), flows


def _last_overage(items: Records, periods: int) -> Floats:
    """A unit that expires pays no holding cost in its last period."""
    expires = ~keeping(items) & (items["shelf_life"] <= periods)
    kept = np.maximum(items["leftover_loss"], _FREE * items["cost"] - items["holding_cost"])
    return np.asarray(np.where(expires, items["waste_loss"] - items["holding_cost"], kept))
