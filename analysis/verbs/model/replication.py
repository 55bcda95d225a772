"""One replication as a Mesa model whose agents have plain numbers."""

import weakref
from functools import partial

import mesa

from ....scenarios.plugins import blaming_plugins
from ....sim.block import Block
from ....sim.market import release
from ...running.job import Job
from .agents import agent_for


class Replication(mesa.Model):  # type: ignore[misc]
    """One replication, played a period at a time. `agents` holds its firms and vehicles.

    The simulation keeps arrays with a row for each replication. This model shows one such row.

    Attributes:
        replication: Its number, counted from 1.
        running: Whether a period is left to play.
        datacollector: Collects after each step. At first it has the period and the kind's main
            metrics. You may replace it with your own.
    """

    def __init__(self, job: Job, block: Block) -> None:
        super().__init__(rng=block.replications[0])  # for users: no draw of ours comes from it
        with blaming_plugins():
            self._market = job.cast(block)
        self._free = weakref.finalize(self, self._market.__exit__)
        self.replication = block.replications[0] + 1
        self._shown: set[int] = set()
        self._metrics: dict[str, float] | None = None
        self._show_new_agents()
        headlines = job.kind.headline_metrics(job.scenario)
        reporters = {"period": "period", **{name: partial(_metric, name) for name in headlines}}
        self.datacollector = mesa.DataCollector(model_reporters=reporters)

    @property
    def period(self) -> int:
        """How many periods have been played."""
        return self._market.period

    @property
    def periods(self) -> int:
        """How many there are in all."""
        return self._market.periods

    def step(self) -> None:
        """Play the next period, if there is one."""
        if not self._free.alive or self.period == self.periods:
            return
        with blaming_plugins():
            self._market.step()
        self.running, self._metrics = self._market.running, None
        self._show_new_agents()
        self.datacollector.collect(self)

    def metrics(self) -> dict[str, float]:
        """Each metric so far. After the last period, that is what `simulate` records."""
        if self._metrics is None:
            self._metrics = {name: float(x[0]) for name, x in self._market.measure().items()}
        return dict(self._metrics)

    def close(self) -> None:
        """Free the simulation now, and not when the model is dropped. Nothing can be read after."""
        self.running = False
        self._free()

    def _show_new_agents(self) -> None:
        """Vehicles may be hired as the market runs."""
        for inner in self._market.agents:
            if inner.unique_id not in self._shown:
                self._shown.add(inner.unique_id)
                agent_for(self, self._market, inner)
        release(self)


def _metric(name: str, replication: Replication) -> float:
    return replication.metrics().get(name, 0.0)
