"""Scenario discovery: a few conditions that describe the worlds in which a plan fails.

Conditions are added one at a time, each the one that most raises the F-score: the harmonic mean of
the share of the region's worlds that fail, and the share of all failures that lie in the region.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....scenarios.variants import is_number

_MOST_CONDITIONS = 3
_MOST_CUTS = 200

Mask = NDArray[np.bool_]


class Condition(NamedTuple):
    """Such as: `customers.arrivals` is `at most` 80."""

    key: str
    relation: str
    value: Any


class FailingRegion(NamedTuple):
    """The worlds that meet all the conditions."""

    conditions: Sequence[Condition]
    worlds: int
    failures: int


def failing_region(
    worlds: Sequence[Mapping[str, Any]], fails: Sequence[bool]
) -> FailingRegion | None:
    """The region that best matches the failures; None if no condition helps."""
    failed, inside = np.array(fails, dtype=bool), np.ones(len(fails), dtype=bool)

    def score(mask: Mask) -> float:
        return 2 * float((mask & failed).sum()) / max(int(mask.sum() + failed.sum()), 1)

    candidates = list(_conditions(worlds))
    chosen: list[Condition] = []
    while candidates and len(chosen) < _MOST_CONDITIONS:
        condition, mask = max(candidates, key=lambda each: score(inside & each[1]))
        if score(inside & mask) <= score(inside):
            break
        chosen = [each for each in chosen if each[:2] != condition[:2]] + [condition]
        inside &= mask
    region = FailingRegion(chosen, int(inside.sum()), int((inside & failed).sum()))
    return region if chosen else None


def _conditions(worlds: Sequence[Mapping[str, Any]]) -> Iterator[tuple[Condition, Mask]]:
    for key in dict.fromkeys(key for world in worlds for key in world):
        values: list[Any] = [world.get(key) for world in worlds]
        if all(map(is_number, values)):
            numbers, cuts = np.array(values, dtype=np.float64), sorted(set(values))
            for cut in cuts[:: 1 + len(cuts) // _MOST_CUTS]:
                yield Condition(key, "at most", cut), numbers <= cut
                yield Condition(key, "at least", cut), numbers >= cut
            continue
        distinct = {repr(value): value for value in values if value is not None}
        for value in list(distinct.values())[:_MOST_CUTS]:
            yield Condition(key, "equal to", value), np.array([each == value for each in values])
