"""The Mesa model that plays a block of replications on a SimPy clock, and its actors."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

import mesa
import simpy

from .arrays import Floats
from .block import Block
from .ledger import Ledger
from .streams import Streams
from .trace import Trace


class Actor(mesa.Agent):  # type: ignore[misc]
    """An agent that takes part in every period. It overrides the phases in which it acts."""

    is_carrier_firm = False
    """Whether it is a firm that only moves goods, and so neither a seller nor a supplier."""

    def __init__(self, market: "Market", name: str) -> None:
        super().__init__(market)
        self.market = market
        self.name = name
        market.actors.append(self)

    @cached_property
    def scenario(self) -> Any:
        """The market's, until it is set. In Mesa 3.5 it could not be."""
        return self.market.scenario

    def deliver(self) -> None:
        """First phase: hand over the goods that are due."""

    def decide(self) -> None:
        """Second phase: order, post prices, dispatch."""

    def trade(self) -> None:
        """Third phase: start what happens during the period, as SimPy processes or at once."""

    def close_period(self) -> None:
        """Last phase, once the clock has reached the period's end: keep the books."""

    def wind_up(self) -> None:
        """Settle what is left, after the last period and the last event."""


ActorType = TypeVar("ActorType", bound=Actor)


class Market(mesa.Model):  # type: ignore[misc]
    """One block of replications. A kind subclasses it to cast its actors and name its metrics.

    Period t runs from time t - 1 to t. Within a phase, actors take turns in the order of casting.
    """

    scenario: Any = None
    """Free for a subclass to set. This hides the property that Mesa 3.5 has for its own class."""

    def __init__(self, block: Block, *, periods: int = 1, items: Sequence[str] = ()) -> None:
        scenario, first = self.scenario, Streams(block.seed, block.replications[:1])
        super().__init__(rng=int(first.keys("mesa")[0]) % 2**64)
        self.scenario = scenario
        self._generators = self.random, self.rng
        self._unused_generators = self._generator_states()
        self.block = block
        self.rows = len(block.replications)
        self.periods = periods
        self.period = 0
        self._is_open = False
        self.actors: list[Actor] = []
        self.clock = simpy.Environment()
        self.streams = Streams(block.seed, block.replications)
        self.trace = Trace(self.clock, enabled=block.tracing)
        self.ledger = Ledger(self.rows, items, self.trace)

    def measure(self) -> Mapping[str, Floats]:
        """Each metric's value in each replication, for the periods played so far."""
        raise NotImplementedError

    def open_period(self) -> None:
        """Begin the next period and stop after its deliveries, where firms would decide."""
        self.period, self._is_open = self.period + 1, True
        for actor in self.actors:
            actor.deliver()

    def step(self) -> None:
        """Play one period, or the rest of an open one, and wind up if it is the last."""
        if not self._is_open:
            self.open_period()
        self._is_open = False
        for actor in self.actors:
            actor.decide()
        for actor in self.actors:
            actor.trade()
        self.clock.run(until=self.period)
        while self.clock.peek() <= self.period:  # what happens on the stroke belongs to this period
            self.clock.step()
        for actor in self.actors:
            actor.close_period()
        if self.period == self.periods:
            self._wind_up()

    def play(self) -> None:
        """Play all the periods that are left."""
        while self.period < self.periods or self._is_open:
            self.step()

    @property
    def rows_share_draws(self) -> bool:
        """Whether several replications drew from Mesa's `random` or `rng`, which suit only one."""
        return self.rows > 1 and self._generator_states() != self._unused_generators

    def cast_as(self, role: type[ActorType]) -> list[ActorType]:
        """The actors of one class, in the order of casting."""
        return [actor for actor in self.actors if isinstance(actor, role)]

    def __enter__(self) -> "Market":
        return self

    def __exit__(self, *_: object) -> None:
        """Free the block's arrays now, rather than when the cycle collector next runs."""
        release(self)
        for part in (*self.actors, self):
            vars(part).clear()

    def _generator_states(self) -> object:
        return self._generators[0].getstate(), self._generators[1].bit_generator.state

    def _wind_up(self) -> None:
        self.clock.run()
        for actor in self.actors:
            actor.wind_up()
        self.ledger.audit()
        self.running = False


def release(model: mesa.Model) -> None:
    """Let a model be freed. Mesa 3.3 would hold for ever any that has had an agent."""
    getattr(mesa.Agent, "_ids", {}).pop(model, None)


def by_name(metric: str, names: Sequence[str], columns: Floats) -> dict[str, Floats]:
    """Name each column of an array as the metric `metric.NAME`."""
    return {f"{metric}.{name}": columns[:, index] for index, name in enumerate(names)}
