"""The record of what happened in one replication."""

from typing import NamedTuple

import simpy


class Event(NamedTuple):
    """Who did what, and when. Period t runs from time t - 1 to t."""

    time: float
    agent: str
    event: str
    other: str = ""
    item: str = ""
    units: float | None = None
    money: float | None = None


class Trace:
    """The events of a block's first replication, if the block asks for them."""

    def __init__(self, clock: simpy.Environment, *, enabled: bool) -> None:
        self.enabled = enabled
        self.events: list[Event] = []
        self._clock = clock

    def record(
        self,
        agent: str,
        event: str,
        *,
        other: str = "",
        item: str = "",
        units: float | None = None,
        money: float | None = None,
        row: int = 0,
    ) -> None:
        """Note an event of the replication in `row`, at the present time."""
        if self.enabled and row == 0:
            self.events.append(Event(self._clock.now, agent, event, other, item, units, money))
