"""What makes a leg take longer than planned."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, repeat

from ...models.distributions import Constant, Distribution, Exponential
from ...sim.streams import Streams

_BATCH = 64


@dataclass(frozen=True)
class RoadFrictions:
    """What can delay a vehicle. By default there are none."""

    travel_delay: Distribution = field(default=Constant(0.0))
    """Periods added to each leg; a negative draw adds none."""
    breakdown_rate: float = 0.0
    """Poisson stops for each period of a leg's nominal time."""
    repair_time: Distribution = field(default=Constant(1.0))
    loading_time: Distribution = field(default=Constant(0.0))
    """How long a vehicle holds a loading bay."""


class Roads:
    """Endless sequences of draws, made for all rows of a block a batch at a time."""

    def __init__(self, streams: Streams, frictions: RoadFrictions) -> None:
        self.frictions = frictions
        self._streams = streams
        self._batches: dict[tuple[str, str, int], list[list[float]]] = {}

    def draws(self, law: Distribution, source: str, vehicle: str, row: int) -> Iterator[float]:
        """One vehicle's draws of one thing, cut below at 0."""
        low, high = law.support
        if low == high:
            yield from repeat(max(low, 0.0))
        for batch in count():
            key = source, vehicle, batch
            if key not in self._batches:
                values = law.quantile(self._streams.uniforms(*key, count=_BATCH))
                self._batches[key] = values.clip(min=0.0).tolist()
            yield from self._batches[key][row]


class Delays:
    """One vehicle's delays in one replication. Its n-th leg has the same under any plan."""

    def __init__(self, roads: Roads, vehicle: str, row: int) -> None:
        frictions = roads.frictions
        self._rate = frictions.breakdown_rate
        self._delays = roads.draws(frictions.travel_delay, "travel delay", vehicle, row)
        self._repairs = roads.draws(frictions.repair_time, "repair time", vehicle, row)
        self._lives = roads.draws(Exponential(1.0), "breakdown", vehicle, row)
        self._loadings = roads.draws(frictions.loading_time, "loading time", vehicle, row)
        self._life = next(self._lives) if self._rate else 1.0

    def travel_delay(self) -> float:
        """The delay of the next leg."""
        return next(self._delays)

    def repair_time(self, nominal: float) -> float:
        """The time lost to breakdowns on the next leg."""
        lost = 0.0
        self._life -= self._rate * nominal
        while self._life < 0:
            lost += next(self._repairs)
            self._life += next(self._lives)
        return lost

    def loading_time(self) -> float:
        """How long the next load holds its bay."""
        return next(self._loadings)
