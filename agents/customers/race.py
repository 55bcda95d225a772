"""An exponential race among many offers, in which a customer stops drawing once it is decided.

Offer j finishes at E_j m_j, for her own standard exponential draw E_j and a mean time m_j. The
draws of N offers are made in rising order, as one Poisson stream of rate N whose points fall on the
offers at random: an offer's first point is its draw. She stops when the next point could not win
even on the offer of least m.

The stream ends at its K-th point, at a time T. Having no memory, an offer that it has not reached
has the draw T + E, for an E at a position of its own. She draws these by rising m, until T m is too
late. So she makes about 2 √N draws at most, even where one offer dwarfs the rest or few are on sale
(after Mussmann, Levy and Ermon, 2017). No draw depends on prices or stock, and no share is used.
"""

import math
from typing import NamedTuple

import numpy as np

from ...sim.arrays import Floats, Indices
from ...sim.compiled import both_engines
from ...sim.draws import child, exponential, exponential_of
from .shelves import NOTHING, Shelves, is_open

_STREAM = -4  # points have this position and those below; the offer in column k has k + 1


class Race(NamedTuple):
    """Arrays have a column for each offer that she can see, on sale or not.

    `mean_time` and `order` have a row for each replication, or one for all.
    """

    offers: Indices
    mean_time: Floats
    """Infinite for an offer that is not on sale."""
    order: Indices
    """The columns that are on sale, by rising mean time."""
    points: int


def stream_length(offers: int) -> int:
    """K, for a customer who can see that many offers."""
    return math.isqrt(offers) + 2


@both_engines
def stream_point(key: int, point: int, offers: int) -> tuple[float, int]:
    """The time from the last point of her stream to this one, and the column on which it falls."""
    bits = child(key, _STREAM - point)
    column = np.uint32((((bits >> 11) & 0xFFFFFFFF) * offers) >> 32)
    return exponential_of(bits) * (1 / offers), column  # type: ignore[return-value]


def race_of(offers: Indices, mean_time: Floats) -> Race:
    """The race among offers, given by their places on the shelves."""
    on_sale = int((mean_time < np.inf).sum(axis=1).max())
    order = np.argsort(mean_time, axis=1)[:, : max(on_sale, 1)].astype(np.uint32, order="C")
    return Race(offers, np.ascontiguousarray(mean_time), order, stream_length(len(offers)))


@both_engines
def run_race(
    race: Race, key: int, row: int, shelves: Shelves, wanted: int, substitution: int, best: float
) -> tuple[int, float]:
    """The first offer to finish of those that are open to her, and when.

    It is `NOTHING` if none finishes before `best`.
    """
    row = min(row, len(race.order) - 1)
    mean_time, order, count = race.mean_time[row], race.order[row], len(race.offers)
    choice, now, least = NOTHING, 0.0, mean_time[order[0]]
    for point in range(race.points):
        gap, column = stream_point(key, point, count)
        now += gap
        if now * least >= best:
            return choice, best
        time, offer = now * mean_time[column], race.offers[column]
        wins = time < best and is_open(shelves, offer, wanted, substitution)
        choice, best = offer if wins else choice, time if wins else best
    for column in order:
        if now * mean_time[column] >= best:
            break
        time, offer = (now + exponential(key, column + 1)) * mean_time[column], race.offers[column]
        wins = time < best and is_open(shelves, offer, wanted, substitution)
        choice, best = offer if wins else choice, time if wins else best
    return choice, best
