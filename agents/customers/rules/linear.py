"""Customers whose valuations add up to a demand that falls in a line with the price.

A market of size m = max(0, a + ε) has valuations spread evenly up to m / b, so m - b p of them are
at least p. A fixed crowd has one customer in each slice of width 1 / b, and they come in random
order. In a Poisson crowd each draws from the whole range. The crowd never depends on the price.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ....models.distributions import Constant, Distribution
from ....sim.arrays import Bools, Floats, Ints
from ....sim.compiled import both_engines
from ....sim.draws import uniform
from ....sim.streams import Streams
from ..arrivals import Segment
from ..rule import Customer
from ..sampling import correlated
from ..shelves import NOTHING, Shelves, ask_for, in_stock, settle_for
from ..shuffle import shuffled

_VALUATION, _SWITCHING = range(2)  # the positions of her draws


@dataclass(frozen=True, kw_only=True)
class LinearSegment(Segment):
    """The market for one product. `arrivals` is a: those who would buy it at a price of 0."""

    price_sensitivity: float
    """b: the customers lost for each unit of price."""
    error: Distribution = field(default=Constant(0.0))
    """ε is `error_scale` times a draw of this in each period."""
    error_scale: float = 1.0
    tied_to: tuple[str, ...] = ()
    """Another source of randomness, with which the error has a Gaussian copula."""
    correlation: float = 0.0
    switch_probability: float = 0.0
    """The chance that a customer who finds her choice sold out would take a substitute."""

    @property
    def error_source(self) -> tuple[str, ...]:
        """Its own source of randomness, to which other draws can be tied."""
        return "demand error", self.name

    def size(self, streams: Streams, period: int) -> Floats:
        """The size m of this period's market."""
        percentile = streams.uniform(*self.error_source, period)
        if self.correlation:
            other = ndtri(streams.uniform(*self.tied_to, period))
            score = correlated(other, ndtri(percentile), self.correlation)  # type: ignore[arg-type]
            percentile = np.asarray(ndtr(score)).clip(2.0**-53, 1 - 2.0**-53)
        error = self.error_scale * self.error.quantile(percentile)
        return np.maximum(super().size(streams, period) + error, 0.0)

    def count(self, streams: Streams, period: int) -> Floats:
        """How many come, whether or not they will buy."""
        if self.process == "poisson":
            return super().count(streams, period)
        return np.ceil(self.size(streams, period))


class LinearTastes(NamedTuple):
    """The first three are by replication and segment, and the other arrays begin with segment."""

    size: Floats
    slices: Ints
    """The number of customers in a fixed crowd, and 0 for a Poisson one."""
    order_key: Ints
    price_sensitivity: Floats
    switch_probability: Floats
    wanted: Bools
    substitutes: Bools
    switchers_check_price: bool


@both_engines
def scaled_valuation(tastes: LinearTastes, customer: Customer) -> float:
    """Her valuation times b, which is defined even where b is 0."""
    row, segment = customer.row, customer.segment
    size: float = tastes.size[row, segment]
    within, slices = uniform(customer.key, _VALUATION), tastes.slices[row, segment]
    if slices == 0:
        return size * within
    return size - shuffled(customer.turn, slices, tastes.order_key[row, segment]) - within


@both_engines
def cheapest(shelves: Shelves, among: Bools, only_in_stock: bool) -> int:
    """The cheapest of the marked offers, or `NOTHING`. Ties go to the earlier."""
    choice, lowest = NOTHING, np.inf
    for offer in shelves.listed:
        is_better = among[offer] and shelves.price[offer] < lowest
        if is_better and (not only_in_stock or in_stock(shelves, offer)):
            choice, lowest = offer, shelves.price[offer]
    return choice


@both_engines
def visit(tastes: LinearTastes, customer: Customer, shelves: Shelves) -> None:
    """One customer's visit."""
    segment = customer.segment
    valuation, scale = scaled_valuation(tastes, customer), tastes.price_sensitivity[segment]
    wanted = cheapest(shelves, tastes.wanted[segment], False)
    if wanted != NOTHING and valuation < scale * shelves.price[wanted]:
        wanted = NOTHING
    if ask_for(shelves, wanted):
        return
    if uniform(customer.key, _SWITCHING) < tastes.switch_probability[segment]:
        second = cheapest(shelves, tastes.substitutes[segment], True)
        checks = second != NOTHING and tastes.switchers_check_price
        if not (checks and valuation < scale * shelves.price[second]):
            settle_for(shelves, wanted, second)


@dataclass(frozen=True)
class Linear:
    """The linear-demand rule, for a crowd of these same segments."""

    segments: Sequence[LinearSegment]
    wanted: Bools
    """By segment and offer: the offers of its product. A customer asks for the cheapest."""
    substitutes: Bools
    """By segment and offer: what a switcher would take. She takes the cheapest that is left."""
    switchers_check_price: bool = False
    """Whether she refuses a substitute that costs more than her own valuation."""

    tallies = ()
    visit = staticmethod(visit)

    @property
    def substitution(self) -> bool:
        """Whether anybody switches."""
        return any(segment.switch_probability for segment in self.segments)

    def tastes(self, prices: Floats, streams: Streams, period: int) -> LinearTastes:
        """This period's markets."""
        segments = self.segments
        size = np.column_stack([segment.size(streams, period) for segment in segments])
        is_fixed = np.array([segment.process == "fixed" for segment in segments])
        return LinearTastes(
            size,
            (np.ceil(size) * is_fixed).astype(np.int64),
            np.column_stack([streams.keys("order of arrival", s.name, period) for s in segments]),
            np.array([segment.price_sensitivity for segment in segments], dtype=np.float64),
            np.array([segment.switch_probability for segment in segments], dtype=np.float64),
            np.array(self.wanted, dtype=np.bool_, order="C"),
            np.array(self.substitutes, dtype=np.bool_, order="C"),
            self.switchers_check_price,
        )
