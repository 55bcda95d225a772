"""One time limit for all the steps of a planner."""

import math
import time


class Deadline:
    """A moment that lies some seconds from now; by default, never."""

    def __init__(self, seconds: float = math.inf) -> None:
        self._end = time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        """The seconds that are left, at least 0."""
        return max(0.0, self._end - time.monotonic())

    @property
    def passed(self) -> bool:
        """Whether time has run out."""
        return self.remaining == 0

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline, for a step that may use this fraction of what is left."""
        return Deadline(self.remaining * fraction)
