"""One time limit for all the steps of a planner."""

import math
from collections.abc import Callable

from .. import clock


class OutOfTimeError(Exception):
    """The deadline passed in a step that has nothing to show until it is done."""


class Deadline:
    """A moment that lies some seconds from now; by default, never. Compiling does not count.

    It also passes as soon as `or_when` is true, so that one thread can call off another's work.
    """

    def __init__(self, seconds: float = math.inf, or_when: Callable[[], bool] = bool) -> None:
        self._called_off = or_when
        self._end = clock.now() + seconds

    @property
    def remaining(self) -> float:
        """The seconds that are left, at least 0."""
        return max(0.0, self._end - clock.now())

    @property
    def passed(self) -> bool:
        """Whether time has run out."""
        return self.remaining == 0 or self._called_off()

    def check(self) -> None:
        """Raise `OutOfTimeError` if time has run out."""
        if self.passed:
            raise OutOfTimeError

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline, for a step that may use this fraction of what is left."""
        return Deadline(self.remaining * fraction, self._called_off)
