"""The nested logit: a customer draws a term for each nest and each offer, and takes the best.

With the nest coefficient λ, offer j is worth λ (v_j + G_j + log S) to her, and buying nothing is
worth u + G. Each G is a Gumbel draw. S is her positive stable draw of index λ for the offer's nest,
which is what makes the offers of a nest alike (Cardell, Econometric Theory 13(2), 1997). She draws
it as λ log S = A(U) + (1 - λ) G, for a uniform U (Kanter, Annals of Probability 3(4), 1975).
"""

import math
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, xlogy

from ....models.nested_logit.shocks import Shock, uncertain_lift
from ....models.nested_logit.utility import NestedUtility
from ....sim.arrays import Floats, Indices, Ints
from ....sim.compiled import both_engines
from ....sim.draws import child, gumbel
from ....sim.streams import Streams
from ..race import Race, run_race, stream_length
from ..rule import Customer
from ..sampling import Quantiles, draw, tabulate_quantiles
from ..shelves import NOTHING, Shelves, ask_for, settle_for

_OUTSIDE = 0  # the position of her draw for the outside option; nest k has its key at k + 1
_ANGLE, _SCALE = -1, -2  # the positions, under a nest's key, of the two draws behind S
_MOST_LOG_TIME = 600.0


class NestedTastes(NamedTuple):
    """Columns come nest by nest, and rows are replications."""

    offers: Indices
    mean_time: Floats
    """exp(the best v of its nest - v)."""
    order: Indices
    """Each nest's columns by rising mean time, counted from its first."""
    firsts: Ints
    """Where each nest begins, and where the last one ends."""
    points: Ints
    """By nest: the length of its race's stream."""
    best: Floats
    """By nest: λ times its best v, less u."""
    coefficient: float
    angle_term: Quantiles
    substitution: int


@both_engines
def _choose(tastes: NestedTastes, customer: Customer, shelves: Shelves, wanted: int) -> int:
    """The option of highest utility among those that are open to her."""
    choice, most, coefficient = NOTHING, gumbel(customer.key, _OUTSIDE), tastes.coefficient
    for nest in range(len(tastes.points)):
        key, first, last = (
            child(customer.key, nest + 1),
            tastes.firsts[nest],
            tastes.firsts[nest + 1],
        )
        own = tastes.best[customer.row, nest] + draw(tastes.angle_term, key, _ANGLE)
        own += (1 - coefficient) * gumbel(key, _SCALE)
        # An offer that finishes the race at the time t is worth own - λ log t.
        to_beat = math.exp(min((own - most) / coefficient, _MOST_LOG_TIME))
        race = Race(
            tastes.offers[first:last],
            tastes.mean_time[:, first:last],
            tastes.order[:, first:last],
            tastes.points[nest],
        )
        offer, time = run_race(
            race, key, customer.row, shelves, wanted, tastes.substitution, to_beat
        )
        if offer != NOTHING:
            choice, most = offer, own - coefficient * math.log(time)
    return choice


@both_engines
def visit(tastes: NestedTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    wanted = _choose(tastes, customer, shelves, NOTHING)
    if not ask_for(shelves, wanted) and tastes.substitution:
        settle_for(shelves, wanted, _choose(tastes, customer, shelves, wanted))


class NestedLogit:
    """The nested logit rule, for one segment in one block of replications."""

    tallies = ()
    visit = staticmethod(visit)

    def __init__(
        self, utility: NestedUtility, offers: Ints, product: Ints, name: str, substitution: int
    ) -> None:
        """`offers` are those that the segment sees, and `product` numbers them for their shocks."""
        self._utility, self._offers, self.substitution = utility, offers, substitution
        self._columns = np.argsort(utility.nest, kind="stable")
        self._firsts = np.append(0, np.bincount(utility.nest).cumsum())
        shocks, one = utility.shocks, np.zeros(1, dtype=np.int64)
        self._of_category = (
            _ShockDraws(Shock(*(part[:1] for part in shocks.category)), one, "category shock"),
            _ShockDraws(
                Shock(*(part[:1] for part in shocks.local_category)),
                one,
                "local category shock",
                name,
            ),
        )
        self._of_products = (
            _ShockDraws(shocks.product, product, "product shock"),
            _ShockDraws(shocks.local_product, product, "local product shock", name),
        )

    def tastes(self, prices: Floats, streams: Streams, period: int) -> NestedTastes:
        """Each option's mean utility at these prices, once the period's shocks are drawn."""
        own, prices, firsts = self._utility, prices.take(self._offers, axis=1), self._firsts
        lift = own.lift(prices, period)
        shocks = sum(each.at(streams, period, lift) for each in self._of_products)
        utility = (own.base(prices, period) + lift + shocks)[:, self._columns]
        outside = own.no_purchase_utility - sum(x.at(streams, period) for x in self._of_category)
        best, sizes = np.maximum.reduceat(utility, firsts[:-1], axis=1), np.diff(firsts)
        behind = np.nan_to_num(best, neginf=0.0).repeat(sizes, axis=1) - utility
        mean_time = np.where(behind < np.inf, np.exp(np.minimum(behind, _MOST_LOG_TIME)), np.inf)
        order = [each.argsort(axis=1) for each in np.split(mean_time, firsts[1:-1], axis=1)]
        return NestedTastes(
            self._offers[self._columns].astype(np.uint32),
            np.ascontiguousarray(mean_time),
            np.hstack(order).astype(np.uint32, order="C"),
            firsts,
            np.array(list(map(stream_length, sizes.tolist()))),
            np.ascontiguousarray(own.nest_coefficient * best - outside),
            own.nest_coefficient,
            _angle_term(own.nest_coefficient),
            int(self.substitution),
        )


class _ShockDraws:
    """One shock. Segments that name the same source and number get the same draws."""

    def __init__(self, shock: Shock, number: Ints, *source: str) -> None:
        self._shock, self._source, self._is_idle = shock, source, not np.any(shock)
        self._positions = (3 * number + np.arange(3)[:, None]).ravel()
        self._period, self._level = 0, np.zeros(1)

    def at(self, streams: Streams, period: int, lift: Floats | float = 0.0) -> Floats:
        """By replication and offer. Periods are asked for in order, as drift adds up."""
        if self._is_idle:
            return np.zeros(1)
        shock = self._shock
        if not self._period:
            self._level = shock.level_sd * self._draws(streams, 0)[0]
        fresh, step, on_lift = self._draws(streams, period)
        if period > self._period:
            self._period, self._level = period, self._level + shock.drift_sd * step
        promoted = shock.lift_sd * uncertain_lift(np.asarray(lift)) * on_lift
        return np.asarray(self._level + shock.sd * fresh + promoted - shock.variance(period) / 2)

    def _draws(self, streams: Streams, period: int) -> list[Floats]:
        return np.split(
            ndtri(streams.uniforms_at(self._positions, *self._source, period)), 3, axis=1
        )


@lru_cache(maxsize=64)
def _angle_term(coefficient: float) -> Quantiles:
    """The distribution of A(U), which rises with U."""
    return tabulate_quantiles(partial(_kanter, coefficient))


def _kanter(coefficient: float, uniform: Floats) -> Floats:
    terms = (
        xlogy(share, np.sin(share * np.pi * uniform)) for share in (coefficient, 1 - coefficient)
    )
    return np.asarray(sum(terms) - np.log(np.sin(np.pi * uniform)))
