"""The directions in which a search moves its levers: alone if they are few, else in groups."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations
from statistics import fmean

from ....scenarios.kind import Lever

Direction = Mapping[int, float]
"""For each lever that moves, by its place, how many of its steps: above 0 for up."""
_Group = tuple[int, ...]

MOST_ALONE = 24
_MOST_FOR_ALL_PAIRS = 6
_SPLIT = 4
_STEP_SHARE = 0.04
"""A step of a group in proportion moves each of its levers by this share of its value."""


def straight(levers: Sequence[Lever]) -> list[Direction]:
    """Each family together, such as all of a seller's stocks, and then each lever alone."""
    families = _by(range(len(levers)), lambda place: levers[place].path[:-1])
    together = [dict.fromkeys(family, 1.0) for family in families if len(family) > 1]
    return [*together, *({place: 1.0} for place in range(len(levers)))]


def diagonal(levers: Sequence[Lever]) -> list[Direction]:
    """Pairs of levers: all if they are few, or else those of one name, such as a product."""
    are_many = len(levers) > _MOST_FOR_ALL_PAIRS
    return [
        {first: 1.0, second: sign}
        for group in _by(range(len(levers)), lambda place: are_many and levers[place].path[-1])
        for first, second in combinations(group[:_MOST_FOR_ALL_PAIRS], 2)
        for sign in (-1.0, 1.0)
    ]


def coarse_to_fine(levers: Sequence[Lever], values: Sequence[float]) -> Iterator[list[Direction]]:
    """Ever smaller groups of many levers, so that the first trials move the most.

    Each part of the plan, such as all stocks, moves as one. Then it is cut in 4, 16, ... groups by
    family (a seller), and again by name (a product). Those of like size stay together.
    """
    parts = _by(range(len(levers)), lambda place: levers[place].path[:2])
    keys = (lambda place: levers[place].path[:-1], lambda place: levers[place].path[-1])
    cuts = [[_by(part, key) for part in parts] for key in keys]
    for members in (members for cut in cuts for members in cut):
        members.sort(key=lambda group: fmean(values[place] for place in group))
    count, tried = 1, set[_Group]()
    while count < _SPLIT * max(len(members) for cut in cuts for members in cut):
        for cut in cuts:
            groups = [x for members in cut for x in _joined(members, count) if x not in tried]
            tried.update(groups)
            yield [each for x in groups if len(x) > 1 for each in _moves(x, levers, values)]
        count *= _SPLIT


def _moves(group: _Group, levers: Sequence[Lever], values: Sequence[float]) -> list[Direction]:
    """In proportion, which suits large levels, and by equal steps, which suits small ones."""
    shares = {place: _STEP_SHARE * abs(values[place]) / levers[place].step for place in group}
    return [shares, dict.fromkeys(group, 1.0)]


def _by(places: Sequence[int], key: Callable[[int], object]) -> list[_Group]:
    groups: dict[object, list[int]] = {}
    for place in places:
        groups.setdefault(key(place), []).append(place)
    return [tuple(group) for group in groups.values()]


def _joined(members: Sequence[_Group], count: int) -> Iterator[_Group]:
    """Neighbours joined, so that at most `count` groups are left."""
    size = -(-len(members) // count)
    for first in range(0, len(members), size):
        yield tuple(sorted(place for each in members[first : first + size] for place in each))
