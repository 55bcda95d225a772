"""Customers who must try a product to know whether they like it, and choose how to go about it.

Each draws her own cost β of an online order and δ of a trip to a store. She takes the route of
highest expected surplus, learns whether she likes the product, and buys, returns or leaves.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....models.channel_competition.terms import (
    BROWSE,
    DIRECT,
    NONE,
    ROUTES,
    SHOWROOM_ONLINE,
    SHOWROOM_STORE,
    TIE,
    TRY_ONLINE,
    VIA_STORE,
)
from ....models.distributions import Distribution
from ....sim.arrays import Floats, Ints
from ....sim.compiled import both_engines
from ....sim.draws import child, gumbel, uniform
from ....sim.streams import Streams
from ..rule import Customer
from ..sampling import Quantiles, draw, tabulate
from ..shelves import NOTHING, Shelves, ask_for, buy_at, in_stock, settle_for

TALLIES = (
    *(f"customers.{route}" for route in ROUTES),
    "consumer_surplus",
    "lost_sales",
    "substitutions",
    "price_matches",
)
_SURPLUS, _LOST, _SWITCHED, _MATCHED = range(len(ROUTES), len(TALLIES))

# The positions of her draws. Product k has position _FIT + k.
_ORDER_COST, _TRIP_COST, _INFORMED, _STOCKOUT, _MATCH, _NOISE, _FIT = range(7)
_PRODUCT = -3


class Pairing(NamedTuple):
    """One product at a store and at an e-tailer. Offers are given by their place on the shelves.

    Either side may be `NOTHING`. Pairings may share offers, as when two stores face one e-tailer.
    """

    store_offer: int
    online_offer: int
    fit_probability: float
    valuation: float = math.inf
    """If it is infinite she never stays at home, and her surplus leaves it out."""
    product: int = 0
    """Pairings with the same number are liked or disliked together."""
    visit_offer: int = NOTHING
    """Sold on each visit to the store: at its posted price, or free if it has none."""
    refund_fee: bool = False
    block_browsing: bool = False
    showroom_visit_cost: float = math.inf
    return_offer: int = NOTHING
    """Sold on each return, for the restocking fee. `NOTHING` if returns are not taken."""
    restocking_fee: float = 0.0


PAIRING = np.dtype(list(Pairing.__annotations__.items()), align=True)
"""A `Pairing` as a record that the kernel can read."""


class ChannelFrictions(NamedTuple):
    """What customers do not foresee, and the noise in their choice."""

    stockout_probability: float = 0.0
    price_match_probability: float = 0.0
    choice_noise: float = 0.0


class ChannelTastes(NamedTuple):
    """What all customers share."""

    pairings: NDArray[np.void]
    """Records with the fields of `Pairing`."""
    first_pairing: Ints
    """A customer draws one k, and chooses among the pairings from entry k up to entry k + 1."""
    order_cost: Quantiles
    trip_cost: Quantiles
    informed_share: float
    tie: float
    frictions: ChannelFrictions


class PrivateValues(NamedTuple):
    """One customer's own costs, and whether she knows already if she likes the product."""

    key: int
    order_cost: float
    trip_cost: float
    informed: bool


@both_engines
def _price(shelves: Shelves, offer: int, otherwise: float) -> float:
    posted = offer != NOTHING and shelves.price[offer] < math.inf
    return float(shelves.price[offer]) if posted else otherwise


@both_engines
def _web_price(shelves: Shelves, pair: Any) -> float:
    """A web site shows what is sold out, unlike a store, to which she has to go."""
    offer = pair["online_offer"]
    sold_out = offer == NOTHING or not in_stock(shelves, offer)
    return math.inf if sold_out else float(shelves.price[offer])


@both_engines
def _worth(pair: Any) -> float:
    return float(pair["valuation"]) if pair["valuation"] < math.inf else 0.0


@both_engines
def _likes(own: PrivateValues, pair: Any) -> bool:
    return bool(uniform(own.key, _FIT + pair["product"]) < pair["fit_probability"])


@both_engines
def _outlays(own: PrivateValues, pair: Any, shelves: Shelves) -> tuple[float, ...]:
    """What she expects to spend on each route but `none`; inf for one that is not open to her.

    All of them get her a product that she likes, so its worth is left out, and cannot blur a tie.
    """
    fee, closed = _price(shelves, pair["visit_offer"], 0.0), math.inf
    trip, web_price = own.trip_cost + fee, _web_price(shelves, pair)
    in_store = _price(shelves, pair["store_offer"], closed) - fee * pair["refund_fee"]
    online = web_price + own.order_cost
    if own.informed:
        if not _likes(own, pair):
            return closed, closed, closed, closed, closed, closed
        return in_store + trip, closed, closed, closed, online, closed

    fit, showroom = pair["fit_probability"], pair["showroom_visit_cost"]
    direct, try_online = online, closed
    if pair["return_offer"] != NOTHING and web_price < closed:
        restocking = pair["restocking_fee"] * web_price
        direct = fit * web_price + (1 - fit) * restocking + own.order_cost
        try_online = fit * (in_store + trip) + restocking + own.order_cost
    return (
        fit * in_store + trip,
        fit * (in_store + trip) + showroom,
        closed if pair["block_browsing"] or in_store == closed else fit * online + trip,
        fit * online + showroom,
        direct,
        try_online,
    )


@both_engines
def _noise(tastes: ChannelTastes, own: PrivateValues, pair: Any, route: int) -> float:
    """Pairings that lead to one offer by one route are one option, and get the same term."""
    offer = pair["store_offer"] if route <= SHOWROOM_STORE else pair["online_offer"]
    position = route if route == NONE else len(ROUTES) * offer + route
    return tastes.frictions.choice_noise * gumbel(child(own.key, _NOISE), position)


@both_engines
def _best_route(
    tastes: ChannelTastes, own: PrivateValues, pair: Any, shelves: Shelves
) -> tuple[int, float]:
    """The best route to one pairing, and its expected surplus. Ties go to the earlier."""
    route, least = NONE, math.inf
    for way, outlay in enumerate(_outlays(own, pair, shelves)):
        if tastes.frictions.choice_noise and outlay < math.inf:
            outlay -= _noise(tastes, own, pair, way)
        if outlay < least - tastes.tie:
            route, least = way, outlay
    return route, _worth(pair) * (1.0 if own.informed else pair["fit_probability"]) - least


@both_engines
def choose_route(tastes: ChannelTastes, own: PrivateValues, shelves: Shelves) -> tuple[int, int]:
    """The best pairing, and the route to it. Ties go to the earlier, and `none` comes last."""
    run = int(uniform(own.key, _PRODUCT) * (len(tastes.first_pairing) - 1))
    pairing, route, best = tastes.first_pairing[run], NONE, -math.inf
    for each in range(pairing, tastes.first_pairing[run + 1]):
        way, surplus = _best_route(tastes, own, tastes.pairings[each], shelves)
        if surplus > best + tastes.tie:
            pairing, route, best = each, way, surplus
    pair = tastes.pairings[pairing]
    home = _noise(tastes, own, pair, NONE) if tastes.frictions.choice_noise else 0.0
    if pair["valuation"] < math.inf and home > best + tastes.tie:
        route = NONE
    return pairing, route


@both_engines
def _order(own: PrivateValues, pair: Any, shelves: Shelves, likes: bool) -> float:
    """Order and keep the product. This and the functions below return her surplus."""
    ask_for(shelves, pair["online_offer"])
    return _worth(pair) * likes - _price(shelves, pair["online_offer"], 0.0) - own.order_cost


@both_engines
def _order_and_return(own: PrivateValues, pair: Any, shelves: Shelves) -> float:
    """The unit goes straight back into stock, so all that changes hands is the fee."""
    fee: float = pair["restocking_fee"] * _price(shelves, pair["online_offer"], 0.0)
    buy_at(shelves, pair["return_offer"], fee)
    return -fee - own.order_cost


@both_engines
def _make_trip(own: PrivateValues, pair: Any, shelves: Shelves, refunded: bool) -> float:
    fee = 0.0 if refunded else _price(shelves, pair["visit_offer"], 0.0)
    if pair["visit_offer"] != NOTHING:
        buy_at(shelves, pair["visit_offer"], fee)
    return -fee - own.trip_cost


@both_engines
def _happens(own: PrivateValues, position: int, probability: float) -> bool:
    return probability > 0 and uniform(own.key, position) < probability


@both_engines
def _buy_in_store(tastes: ChannelTastes, own: PrivateValues, pair: Any, shelves: Shelves) -> float:
    """Go for a product that she likes. If there is none to take home, order it if that pays."""
    offer = pair["store_offer"]
    display_only = _happens(own, _STOCKOUT, tastes.frictions.stockout_probability)
    bought = not display_only and ask_for(shelves, offer)
    surplus = _make_trip(own, pair, shelves, bought and pair["refund_fee"])
    if bought:
        return surplus + _worth(pair) - float(shelves.price[offer])
    web_price = _web_price(shelves, pair)
    if web_price == math.inf or pair["valuation"] < web_price + own.order_cost:
        shelves.tallies[_LOST] += 1
        return surplus
    shelves.tallies[_SWITCHED] += 1
    if display_only:
        ask_for(shelves, pair["online_offer"])
    else:
        settle_for(shelves, offer, pair["online_offer"])
    return surplus + _worth(pair) - web_price - own.order_cost


@both_engines
def _takes_match(tastes: ChannelTastes, own: PrivateValues, pair: Any, shelves: Shelves) -> bool:
    """Whether the store offers a browser the online price, and has a unit to sell own."""
    frictions = tastes.frictions
    return (
        _happens(own, _MATCH, frictions.price_match_probability)
        and not _happens(own, _STOCKOUT, frictions.stockout_probability)
        and in_stock(shelves, pair["store_offer"])
    )


@both_engines
def follow_route(
    tastes: ChannelTastes, own: PrivateValues, pair: Any, route: int, shelves: Shelves
) -> float:
    """Act a route out."""
    likes, surplus = route != NONE and _likes(own, pair), 0.0
    if route in (SHOWROOM_STORE, SHOWROOM_ONLINE):
        surplus -= pair["showroom_visit_cost"]
    elif route == BROWSE or (route == VIA_STORE and not likes):
        surplus += _make_trip(own, pair, shelves, False)
    elif route == TRY_ONLINE or (route == DIRECT and not likes and pair["return_offer"] != NOTHING):
        surplus += _order_and_return(own, pair, shelves)

    if not (likes or (route == DIRECT and pair["return_offer"] == NOTHING)):
        ask_for(shelves, NOTHING)
        return surplus
    if route <= SHOWROOM_STORE or route == TRY_ONLINE:
        return surplus + _buy_in_store(tastes, own, pair, shelves)
    if route == BROWSE and _takes_match(tastes, own, pair, shelves):
        matched = _price(shelves, pair["online_offer"], 0.0)
        buy_at(shelves, pair["store_offer"], matched)
        shelves.tallies[_MATCHED] += 1
        return surplus + _worth(pair) - matched
    return surplus + _order(own, pair, shelves, likes)


@both_engines
def visit(tastes: ChannelTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's shopping."""
    key, trips = customer.key, tastes.trip_cost
    own = PrivateValues(
        key,
        draw(tastes.order_cost, key, _ORDER_COST),
        draw(trips, key, _TRIP_COST) if len(trips.values) > 1 else float(trips.values[0]),
        uniform(key, _INFORMED) < tastes.informed_share,
    )
    pairing, route = choose_route(tastes, own, shelves)
    shelves.tallies[route] += 1
    shelves.tallies[_SURPLUS] += follow_route(tastes, own, tastes.pairings[pairing], route, shelves)


class ChannelChoice:
    """The rule of customers who order online, browse, or buy in a store.

    With `one_product`, the pairings are in runs by product, and a customer comes for one of them.
    """

    tallies = TALLIES
    substitution = True
    visit = staticmethod(visit)

    def __init__(
        self,
        pairings: Sequence[Pairing],
        online_order_cost: Distribution,
        store_visit_cost: Distribution,
        informed_share: float = 0.0,
        frictions: ChannelFrictions | None = None,
        *,
        one_product: bool = False,
    ) -> None:
        records = np.array(list(pairings), dtype=PAIRING)
        firsts = np.flatnonzero(np.diff(records["product"], prepend=-1)) if one_product else [0]
        self._tastes = ChannelTastes(
            records,
            np.array([*firsts, len(records)], dtype=np.int64),
            tabulate(online_order_cost),
            tabulate(store_visit_cost),
            float(informed_share),
            TIE * (online_order_cost.expectation + store_visit_cost.expectation),
            ChannelFrictions(*map(float, frictions or ChannelFrictions())),
        )

    def tastes(self, prices: Floats, streams: Streams, period: int) -> ChannelTastes:
        """The same in every period: customers read the prices off the shelves."""
        return self._tastes
