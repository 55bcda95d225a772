"""Seasonal factors, pooled over all series."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from .sums import ratio

_BANDWIDTHS = (0.0, 0.7, 1.5, 3.0, 6.0)  # the sd, in places, of the smoothing
_LEAST_REPEATS = 6
_EVIDENCE = 2.5  # the t statistic that a season must reach


class Cycle(NamedTuple):
    """Such as the week or the year."""

    places: Ints
    """By period: its place in the cycle, counted from 0."""
    length: int


Cycles = Sequence[Cycle]


def common_index(units: Floats, exposure: Floats) -> tuple[Floats, Floats]:
    """By period: how busy all series were, whichever were on the shelf, and the evidence for it."""
    size = ratio(units.sum(axis=1), exposure.sum(axis=1))
    weight = 1 / np.sqrt(1 + size)  # so that a few large series do not speak for all
    sold, index = weight @ units, np.ones(units.shape[1])
    for _ in range(6):
        expected = (weight * ratio(units.sum(axis=1), exposure @ index)) @ exposure
        index = ratio(sold, expected)
    return index, expected


def seasonal_factors(index: Floats, evidence: Floats, cycles: Cycles) -> list[Floats]:
    """For each cycle, a factor for each place. All are 1 unless the pattern is seen to repeat."""
    factors, is_seen = [], evidence > 0
    rest = np.log(index + ratio(0.5, evidence, 1.0))
    for places, length in cycles:
        past = places[: len(index)]
        effect = _effects(_detrended(rest, is_seen, length)[is_seen], past[is_seen], length)
        factors.append(np.exp(effect))
        rest = rest - effect[past]
    return factors


def season_of(factors: Sequence[Floats], cycles: Cycles, periods: int) -> Floats:
    """By period: the product of its factors."""
    each = [own[cycle.places[:periods]] for own, cycle in zip(factors, cycles, strict=True)]
    return np.asarray(np.prod([np.ones(periods), *each], axis=0))


def _detrended(values: Floats, is_seen: Bools, length: int) -> Floats:
    """Less the mean of the whole cycle around each period, or of the nearest whole one."""
    periods = len(values)
    first = np.clip(np.arange(periods) - length // 2, 0, max(periods - length, 0))
    last = np.minimum(first + length, periods)
    sums, counts = (np.append(0, np.cumsum(each)) for each in (values * is_seen, is_seen))
    return np.asarray(values - ratio(sums[last] - sums[first], counts[last] - counts[first]))


def _effects(values: Floats, places: Ints, length: int) -> Floats:
    """The smoothed means by place, weighted by how well other cycles foretell each cycle."""
    lap = np.append(0, np.cumsum(np.diff(places) < 0))[: len(places)]
    sums, counts = np.zeros((2, lap.max(initial=0) + 1, length))
    np.add.at(sums, (lap, places), values)
    np.add.at(counts, (lap, places), 1.0)
    repeats = (counts.sum(axis=0) - counts)[lap, places] > 0
    best, most = np.zeros(length), 0.0
    if repeats.sum() < 2 * _LEAST_REPEATS:
        return best
    apart = abs(np.arange(length)[:, None] - np.arange(length))
    apart = np.minimum(apart, length - apart)
    laps = len(values) / np.count_nonzero(counts.sum(axis=0))
    for bandwidth in _BANDWIDTHS[: 1 + length // 12]:
        kernel = np.exp(-0.5 * (apart / max(bandwidth, 1e-3)) ** 2)
        others = ratio((sums.sum(0) - sums) @ kernel, (counts.sum(0) - counts) @ kernel)
        foretold, seen = others[lap, places][repeats], values[repeats]
        slope = float(np.clip(ratio(foretold @ seen, foretold @ foretold), 0, 1))
        gain = seen @ seen - np.square(seen - slope * foretold).sum()
        # Each pair of periods is counted twice, once from either side.
        if gain > most and gain * len(seen) / 2 > _EVIDENCE**2 * (seen @ seen - gain):
            more = laps / max(laps - 1, 1)  # all cycles tell more than all but one (Spearman-Brown)
            trust = more * slope / (1 + (more - 1) * slope)
            best, most = trust * ratio(sums.sum(0) @ kernel, counts.sum(0) @ kernel), gain
    return best
