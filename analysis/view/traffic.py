"""What each vehicle or shipment has been doing, pieced together from the trace."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from ...sim.trace import Event

LOADED, EMPTY, WAITING = "loaded", "empty, or waiting to load", "waiting for material"
BREAKDOWN, BLOCKED = "breakdown on this leg", "blocked"

_BEGINS = {
    "sets off loaded": LOADED,
    "departs": LOADED,
    "drives empty": EMPTY,
    "waits for material": WAITING,
}
_MISHAPS = {"breaks down on the way": BREAKDOWN, "is blocked": BLOCKED}
_SPELLS_KEPT = 5_000


class Spell(NamedTuple):
    """A stretch of time that a vehicle spent in one way. A mishap takes none."""

    vehicle: str
    activity: str
    start: float
    end: float


class Traffic:
    """Follows the events of one replication."""

    def __init__(self) -> None:
        self._ended: deque[Spell] = deque(maxlen=_SPELLS_KEPT)
        self._going_on: dict[str, Spell] = {}

    def follow(self, events: Iterable[Event]) -> None:
        """Take in the next events, in order of time."""
        for time, agent, event, *_ in events:
            if event in _MISHAPS:
                self._ended.append(Spell(agent, _MISHAPS[event], time, time))
            elif event in _BEGINS or event == "arrives":
                if spell := self._going_on.pop(agent, None):
                    self._ended.append(spell._replace(end=time))
                if event in _BEGINS:
                    self._going_on[agent] = Spell(agent, _BEGINS[event], time, time)

    def spells(self, now: float) -> tuple[Spell, ...]:
        """The latest spells, with those that are still going on cut off at the present."""
        return (*self._ended, *(spell._replace(end=now) for spell in self._going_on.values()))
