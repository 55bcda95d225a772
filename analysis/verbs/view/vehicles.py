"""What each vehicle or shipment has been doing, read from the trace."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from ....sim.trace import Event

LOADED, EMPTY, WAITING = "loaded", "empty, or waiting to load", "waiting for material"
BREAKDOWN, BLOCKED = "breakdown on this leg", "blocked"

_BEGINS = {
    "sets off loaded": LOADED,
    "departs": LOADED,
    "drives empty": EMPTY,
    "waits for material": WAITING,
}
_INCIDENTS = {"breaks down on the way": BREAKDOWN, "is blocked": BLOCKED}
_SPANS_KEPT = 5_000


class TimeSpan(NamedTuple):
    """A stretch of time that a vehicle spent in one way. A breakdown takes none."""

    vehicle: str
    activity: str
    start: float
    end: float


class VehicleLog:
    """Follows the events of one replication."""

    def __init__(self) -> None:
        self._ended: deque[TimeSpan] = deque(maxlen=_SPANS_KEPT)
        self._going_on: dict[str, TimeSpan] = {}

    def follow(self, events: Iterable[Event]) -> None:
        """Take in the next events, in order of time."""
        for time, agent, event, *_ in events:
            if event in _INCIDENTS:
                self._ended.append(TimeSpan(agent, _INCIDENTS[event], time, time))
            elif event in _BEGINS or event == "arrives":
                if span := self._going_on.pop(agent, None):
                    self._ended.append(span._replace(end=time))
                if event in _BEGINS:
                    self._going_on[agent] = TimeSpan(agent, _BEGINS[event], time, time)

    def spans(self, now: float) -> tuple[TimeSpan, ...]:
        """The latest spans, with those that are still going on cut off at the present."""
        return (*self._ended, *(span._replace(end=now) for span in self._going_on.values()))
