"""How customers respond to a pair of prices.

This and the best responses are compiled, as a best fee or a map takes hundreds of equilibria.
"""

import math
from typing import NamedTuple

from ..arrays import Floats
from ..compiled import compiled
from .terms import (
    BROWSE,
    DIRECT,
    NONE,
    SHOWROOM_ONLINE,
    SHOWROOM_STORE,
    TIE,
    TRY_ONLINE,
    VIA_STORE,
    GameTerms,
)


class CompiledGame(NamedTuple):
    """A game in the form that compiled code takes."""

    terms: GameTerms
    survival: Floats
    scale: float


class Split(NamedTuple):
    """The routes that win as the order cost β rises. Surpluses leave out the valuation.

    An uninformed customer's surplus is linear in β, with slope -1 if she orders untried, -ρ if she
    orders once she likes the product, and 0 if she never orders. So each wins on one interval.
    """

    untried: int
    """The route up to `low`."""
    low: float
    tried: int
    """The route from `low` to `high`."""
    high: float
    offline: int
    """The route above `high`."""
    offline_surplus: float
    tried_surplus: float
    """At β = 0."""
    informed_cut: float
    """Up to here, an informed customer who likes the product orders it."""
    informed_offline: int
    informed_surplus: float


class ChannelTrade(NamedTuple):
    """What happens, per arriving customer."""

    store_profit: float
    online_profit: float
    store_sales: float
    online_sales: float
    returns: float
    visits: float
    mix: int
    """Which groups of customers there are, one bit each. Profit has a kink where it changes."""


@compiled
def split(game: CompiledGame, store_price: float, online_price: float) -> Split:
    """Who takes which route."""
    terms, tie = game.terms, TIE * game.scale
    fit, showroom = terms.fit_probability, terms.showroom_visit_cost
    net = store_price - terms.visit_fee * terms.refund_fee
    trip = terms.store_visit_cost + terms.visit_fee

    offline, flat = VIA_STORE, -fit * net - trip
    if showroom < (1 - fit) * trip - tie:
        offline, flat = SHOWROOM_STORE, -fit * (net + trip) - showroom
    if -fit * terms.valuation > flat + tie:
        offline, flat = NONE, -fit * terms.valuation

    tried, trial = BROWSE, math.inf if terms.block_browsing else trip
    if showroom < trial - tie:
        tried, trial = SHOWROOM_ONLINE, showroom
    sloped = -fit * online_price - trial

    untried, steep = DIRECT, -online_price
    if terms.takes_returns:
        restocking = terms.restocking_fee * online_price
        steep = -fit * online_price - (1 - fit) * restocking
        if -fit * (net + trip) - restocking > steep + tie:
            untried, steep = TRY_ONLINE, -fit * (net + trip) - restocking

    low, high = steep - flat, max(steep - flat, (sloped - flat) / fit)
    if fit < 1:
        low = min(low, (steep - sloped) / (1 - fit))
    elif steep <= sloped + tie:
        low = -math.inf

    informed, sure = VIA_STORE, -net - trip
    if -terms.valuation > sure + tie:
        informed, sure = NONE, -terms.valuation
    cut = -online_price - sure
    return Split(untried, low, tried, high, offline, flat, sloped, cut, informed, sure)


@compiled
def _share_above(table: Floats, cost: float) -> float:
    first, last = 0, table.shape[1] - 1
    if cost <= table[0, first]:
        return 1.0
    if cost >= table[0, last]:
        return 0.0
    while last - first > 1:
        middle = (first + last) >> 1
        first, last = (middle, last) if table[0, middle] <= cost else (first, middle)
    x = cost - table[0, first]
    return float(
        table[1, first] + x * (table[2, first] + x * (table[3, first] + x * table[4, first]))
    )


@compiled
def trade(game: CompiledGame, store_price: float, online_price: float) -> ChannelTrade:
    """Sales and profits at a pair of prices."""
    terms, table = game.terms, game.survival
    routes = split(game, store_price, online_price)
    fit, uninformed = terms.fit_probability, 1 - terms.informed_share
    offline = uninformed * _share_above(table, routes.high)
    untried = uninformed - uninformed * _share_above(table, routes.low)
    tried = uninformed - untried - offline if routes.high > routes.low else 0.0
    direct = untried * (routes.untried == DIRECT)
    in_store = offline * (routes.offline != NONE) + untried - direct
    store_sales, online_sales = fit * in_store, fit * (direct + tried)
    looking = offline * (routes.offline == VIA_STORE) * (1 - fit) + tried * (routes.tried == BROWSE)
    returns = untried - fit * direct if terms.takes_returns else 0.0
    if not terms.takes_returns:
        online_sales += (1 - fit) * direct
    informed_fit = terms.informed_share * fit
    sure_offline = informed_fit * _share_above(table, routes.informed_cut) if informed_fit else 0.0
    store_sales += sure_offline * (routes.informed_offline != NONE)
    online_sales += informed_fit - sure_offline

    visits = store_sales + looking
    margin = store_price - terms.visit_fee * terms.refund_fee - terms.store_cost
    store = margin * store_sales + (terms.visit_fee - terms.traffic_cost) * visits
    per_return = terms.fee_kept * terms.restocking_fee * online_price - terms.return_cost
    online = (online_price - terms.online_cost) * online_sales + per_return * returns
    mix = 0
    for group in (
        untried,
        direct,
        tried,
        offline,
        in_store,
        sure_offline,
        informed_fit - sure_offline,
    ):
        mix = 2 * mix + (group > 0)
    return ChannelTrade(store, online, store_sales, online_sales, returns, visits, mix)
