"""A pattern search over levers, for an objective that can be compared but not differentiated."""

import hashlib
import math
from array import array
from collections.abc import Callable, Sequence

import numpy as np

from ....models.assortment.rules import Endings
from ....scenarios.kind import Lever
from .groups import MOST_ALONE, Direction, coarse_to_fine, diagonal, straight

Position = tuple[float, ...]

_SCALES = (4.0, 1.0, 0.25)
_GROUP_SCALES = (4.0, 1.0)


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
        self._seen = {_digest(start)}  # the positions of a large market would fill memory

    def run(self) -> Position:
        """Search until no move gains at the finest scale, or the trials run out."""
        if len(self._levers) > MOST_ALONE:
            for groups in coarse_to_fine(self._levers, self.position):
                for scale in _GROUP_SCALES:
                    while self._sweep(groups, scale):
                        pass
                if self.is_cut_short:
                    return self.position
        alone, pairs = straight(self._levers), diagonal(self._levers)
        for scale in _SCALES:
            # Diagonals are many, and needed only on a ridge where no lever gains alone.
            while self._sweep(alone, scale) or (scale <= 1 and self._sweep(pairs, scale)):
                pass
        return self.position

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
            _moved(self._levers[index], value, scale, direction[index])
            if index in direction
            else value
            for index, value in enumerate(self.position)
        )
        if (digest := _digest(position)) in self._seen:
            return False
        self._seen.add(digest)
        self.trials += 1
        if improved := self._improves(position):
            self.position = position
        return improved


def _digest(position: Position) -> bytes:
    return hashlib.blake2b(array("d", position).tobytes(), digest_size=16).digest()


def _moved(lever: Lever, value: float, scale: float, weight: float) -> float:
    distance = scale * weight * lever.step
    least = abs(weight) >= 1  # a lever with a small part in a group's move may stay
    if lever.whole:
        target = math.floor(value + 0.5) + math.copysign(max(round(abs(distance)), least), distance)
        return math.floor(lever.high) if target > lever.high else math.ceil(max(target, lever.low))
    target = float(f"{value + distance:.12g}")
    if lever.endings:
        endings = Endings(lever.endings)
        rank = endings.rank(endings.nearest(np.array(target)))
        if least and endings.price(rank) == value:
            rank = rank + math.copysign(1, distance)
        target = float(endings.price(rank))
    return min(max(target, lever.low), lever.high)
