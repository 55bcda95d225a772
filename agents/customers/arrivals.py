"""How many customers come, and in what order."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...models.counts import Poisson
from ...models.distributions import Constant, Distribution, Gamma
from ...models.rounding import round_at_random
from ...sim.arrays import Floats, Ints
from ...sim.compiled import both_engines
from ...sim.draws import child, exponential
from ...sim.streams import Streams

_ARRIVAL_TIMES = -2  # a position in the segment's stream that no customer has
_FEW = 6
_LEAST_CV = 1e-6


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
    sellers: Sequence[int] | None = None
    """The sellers at which its rule shops, by their order of casting; by default, all."""
    arrivals_cv: float = 0.0
    """The sd of a gamma draw with mean 1 that multiplies each period's mean, for it alone."""
    takes_freshest: bool = False
    """Whether its customers take the freshest unit on a shelf, and not the oldest."""

    def size(self, streams: Streams, period: int) -> Floats:
        """The mean number in this period, once its demand factor is drawn."""
        mean = self.arrivals[period - 1] if isinstance(self.arrivals, Sequence) else self.arrivals
        size = mean * self.demand_factor.quantile(streams.uniform("demand factor", period))
        if self.arrivals_cv > _LEAST_CV:
            percentile = streams.uniform("arrivals factor", self.name, period)
            size = size * Gamma(1.0, self.arrivals_cv).quantile(percentile)
        return size

    def count(self, streams: Streams, period: int) -> Floats:
        """How many come in this period; a fractional fixed count is rounded at random."""
        size, uniform = self.size(streams, period), streams.uniform("arrivals", self.name, period)
        if self.process == "poisson":
            return Poisson(size).quantile(uniform)
        return round_at_random(size, uniform)


class Queue(NamedTuple):
    """The customers yet to come in one replication, by segment. Its size does not depend on theirs.

    Arrival times are generated in rising order: the first of n uniform times leaves a share
    exp(-E / n) of the window, for a standard exponential E.
    """

    keys: Ints
    counts: Ints
    windows: Floats
    came: Ints
    elapsed: Floats
    """-ln of the share of the window that is left at the next arrival."""
    next_time: Floats
    """That arrival's time. If all segments have one window, `elapsed` stands for it."""
    same_windows: bool
    waiting: Ints
    """The segments that share the queue, as a binary heap by `next_time`: the next comes first."""


@both_engines
def open_queue(queue: Queue) -> int:
    """Draw the time of each segment's first customer, and return how many will come in all."""
    total = 0
    for place in range(len(queue.waiting) - 1, -1, -1):
        segment = queue.waiting[place]
        total += queue.counts[segment]
        _draw_next_time(queue, segment)
        _sift_down(queue, place)
    return total


@both_engines
def admit(queue: Queue) -> int:
    """Take the next customer off the queue, and return her turn within her segment."""
    segment = queue.waiting[0]
    turn: int = queue.came[segment]
    queue.came[segment] = turn + 1
    _draw_next_time(queue, segment)
    if len(queue.waiting) > _FEW:
        _sift_down(queue, 0)
        return turn
    heap, first = queue.waiting, 0
    for place in range(1, len(heap)):  # among few, looking at all spares mispredicted branches
        first += (place - first) * (queue.next_time[heap[place]] < queue.next_time[heap[first]])
    heap[0], heap[first] = heap[first], heap[0]
    return turn


@both_engines
def _sift_down(queue: Queue, place: int) -> None:
    heap, time = queue.waiting, queue.next_time
    segment, below = heap[place], 2 * place + 1
    while below < len(heap):
        below += time[heap[min(below + 1, len(heap) - 1)]] < time[heap[below]]
        if time[segment] <= time[heap[below]]:
            break
        heap[place], place, below = heap[below], below, 2 * below + 1
    heap[place] = segment


@both_engines
def _draw_next_time(queue: Queue, segment: int) -> None:
    left = queue.counts[segment] - queue.came[segment]
    if left == 0:
        queue.next_time[segment] = math.inf
        return
    gap = exponential(child(queue.keys[segment], _ARRIVAL_TIMES), queue.came[segment])
    queue.elapsed[segment] += gap / left
    queue.next_time[segment] = (
        queue.elapsed[segment] if queue.same_windows else arrival_time(queue, segment)
    )


@both_engines
def arrival_time(queue: Queue, segment: int) -> float:
    """When, within the period, a segment's next customer comes."""
    start, end = queue.windows[segment, 0], queue.windows[segment, 1]
    return float(end - (end - start) * math.exp(-queue.elapsed[segment]))
