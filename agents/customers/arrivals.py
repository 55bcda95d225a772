"""How many customers come, and in what order."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...models.counts import Poisson
from ...models.distributions import Constant, Distribution
from ...models.rounding import round_at_random
from ...sim.arrays import Floats, Ints
from ...sim.compiled import both_engines
from ...sim.draws import child, exponential
from ...sim.streams import Streams

_ARRIVAL_TIMES = -2  # a position in the segment's stream that no customer has


@dataclass(frozen=True)
class Segment:
    """A stream of like customers."""

    arrivals: float | Sequence[float]
    """The mean number in each period, or a list with one mean for each period."""
    process: Literal["poisson", "fixed"] = "poisson"
    name: str = "customer"
    demand_factor: Distribution = field(default=Constant(1.0))
    """Multiplies the mean. A period's draw is equally high or low for all segments."""
    window: tuple[float, float] = (0.0, 1.0)
    """The part of the period over which arrival times are uniform."""

    def size(self, streams: Streams, period: int) -> Floats:
        """The mean number in this period, once its demand factor is drawn."""
        mean = self.arrivals[period - 1] if isinstance(self.arrivals, Sequence) else self.arrivals
        return mean * self.demand_factor.quantile(streams.uniform("demand factor", period))

    def count(self, streams: Streams, period: int) -> Floats:
        """How many come in this period; a fractional fixed count is rounded at random."""
        size, luck = self.size(streams, period), streams.uniform("arrivals", self.name, period)
        if self.process == "poisson":
            return Poisson(size).quantile(luck)
        return round_at_random(size, luck)


class Queue(NamedTuple):
    """The customers yet to come in one replication, by segment. Its size does not depend on theirs.

    Arrival times are generated in rising order: the first of n uniform times leaves a share
    exp(-E / n) of the window, for a standard exponential E.
    """

    keys: Ints
    counts: Ints
    windows: Floats
    came: Ints
    window_left: Floats
    next_time: Floats


@both_engines
def open_queue(queue: Queue) -> None:
    """Draw the time of each segment's first customer."""
    for segment in range(len(queue.counts)):
        queue.came[segment] = 0
        queue.window_left[segment] = 1.0
        _draw_next_time(queue, segment)


@both_engines
def next_segment(queue: Queue) -> int:
    """The segment whose customer comes next."""
    first = 0
    for segment in range(1, len(queue.counts)):
        if queue.next_time[segment] < queue.next_time[first]:
            first = segment
    return first


@both_engines
def admit(queue: Queue, segment: int) -> int:
    """Take a segment's next customer off the queue, and return her turn."""
    turn: int = queue.came[segment]
    queue.came[segment] = turn + 1
    _draw_next_time(queue, segment)
    return turn


@both_engines
def _draw_next_time(queue: Queue, segment: int) -> None:
    waiting = queue.counts[segment] - queue.came[segment]
    if waiting == 0:
        queue.next_time[segment] = math.inf
        return
    gap = exponential(child(queue.keys[segment], _ARRIVAL_TIMES), queue.came[segment])
    queue.window_left[segment] *= math.exp(-gap / waiting)
    start, end = queue.windows[segment, 0], queue.windows[segment, 1]
    queue.next_time[segment] = end - (end - start) * queue.window_left[segment]
