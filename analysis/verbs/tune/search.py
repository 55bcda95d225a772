"""A pattern search over levers, for an objective that can be compared but not differentiated."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations

from ....scenarios.kind import Lever

Position = tuple[float, ...]
Direction = Mapping[int, int]
"""For each lever that moves, by its place, 1 for up or -1 for down."""

_SCALES = (4.0, 1.0, 0.25)
_MOST_FOR_ALL_PAIRS = 6


class PatternSearch:
    """Moves while it gains, with long steps first. It never tries a position twice."""

    def __init__(
        self,
        levers: Sequence[Lever],
        start: Position,
        improves: Callable[[Position], bool],
        most_trials: int,
    ) -> None:
        """`improves` says whether a position beats the best so far, which it then becomes."""
        self.position = start
        self.trials = 0
        self.is_cut_short = False
        self._levers = levers
        self._improves = improves
        self._most_trials = most_trials
        self._seen = {start}

    def run(self) -> Position:
        """Search until no move gains at the finest scale, or the trials run out."""
        straight, diagonal = list(self._straight()), list(self._diagonal())
        for scale in _SCALES:
            # Diagonals are many, and needed only on a ridge where no lever gains alone.
            while self._sweep(straight, scale) or (scale <= 1 and self._sweep(diagonal, scale)):
                pass
        return self.position

    def _straight(self) -> Iterator[Direction]:
        """Each family together, such as all the stocks, and then each lever alone."""
        families: dict[tuple[str, ...], list[int]] = {}
        for index, lever in enumerate(self._levers):
            families.setdefault(lever.path[:-1], []).append(index)
        yield from (dict.fromkeys(family, 1) for family in families.values() if len(family) > 1)
        yield from ({index: 1} for index in range(len(self._levers)))

    def _diagonal(self) -> Iterator[Direction]:
        """Pairs of levers: all if they are few, or else those of one name, such as a product."""
        groups: dict[str, list[int]] = {}
        for index, lever in enumerate(self._levers):
            name = lever.path[-1] if len(self._levers) > _MOST_FOR_ALL_PAIRS else ""
            groups.setdefault(name, []).append(index)
        for group in groups.values():
            for first, second in combinations(group[:_MOST_FOR_ALL_PAIRS], 2):
                yield from ({first: 1, second: -1}, {first: 1, second: 1})

    def _sweep(self, directions: Sequence[Direction], scale: float) -> bool:
        moved = [self._stride(each, scale) or self._stride(each, -scale) for each in directions]
        return any(moved)

    def _stride(self, direction: Direction, scale: float) -> bool:
        """Go one way, doubling the step for as long as that gains."""
        start = self.position
        while self._try(direction, scale):
            scale *= 2
        return self.position != start

    def _try(self, direction: Direction, scale: float) -> bool:
        if self.trials >= self._most_trials:
            self.is_cut_short = True
            return False
        position = tuple(
            _moved(self._levers[index], value, scale * direction[index])
            if index in direction
            else value
            for index, value in enumerate(self.position)
        )
        if position in self._seen:
            return False
        self._seen.add(position)
        self.trials += 1
        if improved := self._improves(position):
            self.position = position
        return improved


def _moved(lever: Lever, value: float, steps: float) -> float:
    distance = steps * lever.step
    if not lever.whole:
        return min(max(float(f"{value + distance:.12g}"), lever.low), lever.high)
    target = math.floor(value + 0.5) + math.copysign(max(round(abs(distance)), 1), distance)
    if target > lever.high:
        return math.floor(lever.high)
    return math.ceil(max(target, lever.low))
